"""Lay panels out as one figure, with a shared legend and the footnotes."""

import importlib
import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from wsnlab.render.style import COLOURS, DASHES, MARKERS, figure_style, save_figure
from wsnlab.render.view import View

_WIDEST = 15.6  # inches
_UNNAMED = ("_child", "_container", "_nolegend_", "_collection")  # how matplotlib labels what has no label


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Any], object]
    size: tuple[float, float] = (3.1, 2.4)  # inches, with its labels
    polar: bool = False


def colour(view: View, algorithm: str) -> str:
    return COLOURS[view.algorithms[algorithm]["slot"] % len(COLOURS)]


def line_style(view: View, algorithm: str, points: int) -> dict[str, Any]:
    """An algorithm's colour, dashes and marker, which are the same throughout a study."""
    slot = view.algorithms[algorithm]["slot"]
    every = max(1, points // 5)
    return {
        "label": view.label("algorithm", algorithm),
        "color": colour(view, algorithm),
        "linestyle": DASHES[slot % len(DASHES)],
        "marker": MARKERS[slot % len(MARKERS)],
        "markevery": (slot * 3 % every, every),
        "linewidth": 1.8 if slot == 0 else 1.2,
        "zorder": 3 if slot == 0 else 2,
    }


def write_figure(view: View, stem: Path) -> None:
    with figure_style():
        modules = [f"wsnlab.render.figures.{kind.replace('-', '_')}" for kind in view.output.kind]
        panels = [panel for module in modules for panel in importlib.import_module(module).panels(view)]
        figure = _compose(panels or [Panel("The experiment has no data for this figure", Axes.set_axis_off)], view)
        for suffix in ("png", "pdf"):
            save_figure(figure, Path(f"{stem}.{suffix}"))


def _has_labels_on_top(axes: Axes) -> bool:
    """Only then must matplotlib search for the title's place, which it does anew at each of its passes."""
    may_show_a_factor = isinstance(axes.yaxis.get_major_formatter(), ScalarFormatter)
    return axes.name == "polar" or axes.xaxis.get_ticks_position() != "bottom" or may_show_a_factor


def _compose(panels: list[Panel], view: View) -> Figure:
    width, height = (max(panel.size[axis] for panel in panels) for axis in (0, 1))
    if len(panels) == 1:
        width, height = max(width, 6.5), max(height, 3.8 if height > 2.3 else height)
    most_columns = min(int(_WIDEST // width), 2 if len(panels) == 4 else 3 if len(panels) < 10 else 5)
    rows = math.ceil(len(panels) / max(1, most_columns))
    columns = math.ceil(len(panels) / rows)
    figure = Figure(layout="constrained")
    FigureCanvasAgg(figure)
    legend: dict[str, Any] = {}
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, place, polar=panel.polar)
        panel.draw(axes)
        axes.set_title(textwrap.fill(panel.title, int(width * 12)), y=None if _has_labels_on_top(axes) else 1.0)
        # matplotlib's own collection would drop a label that starts with an underscore.
        named: list[Any] = [*axes.lines, *axes.containers, *axes.collections]
        legend |= {str(each.get_label()): each for each in named if not str(each.get_label()).startswith(_UNNAMED)}

    width, height = width * columns, height * rows
    per_line = max(1, min(len(legend), int(width / (0.65 + 0.075 * max(map(len, legend), default=0)))))
    legend_rows = math.ceil(len(legend) / per_line)
    notes = [line for note in view.footnotes() for line in textwrap.wrap(note, int(width * 16.5))]
    top, bottom = 0.2 * legend_rows + 0.1 * bool(legend), 0.145 * len(notes) + 0.08 * bool(notes)
    height += top + bottom
    figure.set_size_inches(width, height)
    if legend:
        columns = math.ceil(len(legend) / legend_rows)
        figure.legend(
            list(legend.values()),
            list(legend),
            loc="upper center",
            ncols=columns,
            handlelength=2.6,
            columnspacing=1.2,
            borderaxespad=0.2,
        )
    figure.text(0.06 / width, 0.05 / height, "\n".join(notes), fontsize=7.5, color="#444444", va="bottom")
    engine: Any = figure.get_layout_engine()
    engine.set(rect=(0, bottom / height, 1, 1 - (top + bottom) / height))
    engine.execute(figure)
    figure.set_layout_engine(None)  # one layout serves both files
    return figure
