"""How much each open point of a paper moves the fit to its printed means, and the rank of its method."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.render.axes import label_room
from wsnlab.render.figure import Panel
from wsnlab.render.style import COLOURS
from wsnlab.render.view import View

_RING = {"marker": "o", "linestyle": "none", "markersize": 7, "color": COLOURS[0], "markeredgewidth": 1.3}
_SERIES = {
    "each reading with this alternative": {"marker": "|", "linestyle": "none", "markersize": 8, "color": "#9A9A9A"},
    "the best-fitting of them": _RING | {"markerfacecolor": "white"},
    "… if it fits as well as the best of all": _RING,
}


def panels(view: View) -> Iterator[Panel]:
    readings, choices = view.load("readings/fit"), view.load("readings/choices")
    points = choices.point.ne(choices.point.shift()).cumsum() - 1
    choices = choices.assign(column=points, y=np.arange(len(choices)) + 0.6 * points)
    labels = [f"{row.point}: {row.alternative}{' (text)' * row.literal}" for row in choices.itertuples()]
    size = 2.9 + label_room(labels) / 2, 1.2 + 0.23 * choices.y.max()
    yield Panel("Fit to the printed means", partial(_draw, readings, choices, "gap", labels), size)
    yield Panel("Standing in the line-up", partial(_draw, readings, choices, "mean_rank", labels), size)


def _draw(readings: pd.DataFrame, choices: pd.DataFrame, what: str, labels: list[str], axes: Any) -> None:
    taken = readings.reading.str.split(", ")
    pairs = [(readings[what][taken.str[row.column] == row.alternative], row.y) for row in choices.itertuples()]
    every = np.concatenate([values for values, _ in pairs]), np.concatenate([[y] * len(values) for values, y in pairs])
    unequal, equal = (choices[choices.fits_equally == flag] for flag in (False, True))
    for (label, style), (x, y) in zip(
        _SERIES.items(), [every, *((each[what], each.y) for each in (unequal, equal))], strict=True
    ):
        axes.plot(x, y, label=label, **style)
    axes.axvline(
        readings[what][readings.literal].iloc[0],
        color="black",
        linewidth=0.9,
        linestyle="--",
        label="the text-only reading",
    )
    first = axes.get_subplotspec().is_first_col()
    axes.set_yticks(choices.y, labels if first else [""] * len(labels))
    axes.set_ylim(choices.y.max() + 0.7, -0.7)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y")
    axes.set_xlabel("mean rank of the proposed method" if what == "mean_rank" else "misfit (0 is exact)")
