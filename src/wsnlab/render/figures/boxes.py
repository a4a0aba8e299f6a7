"""The spread of the final values."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.render.axes import floored, label_room, name_ticks, value_axis
from wsnlab.render.figure import Panel, colour
from wsnlab.render.view import View


def panels(view: View) -> Iterator[Panel]:
    for title, rows in view.split(view.table("runs"), ["experiment", "problem", "dimension"]):
        labels = [view.label("algorithm", name) for name in rows.algorithm.unique()]
        size = max(3.1, 0.8 + 0.2 * len(labels)), 2.1 + 0.8 * label_room(labels)
        yield Panel(title, partial(_draw, view, rows, labels), size)


def _draw(view: View, rows: pd.DataFrame, labels: list[str], axes: Any) -> None:
    as_error = rows.error.notna().all() and not rows.maximise.any()
    values, zero = floored(rows.error) if as_error else (rows.reported.to_numpy(), None)
    value_axis(axes, values, zero)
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
    axes.set(ylabel="error" if as_error else rows.quantity.iloc[0], xlim=(-0.6, len(labels) - 0.4))
    name_ticks(axes, labels)
