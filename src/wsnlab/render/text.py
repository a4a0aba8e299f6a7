"""Keep users' text as text in CSV, LaTeX and Markdown."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.core.files import write_text

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # they would be read as options of a line break or rule
    **{sign: f"${sign}$" for sign in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "\n": " ",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "−": "$-$",
    "–": "--",
    "±": r"$\pm$",
    "×": r"$\times$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "∞": r"$\infty$",
    **{
        letter: f"$\\{name}$"
        for letter, name in zip(
            "αβγδεηθλμπρστφωΔΣΩ",
            "alpha beta gamma delta epsilon eta theta lambda mu pi rho sigma tau phi omega Delta Sigma Omega".split(),
            strict=True,
        )
    },
}


def csv_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if risky and not _NUMBER.fullmatch(value) else value


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    safe = frame.astype(object).map(csv_cell).rename(columns=csv_cell)
    write_text(path, safe.to_csv(index=False, lineterminator="\n"))


def latex(text: str) -> str:
    """pdfLaTeX stops at scripts that it has no font for, so those appear as their code points."""
    return "".join(_LATEX.get(sign) or (sign if " " <= sign <= "ž" else f"U+{ord(sign):04X}") for sign in text)


def markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", text).replace("\n", " ")
