"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5 and 1.2345E+03."""

import math
import re
import unicodedata
from collections.abc import Iterable

from wsnlab.inputs.grids import StoredNumber

MISSING = frozenset(("", "-", "--", "na", "n/a", "#n/a", "nan", "-nan", "null", "none"))

_DASHES = str.maketrans("\u2212\u2013\u2014", "---")
_PLAIN = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity)")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([^\d{mark}]\d*)?") for mark in ",. '"}
_NUMERIC = re.compile(r"[-+\d(][-+\d.,eE ±()/]*")
_OTHER = {".": ",", ",": "."}


def simplified(text: str) -> str:
    """Lower case, with plain digits and minus signs."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_DASHES)).lower().strip()


def decimal_marks(cells: Iterable[str]) -> str:
    """The marks that these cells show to be decimal. Where 1,234 might be either, it shows nothing."""
    marks: set[str] = set()
    for cell in cells:
        if "." in marks and "," not in cell or isinstance(cell, StoredNumber) or not _NUMERIC.fullmatch(cell):
            continue
        for digits in re.findall(r"[\d.,]+(?:[eE][+-]?\d+)?", cell):
            mark = digits[max(digits.rfind("."), digits.rfind(","))]
            if mark in _OTHER and digits.count(mark) == 1 and not _GROUPED[mark].fullmatch(digits):
                marks.add(mark)
    return "".join(sorted(marks))


def parse_number(cell: str, decimal: str = ".") -> float:
    """The cell's number, or NaN for a missing one. `decimal` is the file's decimal mark, or "" if in doubt.

    A ValueError says what is wrong with anything else.
    """
    if isinstance(cell, StoredNumber):
        return float(cell)
    text = simplified(cell)
    if text in MISSING:
        return math.nan
    if decimal == "." and _PLAIN.fullmatch(text):
        return float(text)
    text = re.sub(r"(?<=\d) ?e ?([+-]?)-? ?(?=\d)", r"e\1", text)  # "E--01" is LaTeX's dash
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(text):
            either = mark in _OTHER and len(re.findall(r"[.,]", text)) == 1
            if either and not decimal:
                raise ValueError(
                    f"in {cell!r}, {mark!r} may mark decimals or thousands; give --decimal point or --decimal comma"
                )
            if not (either and mark == decimal):
                text = text.replace(mark, "")
            break
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        raise ValueError(f"{cell[:60]!r} is not a number")
    return float(text)
