"""How every figure looks."""

from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import matplotlib
from fontTools import subset
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from wsnlab.core.files import whole_file

# Colour-blind-safe colours of Okabe and Ito, and of Paul Tol. Dashes and markers tell lines apart without them.
COLOURS = (
    "#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#332288",
    "#999933", "#882255", "#777777", "#44AA99", "#000000", "#661100",
)  # fmt: skip
MARKERS = "os^vDPX<>ph*"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

_SETTINGS: Any = {
    "text.parse_math": False,  # a dollar sign in a user's label is a dollar sign
    "font.size": 9,
    "axes.titlesize": 9.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "savefig.dpi": 150,
}


def figure_style() -> AbstractContextManager[None]:
    """Build and save a `matplotlib.figure.Figure` inside `with figure_style():`."""
    return matplotlib.rc_context(_SETTINGS)


def save_figure(figure: Figure, path: Path) -> None:
    """Write a PNG or a PDF. It carries no date, so equal data give equal bytes."""
    kind = path.suffix.removeprefix(".")
    options: Any = {"metadata": {"CreationDate": None}} if kind == "pdf" else {"pil_kwargs": {"compress_level": 3}}
    with whole_file(path) as scratch, _bare_fonts():
        figure.savefig(scratch, format=kind, **options)


def _bare_fonts() -> AbstractContextManager[Any]:
    """A PDF's text is already laid out, and cutting down a font's tables for that takes a quarter of a small figure."""
    unused = [*subset.Options().drop_tables, "GDEF", "GPOS", "GSUB", "MATH", "kern"]
    return mock.patch.object(subset, "Options", partial(subset.Options, drop_tables=unused))
