"""The mean of the best value so far, against iterations or evaluations."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wsnlab.render.axes import result_axis, step_axis
from wsnlab.render.figure import Panel, line_style
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(view.table("stats/convergence"), ["experiment", "problem", "dimension"]):
        axis = view.output.axis or view.experiments[rows.experiment.iloc[0]]["axis"]
        if rows.algorithm[rows.axis == axis].nunique() < rows.algorithm.nunique():  # one counts no iterations
            axis = "evaluations"
        yield Panel(title, partial(_draw, view, rows[rows.axis == axis], axis))


def _draw(view: View, rows: pd.DataFrame, axis: str, axes: Any) -> None:
    if rows.step.max() > 50:  # the very first value would only stretch the scale
        rows = rows[rows.point > 0]
    values = result_axis(axes, rows)
    for name, curve in rows.assign(y=values).groupby("algorithm", sort=False):
        axes.plot(curve.step, curve.y, **line_style(view, name, len(curve)))
    step_axis(axes, axis)
