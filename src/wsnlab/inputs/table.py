"""The one table reader: CSV, TSV and xlsx."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wsnlab.core.errors import InputError, unknown
from wsnlab.inputs.grids import DELIMITERS, Row, is_workbook, text_rows, workbook_rows
from wsnlab.inputs.numbers import decimal_marks, parse_number, simplified
from wsnlab.inputs.text import read_text_noting_guess

METRES = {"m": 1.0, "metres": 1.0, "meters": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048}
DECIMALS = {"point": ".", "comma": ","}
HEADER_WITHIN = 50  # rows

_UNIT = "|".join([*METRES, "dbm", "db", "deg", "degrees", "°"])
_NAME_AND_UNIT = re.compile(rf"(.+?)(?: ?[(\[](.*)[)\]]|(?: in |[ _/]+)({_UNIT}))")

Synonyms = Mapping[str, Iterable[str]]  # each column's name here, and what else people call it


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
            raise InputError(f"{self.source}: the columns {names} could both be {column!r}; rename or remove one")
        return first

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
        self, column: str | int, *, optional: bool = False, units: Mapping[str, float] | None = None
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
            if math.isinf(value) or (math.isnan(value) and not optional):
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
        if shown := decimal_marks(chain.from_iterable(self.rows)):
            return shown if len(shown) == 1 else ""
        if not any(re.search(r"\d,\d{3}", cell) for cell in chain.from_iterable(self.rows)):
            return "."
        return "," if self.delimiter == ";" else ""


def header_key(name: str) -> str:
    """A column's name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", simplified(name))


def unmerged(cells: Iterable[str]) -> list[str]:
    """A merged cell is saved as its text and then empty cells. This repeats the text."""
    last = ""
    return [last := cell or last for cell in cells]


def read_table(
    path: Path,
    columns: Synonyms,
    required: Sequence[str] = (),
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The file's table that has the `required` columns, where "range|rssi" asks for either."""
    tables = read_tables(path, columns, required, encoding=encoding, decimal=decimal, sheet=sheet)
    if len(tables) > 1:
        sheets = ", ".join(repr(table.sheet) for table in tables)
        raise InputError(f"{path}: the sheets {sheets} each hold such a table; save the one you mean on its own")
    return tables[0]


def read_tables(
    path: Path,
    columns: Synonyms,
    required: Sequence[str] = (),
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> list[Table]:
    """As `read_table`, with a table for each sheet that has one."""
    if decimal is not None and decimal not in DECIMALS:
        raise unknown("decimal mark", decimal, DECIMALS)
    names = {header_key(each): name for name, others in columns.items() for each in others}
    names |= {header_key(name): name for name in columns}
    workbook = is_workbook(path)
    if workbook:
        grids, notes = workbook_rows(path), list[str]()
        if sheet is not None and sheet not in grids:
            raise InputError(f"{path}: {unknown('sheet', sheet, grids)}")
        grids = grids if sheet is None else {sheet: grids[sheet]}
    else:
        text, notes = read_text_noting_guess(path, encoding)
        grids = {each: list(islice(text_rows(text[:200_000], each, str(path)), HEADER_WITHIN)) for each in DELIMITERS}
    headers = {key: _find_header(rows, names, required) for key, rows in grids.items() if rows}
    if not headers:
        raise InputError(f"{path} is empty")
    # Any sentence splits at spaces, so they count as the delimiter only where they reveal more columns.
    best = max(headers, key=lambda key: (headers[key].score[:2], key != " ", headers[key].score))
    if headers[best].lacks:
        raise _lacking(path, headers[best], columns)
    if workbook:
        tables = [_table(path, key, grids[key], header) for key, header in headers.items() if not header.lacks]
    else:
        tables = [_table(path, None, list(text_rows(text, best, str(path))), headers[best])]
        tables[0].delimiter = best
    if not any(tables):
        raise InputError(f"{tables[0].source} has a header but no rows below it")
    for table in tables:
        table.decimal, table.notes = decimal, list(notes)
    return [table for table in tables if table]


@dataclass
class _Header:
    index: int
    cells: list[str]
    places: dict[str, list[int]]
    lacks: list[str]
    score: tuple[int, ...]


def _find_header(rows: list[Row], names: Mapping[str, str], required: Sequence[str]) -> _Header:
    """Of the first rows, the one with the most of the known names, and then with the most words."""
    candidates = []
    for index, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        words = sum(1 if re.match(r"[^\d+.-]", cell) else -1 for cell in cells if cell)
        if index and words > 0 and _has_words_only(rows[index - 1][1]):
            cells = _joined(rows[index - 1][1], cells)
        places = _places(cells, names) if len(cells) > 1 else {}
        lacks = [each for each in required if not any(name in places for name in each.split("|"))]
        known = sum(bool(cells[first]) for first, *_ in places.values()) if words > 0 else 0
        candidates.append(_Header(index, cells, places, lacks, (-len(lacks), known, words)))
    return max(candidates, key=lambda header: header.score)


def _has_words_only(cells: list[str]) -> bool:
    return sum(map(bool, cells)) > 1 and not any(re.match(r"[\d+.-]", cell) for cell in cells)


def _joined(above: list[str], cells: list[str]) -> list[str]:
    """A header of two rows as one: Mean and Std under each of A and B become "A Mean", "A Std" and so on."""
    named = [cell for cell in cells if cell]
    if len(set(named)) == len(named):
        return cells
    groups = unmerged(above + [""] * (len(cells) - len(above)))
    return [f"{group} {cell}".strip() for group, cell in zip_longest(groups, cells, fillvalue="")]


def _split_unit(cell: str) -> tuple[str, str]:
    parts = _NAME_AND_UNIT.fullmatch(simplified(cell[:200]))
    return (parts[1], (parts[2] or parts[3] or "").strip()) if parts else (cell, "")


def _places(cells: list[str], names: Mapping[str, str]) -> dict[str, list[int]]:
    """Where each known column stands. One that has the name itself wins over one that has a synonym."""
    exact: dict[str, list[int]] = {}
    similar: dict[str, list[int]] = {}
    for place, cell in enumerate(cells):
        key = header_key(cell) if header_key(cell) in names else header_key(_split_unit(cell)[0])
        if key in names:
            (exact if key == header_key(names[key]) else similar).setdefault(names[key], []).append(place)
    return similar | exact


def _lacking(path: Path, header: _Header, columns: Synonyms) -> InputError:
    wanted = header.lacks[0].split("|")
    others = [each for name in wanted for each in islice(columns[name], 4)]
    also = f" (or {', '.join(others)})" if others else ""
    found = ", ".join(repr(cell[:30]) for cell in header.cells[:12])
    return InputError(
        f"{path} has no column named {' or '.join(map(repr, wanted))}{also}; its header seems to be {found}"
    )


def _table(path: Path, sheet: str | None, rows: list[Row], header: _Header) -> Table:
    width, written = len(header.cells), rows[header.index][1]
    body = [(line, cells) for line, cells in rows[header.index + 1 :] if cells != written]  # files joined end to end
    units = [_split_unit(cell)[1] for cell in header.cells]
    first = [simplified(cell).strip("()[]") for cell in body[0][1]] if body else []
    if any(first) and all(re.fullmatch(f"{_UNIT}|-|", cell) for cell in first):  # a row of units
        units = [below.strip("-") or unit for unit, below in zip(units, first + [""] * width, strict=False)]
        body = body[1:]
    cells = [row[:width] + [""] * (width - len(row)) for _, row in body]
    table = Table(path, sheet, header.cells, header.places, cells, [line for line, _ in body], units)
    for index, (_, row) in enumerate(body):
        if len(row) > width and sheet is None:
            cause = f"there are {len(row)} cells under a header of {width}; quote any cell that holds the delimiter"
            raise table.error(index, None, cause)
    return table
