"""The one table reader: CSV, TSV, xlsx and parquet."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wsnlab.core.errors import InputError, unknown
from wsnlab.inputs.grids import DELIMITERS, Row, is_workbook, parquet_rows, text_rows, workbook_rows
from wsnlab.inputs.header import HEADER_WITHIN, Header, Synonyms, Wanted, no_header
from wsnlab.inputs.messages import some
from wsnlab.inputs.numbers import decimal_marks, parse_number, simplified
from wsnlab.inputs.stated import IGNORE, Stated, find_column, flag
from wsnlab.inputs.text import read_text_noting_guess
from wsnlab.inputs.words import UNITS, header_key, split_unit

_TOTALS = {*"total sum average avg mean median std stdev sd".split()}
DECIMALS = {"point": ".", "comma": ","}


@dataclass
class Table:
    """Cells are text. A column is addressed by its name among the synonyms, or by its place."""

    path: Path
    sheet: str | None
    header: list[str]
    places: dict[str, list[int]]  # of the recognised columns
    rows: list[list[str]]
    lines: list[int]
    units: list[str]
    delimiter: str = ""
    decimal: str | None = None  # as the user gave it
    notes: list[str] = field(default_factory=list)  # what was assumed, for the user
    stated: dict[str, list[int]] = field(default_factory=dict)  # the roles that the user gave
    chosen_by: list[int] = field(default_factory=list)  # the columns that --rows names
    name_columns: list[int] = field(default_factory=list)  # their cells are names, even if they look like numbers

    @property
    def source(self) -> str:
        return str(self.path) if self.sheet is None else f"{self.path}, sheet {self.sheet!r}"

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.places

    def place(self, column: str | int) -> int:
        if isinstance(column, int):
            return column
        first, *others = self.places[column]
        if others:
            names = f"{self.header[first]!r} and {self.header[others[0]]!r}"
            choice = flag("column", column, self.reference(first))
            raise InputError(f"{self.source}: the columns {names} could both be {column!r}; choose one, as in {choice}")
        return first

    def reference(self, place: int) -> str:
        """How a flag names this column."""
        name = self.header[place]
        return name if name and find_column(self.header, name) == place and "=" not in name else f"#{place + 1}"

    def name(self, place: int) -> str:
        return repr(self.header[place]) if self.header[place] else f"#{place + 1}"

    def note_unused(self, places: Iterable[int]) -> None:
        known = {*self.stated.get(IGNORE, []), *self.chosen_by}
        if names := [self.name(place) for place in places if place not in known]:
            self.notes.append(f"{self.source}: these columns are not used: {some(names, 8)}.")

    def note_all_but(self, *columns: str | int) -> list[int]:
        """Note the other columns that hold anything, and give their places."""
        used = {self.place(each) for each in columns if isinstance(each, int) or each in self}
        others = [at for at in range(len(self.header)) if at not in used and any(row[at] for row in self.rows)]
        self.note_unused(others)
        return [place for place in others if place not in self.stated.get(IGNORE, [])]

    def drop_totals(self) -> None:
        """Closing rows, such as a spreadsheet's sums under a list."""
        while len(self) > 1 and header_key(label := next(filter(None, self.rows[-1]), "")) in _TOTALS:
            self.notes.append(f"{self.source}: the row {label!r} sums up others, and is left out.")
            del self.rows[-1], self.lines[-1]

    def error(self, row: int, column: str | int | None, cause: str) -> InputError:
        """An error about a cell, or about a whole row. Rows count from 0."""
        where = f"{self.source}, {'line' if self.sheet is None else 'row'} {self.lines[row]}"
        if column is not None:
            where += f", column {self.header[self.place(column)] or self.place(column) + 1!r}"
        return InputError(f"{where}: {cause}")

    def texts(self, column: str | int, *, optional: bool = False) -> list[str]:
        place = self.place(column)
        cells = [str(row[place]) for row in self.rows]
        if not optional and "" in cells:
            raise self.error(cells.index(""), column, "the cell is empty")
        return cells

    def numbers(
        self,
        column: str | int,
        *,
        optional: bool = False,
        units: Mapping[str, float] | None = None,
        infinite: bool = False,
    ) -> NDArray[np.float64]:
        """Finite numbers, and NaN for the missing ones if `optional`.

        `units` has a factor for each unit (in lower case) that may stand in the header or after a number.
        """
        place, units = self.place(column), units or {}
        if units and self.units[place] and self.units[place] not in units:
            raise InputError(
                f"{self.source}, column {self.header[place]!r}: {unknown('unit', self.units[place], units)}"
            )
        values = np.empty(len(self))
        for row, cells in enumerate(self.rows):
            cell, unit = cells[place], self.units[place]
            if cell[-1:].isalpha() and (parts := re.fullmatch(r"(.*\d) ?([a-z]+)", simplified(cell))):
                cell, unit = parts.groups() if parts[2] in units else (cell, unit)
            value = self.number(cell, row, place)
            if (math.isinf(value) and not infinite) or (math.isnan(value) and not optional):
                raise self.error(row, place, f"{cell!r} is not a finite number" if cell else "the cell is empty")
            values[row] = value * units.get(unit, 1.0)
        return values

    def number(self, text: str, row: int, column: str | int) -> float:
        """The number in `text`, which is that cell or a part of it. It may be NaN or infinite."""
        try:
            return parse_number(text, self._decimal_mark)
        except ValueError as cause:
            raise self.error(row, column, str(cause)) from None

    @cached_property
    def _decimal_mark(self) -> str:
        if self.decimal:
            return DECIMALS[self.decimal]
        cells = [cell for row in self.rows for place, cell in enumerate(row) if place not in self.name_columns]
        if shown := decimal_marks(cells):
            return shown if len(shown) == 1 else ""
        if not any(re.search(r"\d,\d{3}", cell) for cell in cells):
            return "."
        return "," if self.delimiter == ";" else ""


def read_table(path: Path, columns: Synonyms, required: Sequence[str] = (), **options: Any) -> Table:
    """The file's table that has the `required` columns. The options are those of `read_tables`."""
    tables = read_tables(path, columns, required, **options)
    if len(tables) > 1:
        sheets = ", ".join(repr(table.sheet) for table in tables)
        raise InputError(f"{path}: the sheets {sheets} each hold such a table; save the one you mean on its own")
    if not tables:
        raise InputError(f"{path}: --rows leaves none of its rows")
    return tables[0]


def read_tables(
    path: Path,
    columns: Synonyms,
    required: Sequence[str] = (),
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    stated: Stated | None = None,
    recognise: Callable[[str], str | None] = lambda name: None,
    usual: Sequence[str] = (),
) -> list[Table]:
    """A table for each sheet that has the `required` columns, where "range|rssi" asks for either.

    With `usual`, which is a header to suggest, any row of names above numbers will do where no row has those.
    """
    if decimal is not None and decimal not in DECIMALS:
        raise unknown("decimal mark", decimal, DECIMALS)
    wanted, workbook = Wanted(columns, required, stated or Stated(), recognise), is_workbook(path)
    if workbook or path.suffix.lower() == ".parquet":
        grids, notes = workbook_rows(path) if workbook else {"": parquet_rows(path)}, list[str]()
        if workbook and sheet is not None and sheet not in grids:
            raise InputError(f"{path}: {unknown('sheet', sheet, grids)}")
        grids, text = {sheet: grids[sheet]} if workbook and sheet is not None else grids, None
    else:
        text, notes = read_text_noting_guess(path, encoding)
        grids = {each: list(islice(text_rows(text[:200_000], each, str(path)), HEADER_WITHIN)) for each in DELIMITERS}
    headers = {key: wanted.find(rows, "" if text is None else key) for key, rows in grids.items() if rows}
    if not headers:
        raise InputError(f"{path} is empty")
    # Any sentence splits at spaces, so they count as the delimiter only where they reveal more columns.
    best = max(headers, key=lambda key: (headers[key].score[:3], key != " ", headers[key].score))
    good = {key: each for key, each in headers.items() if not each.lacks or (usual and (each.plausible or each.given))}
    if best not in good:
        firsts = [grids[key][0][1] for key in ([best] if text is None else headers)]
        raise (
            no_header(path, max(firsts, key=len), list(usual)) if usual else wanted.refusal(path, headers[best], firsts)
        )
    if text is None:
        tables = [_table(path, key or None, grids[key], header) for key, header in good.items()]
        if others := [key for key in headers if key not in good]:
            notes.append(f"{path}: these sheets hold no such table and are left out: {some(others)}.")
    else:
        tables = [_table(path, None, list(text_rows(text, best, str(path))), headers[best])]
        tables[0].delimiter = best
    if not any(tables):
        raise InputError(f"{tables[0].source} has a header but no rows below it")
    for header in (good[key] for key in (good if text is None else [best]) if good[key].given):
        wanted.stated.use_header(header.cells)
    for table in tables:
        table.decimal, table.notes = decimal, notes + table.notes
        _follow(table, wanted.stated)
    return [table for table in tables if table]


def _follow(table: Table, stated: Stated) -> None:
    stated.follow(table.header, table.stated)
    kept, places = stated.select(table.header, table.rows)
    if places:
        table.notes.append(f"{table.source}: --rows keeps {len(kept):,} of {len(table):,} rows.")
        table.rows, table.lines = [table.rows[at] for at in kept], [table.lines[at] for at in kept]
        table.chosen_by = places


def _table(path: Path, sheet: str | None, rows: list[Row], header: Header) -> Table:
    width, written = len(header.cells), rows[header.index][1] if header.index >= 0 else None
    body = [(line, cells) for line, cells in rows[header.index + 1 :] if cells != written]  # files joined end to end
    if body and all(re.fullmatch(r"(:?-{3,}:?|:-+:?|-+:)?", cell) for cell in body[0][1]):  # Markdown's rule
        body = body[1:]
    units = [split_unit(cell)[1] for cell in header.cells]
    first = [simplified(cell).strip("()[]") for cell in body[0][1]] if body else []
    if any(first) and all(cell in (*UNITS, "°", "-", "") for cell in first):  # a row of units
        units = [below.strip("-") or unit for unit, below in zip(units, first + [""] * width, strict=False)]
        body = body[1:]
    cells = [row[:width] + [""] * (width - len(row)) for _, row in body]
    table = Table(path, sheet, header.cells, header.places, cells, [line for line, _ in body], units)
    table.stated = header.stated
    above = [line for line, row in rows[: max(header.index, 0)] if sum(cell[:1].isdigit() for cell in row) > 1]
    if above:
        table.notes.append(f"{table.source}: numbers above the header are left out, on lines {some(above)}.")
    if longer := [index for index, (_, row) in enumerate(body) if len(row) > width]:
        if sheet is None:
            count = len(body[longer[0]][1])
            cause = f"there are {count} cells under a header of {width}; quote any cell that holds the delimiter"
            raise table.error(longer[0], None, cause)
        table.notes.append(f"{table.source}: cells to the right of the header are left out.")
    return table
