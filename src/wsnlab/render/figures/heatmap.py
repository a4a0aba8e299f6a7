"""One statistic for each problem and algorithm. Darker is better."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps

from wsnlab.render.axes import label_room, name_ticks
from wsnlab.render.figure import Panel
from wsnlab.render.view import View
from wsnlab.studies.vocabulary import STATISTICS


def problem_grids(view: View) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    """For each panel: its title, its rows, and their values by problem and algorithm."""
    rows = view.table("stats/measures", statistic=view.output.statistic[:1])
    by_dimension = "dimension" in view.telling(rows, ["problem", "dimension"])
    for title, group in view.split(rows, ["experiment", "dimension"] if by_dimension else ["experiment"]):
        grid = group.pivot(index="problem", columns="algorithm", values="value")
        problems = [name for name in view.problems if name in grid.index]
        yield title, group, grid.loc[problems, group.algorithm.unique()]


def panels(view: View) -> Iterator[Panel]:
    for title, rows, grid in problem_grids(view):
        side = label_room(view.label("problem", name) for name in grid.index)
        foot = label_room(view.label("algorithm", name) for name in grid.columns)
        size = 0.5 + side + 0.34 * len(grid.columns), 0.8 + 0.8 * foot + 0.2 * len(grid)
        heading = ", ".join(filter(None, [title, view.label("statistic", rows.statistic.iloc[0])]))
        yield Panel(f"{heading} (darker is better)", partial(_draw, view, rows, grid), size)


def _draw(view: View, rows: pd.DataFrame, grid: pd.DataFrame, axes: Any) -> None:
    statistic = STATISTICS[rows.statistic.iloc[0]]
    axis = None if statistic.unit in ("rank", "share") else 1  # other values compare only within a problem
    values = grid.to_numpy()
    low, high = np.nanmin(values, axis, keepdims=True), np.nanmax(values, axis, keepdims=True)
    share = (values - low) / np.where(high > low, high - low, 1.0)
    higher = statistic.higher_is_better(rows.maximise.any())
    merit = share if higher else 1 - share
    axes.imshow(merit, cmap=colormaps["YlGnBu"], vmin=0, vmax=1.08, aspect="auto")
    for (i, k), value in np.ndenumerate(values):
        text = f"{value:.2f}" if statistic.unit == "share" else f"{value:.3g}"
        axes.text(
            k,
            i,
            text,
            ha="center",
            va="center",
            fontsize=7,
            color="white" if merit[i, k] > 0.6 else "black",
            in_layout=False,
        )
    axes.set_yticks(range(len(grid)), [view.label("problem", name) for name in grid.index])
    name_ticks(axes, [view.label("algorithm", name) for name in grid.columns])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
