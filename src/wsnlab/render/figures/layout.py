"""The sensors of each algorithm's best run, with the discs that they cover."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from matplotlib.patches import Circle

from wsnlab.render.figure import Panel, colour
from wsnlab.render.solutions import best_runs
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(best_runs(view), ["algorithm", "experiment", "problem"]):
        run = rows.iloc[0]
        yield Panel(f"{title}: {run.reported:.2%}", partial(_draw, view, run), (2.7, 2.9), square=True)


def _draw(view: View, run: Any, axes: Any) -> None:
    field, shade = view.problems[run.problem]["settings"], colour(view, run.algorithm)
    nodes = run.x.reshape(-1, 2)
    for node in nodes:
        axes.add_patch(Circle(node, field["radius"], facecolor=(shade, 0.25), edgecolor=shade, linewidth=0.6))
    axes.plot(*nodes.T, ".", color="black", markersize=3)
    axes.set(xlim=(0, field["width"]), ylim=(0, field["height"]), aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.spines[:].set_visible(True)
