"""A table, and its CSV, LaTeX and Markdown forms."""

import importlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.core.files import write_text
from wsnlab.render.text import lacks_latex, latex, markdown, write_csv
from wsnlab.render.view import View

_LINE_POINTS = 690  # the width of a landscape A4 page with 2.5 cm margins


@dataclass(frozen=True)
class Cell:
    text: str
    value: Any = None  # in full, for the CSV
    bold: bool = False
    key: tuple[Any, ...] = ()  # of a statistic, so that the report can set the printed value beside it


@dataclass(frozen=True)
class Table:
    stubs: list[str]  # the headings of the columns that name a row
    headings: list[tuple[str, ...]]  # of the other columns, from the top level down
    rows: list[tuple[tuple[str, ...], list[Cell]]]
    notes: list[str]
    prose: bool = False  # the cells are text, to be set left and wrapped

    def header(self) -> list[list[tuple[str, int]]]:
        """For each level, its headings with the number of columns that they span."""
        depth = len(self.headings[0]) if self.headings else 1
        return [
            [(key[-1], len(list(run))) for key, run in groupby(heading[: level + 1] for heading in self.headings)]
            for level in range(depth)
        ]

    def body(self) -> Iterable[tuple[list[str], list[Cell], bool]]:
        """Rows without repeated names, each with whether it opens a group."""
        before: tuple[str, ...] = ()
        for names, cells in self.rows:
            stubs = ["" if names[: k + 1] == before[: k + 1] else name for k, name in enumerate(names)]
            yield stubs, cells, len(names) > 1 and bool(before) and names[:-1] != before[:-1]
            before = names


def text_table(stub: list[str], headings: list[str], rows: Iterable[Iterable[Any]], notes: list[str]) -> Table:
    cut = [(tuple(row[: len(stub)]), row[len(stub) :]) for row in map(list, rows)]
    cells = [
        (names, [each if isinstance(each, Cell) else Cell(str(each), each) for each in rest]) for names, rest in cut
    ]
    return Table(stub, [(heading,) for heading in headings], cells, notes, prose=True)


def build_table(view: View) -> Table:
    return importlib.import_module(f"wsnlab.render.tables.{view.output.kind[0]}").build(view)


def write_table(view: View, stem: Path) -> None:
    table = build_table(view)
    columns = [*table.stubs, *(", ".join(filter(None, heading)) for heading in table.headings), "scale"]
    rows = [[*names, *(cell.value for cell in cells), view.scale] for names, cells in table.rows]
    write_csv(Path(f"{stem}.csv"), pd.DataFrame(rows, columns=columns))
    write_text(Path(f"{stem}.md"), _markdown(table, view.output.caption))
    write_text(Path(f"{stem}.tex"), _latex(table, view.output.caption, view.name))


def _markdown(table: Table, caption: str) -> str:
    headings = [*table.stubs, *(", ".join(filter(None, heading)) for heading in table.headings)]
    lines = [list(map(markdown, headings))]
    lines.append([":--"] * len(table.stubs) + [":--" if table.prose else "--:"] * len(table.headings))
    for stubs, cells, _ in table.body():
        texts = [f"**{markdown(cell.text)}**" if cell.bold else markdown(cell.text) for cell in cells]
        lines.append([*map(markdown, stubs), *texts])
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return "\n\n".join(filter(None, [markdown(caption), grid, *map(markdown, table.notes)])) + "\n"


def _latex(table: Table, caption: str, name: str) -> str:
    """A longtable, since a suite does not fit on one page, with its notes as paragraphs."""
    body = list(table.body())
    texts = [[*stubs, *(cell.text for cell in cells)] for stubs, cells, _ in body]
    texts.append([*table.stubs, *(heading[-1] for heading in table.headings)])
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    alignment = ["l"] * len(table.stubs) + ["l" if table.prose else "r"] * len(table.headings)
    columns = "".join("p{22em}" if width > 45 else side for width, side in zip(widths, alignment, strict=True))
    ems = sum(min(22, 0.57 * width) + 0.7 for width in widths)
    points = min(9.0, _LINE_POINTS / ems)

    head = []
    for level, spans in enumerate(header := table.header(), 1):
        stubs = map(latex, table.stubs) if level == len(header) else [""] * len(table.stubs)
        titles = (
            latex(text) if span == 1 else rf"\multicolumn{{{span}}}{{c}}{{{latex(text)}}}" for text, span in spans
        )
        head.append(" & ".join([*stubs, *titles]) + r" \\")
    lines = []
    for stubs, cells, opens in body:
        values = [rf"\textbf{{{latex(cell.text)}}}" if cell.bold else latex(cell.text) for cell in cells]
        lines.append((r"\addlinespace " if opens else "") + " & ".join([*map(latex, stubs), *values]) + r" \\")
    shown = [caption, *table.notes, *(text for line in (*texts, *table.headings) for text in line)]
    notes = table.notes + ["Signs that plain LaTeX lacks stand as their code points."] * lacks_latex("".join(shown))
    return "\n".join(
        [
            r"% Needs \usepackage{booktabs,longtable} and two passes. Wide tables are sized for a landscape page.",
            rf"\begingroup\fontsize{{{points:.1f}}}{{{1.2 * points:.1f}}}\selectfont\setlength{{\tabcolsep}}{{0.35em}}",
            rf"\begin{{longtable}}{{{columns}}}",
            rf"\caption{{{latex(caption)}}}\label{{tab:{name}}} \\",
            *(r"\toprule", *head, r"\midrule\endfirsthead", r"\toprule", *head, r"\midrule\endhead"),
            r"\bottomrule\endfoot",
            *lines,
            r"\end{longtable}",
            *(rf"\noindent {latex(note)}\par" for note in notes),
            "\\endgroup\n",
        ]
    )
