"""The share of all runs that have reached their target, against evaluations."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.render.axes import value_axis
from wsnlab.render.figure import Panel, line_style
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(view.table("stats/targets"), ["experiment", "dimension"]):
        yield Panel(title, partial(_draw, view, rows))


def _draw(view: View, rows: pd.DataFrame, axes: Any) -> None:
    budgets = np.geomspace(min(30, rows.evaluations.max() / 2), rows.evaluations.max(), 200)
    value_axis(axes, budgets, which="x")
    for name, times in rows.groupby("algorithm", sort=False).evaluations_to_target:
        shares = [(times <= budget).mean() for budget in budgets]
        axes.plot(budgets, shares, **line_style(view, name, len(budgets)))
    axes.set(xlabel="evaluations", ylabel="share of runs on target", ylim=(-0.02, 1.02))
