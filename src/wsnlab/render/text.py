"""Keep users' text as text in CSV, LaTeX and Markdown."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from pylatexenc.latexencode import unicode_to_latex

from wsnlab.core.files import write_text

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
# Where pylatexenc's choice would not do in a table. [, ] and * would be read as options of a line break or rule.
_LATEX = {**{sign: f"{{{sign}}}" for sign in "[]*"}, "|": "$|$", "\n": " ", "\t": " ", "‑": "-", "−": "$-$"}
_ONLY_IN_T1 = set("«»‹›‚„ÐðÞþĐđŊŋĄąĘęĮįŲųǪǫ˛")
# pylatexenc has commands for these, but they need packages that the user's document may lack.
_NOT_IN_PLAIN_LATEX = re.compile(
    "[ŉƕƞəɛɸʔʞΐϒϰ϶Ѐ-ӿ‵ℂℋ-ℒℕℙ-ℝℤℨℬℭℰℱℳℶ-ℸ⅓-⅞↚-↠↢↣↫-↱↶-↻↾↿⇂-⇋⇍-⇏⇚-⇵∁∄∅∎∔∖∟∡∢∤∦∬-∵∻∽∾≆≊-≌≎≏≑-≜≦-≩≬≮-≹≾-⊁⊈-⊐⊚-⊡"
    "⊧-⊾⋇⋉-⋭⋰⌅⌆⌕-⌟■-▪▴▵▸▾▿◂◊♩-♯⟿⧫⨏⨖⩽-⪕⪖⪵-⫌𝑨-𝟡]"
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u0323\u0326", "`'^~=u.\"vdc", strict=True))


def csv_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if risky and not _NUMBER.fullmatch(value) else value


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    safe = frame.astype(object).map(csv_cell).rename(columns=csv_cell)
    write_text(path, safe.to_csv(index=False, lineterminator="\n"))


def _but_for_maths(escape: Callable[[str], str], text: str) -> str:
    parts = re.split(r"(\$[^$]+\$)", text)
    return "".join(part if place % 2 else escape(part) for place, part in enumerate(parts))


def latex(text: str, maths: bool = False) -> str:
    """For pdfLaTeX with no packages. It stops at letters that it has no font for, so those appear as code points."""
    if maths:
        return _but_for_maths(latex, text)
    return "".join(_latex_sign(sign) or f"U+{ord(sign):04X}" for sign in unicodedata.normalize("NFC", text))


def lacks_latex(text: str) -> bool:
    return not all(map(_latex_sign, unicodedata.normalize("NFC", text)))


@cache
def _latex_sign(sign: str) -> str:
    if sign in _LATEX or unicodedata.category(sign) == "Cc" or _NOT_IN_PLAIN_LATEX.match(sign):
        return _LATEX.get(sign, "")
    code = unicode_to_latex(sign, unknown_char_policy="ignore", unknown_char_warning=False)
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    if not code and accents and set(accents) <= _ACCENTS.keys() and (code := _latex_sign(letter)):
        for accent in accents:
            code = f"\\{_ACCENTS[accent]}{{{code}}}"
    return rf"{{\fontencoding{{T1}}\selectfont {code}}}" if sign in _ONLY_IN_T1 and code else code


def markdown(text: str, maths: bool = False) -> str:
    if maths:
        return _but_for_maths(markdown, text)
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", text).replace("\n", " ")
