"""Exploration and exploitation, in percent, against iterations."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wsnlab.render.axes import step_axis
from wsnlab.render.figure import Panel
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    rows = view.table("stats/diversity")
    keys = ["experiment", "problem", "dimension", "algorithm"]
    for title, group in view.split(rows[rows.trace == view.output.trace], keys):
        yield Panel(title, partial(_draw, group))


def _draw(rows: pd.DataFrame, axes: Any) -> None:
    # Black and grey, since colours stand for algorithms.
    axes.plot(rows.iteration, 100 * rows.exploration, color="black", linewidth=1, label="exploration")
    axes.plot(rows.iteration, 100 * rows.exploitation, color="#AAAAAA", linewidth=1, label="exploitation")
    axes.set(ylabel="percent", ylim=(-2, 102))
    axes.grid(axis="y")
    step_axis(axes, "iterations")
