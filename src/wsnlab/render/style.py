"""How every figure looks."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from wsnlab.core.files import whole_file
from wsnlab.studies.schema import Style

# Colour-blind-safe colours of Okabe and Ito, and of Paul Tol. Dashes and markers tell lines apart without them.
COLOURS = (
    "#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#332288",
    "#999933", "#882255", "#777777", "#44AA99", "#000000", "#661100",
)  # fmt: skip
MARKERS = "os^vDPX<>ph*"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
FONT_SIZE = 9

_SIZES = {
    "font.size": FONT_SIZE,
    "axes.titlesize": 9.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 9,
}
_SETTINGS = {
    **_SIZES,
    "text.hinting": "no_hinting",  # so that a label is as wide at any resolution as when it was laid out
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "ps.fonttype": 42,
    "svg.hashsalt": "wsnlab",
}
# Without a date, equal data give equal bytes.
_OPTIONS: dict[str, Any] = {
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
    "png": {"pil_kwargs": {"compress_level": 3}},
    "tiff": {"pil_kwargs": {"compression": "tiff_lzw"}},
}


def figure_style(style: Style | None = None) -> AbstractContextManager[None]:
    """Build and save a `matplotlib.figure.Figure` inside `with figure_style():`. No matplotlibrc has a say."""
    style = style or Style()
    own: dict[str, Any] = {"text.parse_math": style.maths, "savefig.dpi": style.dpi}
    own |= dict.fromkeys(_SIZES, style.font_size) if style.font_size else {}
    if style.font:  # the second has the signs that the first may lack
        own |= {
            "font.family": [style.font, "DejaVu Sans"],
            "mathtext.fontset": "stixsans" if "ans" in style.font else "stix",
        }
    return matplotlib.style.context(["default", _SETTINGS | own])


def save_figure(figure: Figure, path: Path) -> None:
    """In the format that the path's ending names."""
    kind = path.suffix.removeprefix(".")
    if kind == "eps":  # it has no transparency, so translucent shapes become an image under the lines and the text
        for axes in figure.axes:
            shapes: list[Any] = [*axes.patches, *axes.collections]
            if any(0 < colour[3] < 1 for each in shapes for colour in to_rgba_array(each.get_facecolor())):
                axes.set_rasterization_zorder(1.4)
    with whole_file(path) as scratch:
        figure.savefig(scratch, format=kind, **_OPTIONS.get(kind, {}))
