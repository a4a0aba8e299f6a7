"""A statistic against a setting in which an experiment's problems differ."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wsnlab.render.figure import Panel, line_style
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    """The first statistic gets a line for each algorithm. Further ones, such as a bound, get one line each."""
    for title, rows in view.split(view.table("stats/measures"), ["experiment"]):
        setting = view.output.setting[view.order("experiment")[rows.experiment.iloc[0]] % len(view.output.setting)]
        x = (
            rows.dimension
            if setting == "dimension"
            else [view.problems[name]["settings"][setting] for name in rows.problem]
        )
        yield Panel(title, partial(_draw, view, rows.assign(x=x).sort_values("x", kind="stable"), setting), (3.6, 2.8))


def _draw(view: View, rows: pd.DataFrame, setting: str, axes: Any) -> None:
    first, *others = view.output.statistic
    for name, line in rows[rows.statistic == first].groupby("algorithm", sort=False):
        axes.plot(line.x, line.value, **line_style(view, name, 1))
    for statistic, line in rows[rows.statistic.isin(others)].groupby("statistic"):
        line = line[line.algorithm == line.algorithm.iloc[0]]
        axes.plot(line.x, line.value, color="black", linewidth=0.9, label=view.label("statistic", statistic))
    axes.set(xlabel=setting.replace("_", " "), ylabel=view.label("statistic", first), xticks=rows.x.unique())
    axes.grid(axis="y")
