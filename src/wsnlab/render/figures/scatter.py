"""One statistic against another, with a point for each algorithm."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.render.axes import value_axis
from wsnlab.render.figure import Panel, line_style
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    first, *others = view.output.statistic
    for title, rows in view.split(view.table("stats/measures"), ["experiment", "problem", "dimension"]):
        grid = rows.pivot(index="algorithm", columns="statistic", values="value")
        grid = grid.reindex(index=rows.algorithm.unique(), columns=view.output.statistic)
        for other in others:
            yield Panel(title, partial(_draw, view, grid[first], grid[other]), (3.8, 3.2))


def _draw(view: View, x: pd.Series, y: pd.Series, axes: Any) -> None:
    value_axis(axes, y)
    edge = axes.get_xaxis_transform()
    for name in x.index:
        style = line_style(view, name, 1) | {"linestyle": "none", "markersize": 7}
        if np.isinf(y[name]):  # on the top edge
            axes.plot(x[name], 1.0, transform=edge, clip_on=False, **style)
        else:
            axes.plot(x[name], y[name], **style)
    if np.isinf(y).any():
        low, high = axes.get_ylim()
        axes.set_yticks([tick for tick in axes.get_yticks() if low <= tick <= high])
        axes.set_ylim(top=high * (high / low) ** 0.15 if axes.get_yscale() == "log" else high + 0.15 * (high - low))
        axes.annotate("never", (0, 1), (-5, 0), "axes fraction", "offset points", ha="right", va="center", size=8)
        axes.spines["top"].set(visible=True, color="#BBBBBB", linestyle=":")
    axes.set(xlabel=view.label("statistic", x.name), ylabel=view.label("statistic", y.name))
    axes.margins(x=0.1)
