"""A measure of the population, such as its diversity, against iterations."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wsnlab.render.axes import step_axis
from wsnlab.render.figure import Panel, line_style
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    rows = view.table("stats/diversity")
    for title, group in view.split(rows[rows.trace == view.output.trace], ["experiment", "problem", "dimension"]):
        yield Panel(title, partial(_draw, view, group))


def _draw(view: View, rows: pd.DataFrame, axes: Any) -> None:
    for name, curve in rows.groupby("algorithm", sort=False):
        axes.plot(curve.iteration, curve.value, **line_style(view, name, len(curve)) | {"linewidth": 1.0})
    axes.set_ylabel(view.label("statistic", view.output.trace))
    axes.set_ylim(bottom=0)
    axes.grid(axis="y")
    step_axis(axes, "iterations")
