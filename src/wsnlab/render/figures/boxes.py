"""The spread of the final values."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.render.axes import label_room, name_ticks, result_axis
from wsnlab.render.figure import Panel, colour
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(view.table("runs"), ["experiment", "problem", "dimension"]):
        labels = [view.label("algorithm", name) for name in rows.algorithm.unique()]
        size = max(3.1, 0.8 + 0.2 * len(labels)), 2.1 + 0.8 * label_room(labels)
        yield Panel(title, partial(_draw, view, rows, labels), size)


def _draw(view: View, rows: pd.DataFrame, labels: list[str], axes: Any) -> None:
    values = result_axis(axes, rows)
    for place, (name, sample) in enumerate(rows.assign(y=values).groupby("algorithm", sort=False).y):
        shade = colour(view, name)
        axes.boxplot(
            sample[np.isfinite(sample)],
            positions=[place],
            widths=0.65,
            patch_artist=True,
            manage_ticks=False,
            showcaps=False,
            boxprops={"facecolor": (shade, 0.55), "edgecolor": shade},
            whiskerprops={"color": shade},
            medianprops={"color": "black", "linewidth": 1},
            flierprops={"markersize": 2.5, "markeredgecolor": shade},
        )
    axes.set(xlim=(-0.6, len(labels) - 0.4))
    name_ticks(axes, labels)
