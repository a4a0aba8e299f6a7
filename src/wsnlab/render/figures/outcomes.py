"""How often the reference wins, ties and loses against each rival."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wsnlab.render.axes import label_room
from wsnlab.render.figure import Panel
from wsnlab.render.view import View

_SHADES = {"wins": ("#364B9A", "white"), "ties": ("#DDDDDD", "black"), "losses": ("#F67E4B", "black")}


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(view.table("stats/measures", statistic=list(_SHADES)), ["experiment", "dimension"]):
        counts = rows.pivot(index="algorithm", columns="statistic", values="value").loc[rows.algorithm.unique()]
        labels = [view.label("algorithm", name) for name in counts.index]
        heading = ": ".join(filter(None, [title, f"{view.reference(rows)} against each rival"]))
        yield Panel(heading, partial(_draw, counts, labels), (3.2 + label_room(labels), 0.9 + 0.24 * len(labels)))


def _draw(counts: pd.DataFrame, labels: list[str], axes: Any) -> None:
    start = 0
    for outcome, (fill, ink) in _SHADES.items():
        bars = axes.barh(range(len(counts)), counts[outcome], left=start, color=fill, label=outcome, height=0.75)
        texts = [f"{count:.0f}" if count else "" for count in counts[outcome]]
        axes.bar_label(bars, texts, label_type="center", color=ink, fontsize=7.5)
        start = start + counts[outcome]
    axes.set_yticks(range(len(counts)), labels)
    axes.set(xlabel="problems", ylim=(len(counts) - 0.4, -0.6))
    axes.locator_params(axis="x", integer=True)
    axes.tick_params(axis="y", length=0)
