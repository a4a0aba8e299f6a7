"""The rows of a table of results as records, with the cells of unused columns beside them."""

import math
import re
from dataclasses import replace

import pandas as pd

from wsnlab.core.errors import InputError
from wsnlab.inputs.header import unmerged
from wsnlab.inputs.messages import some
from wsnlab.inputs.numbers import simplified
from wsnlab.inputs.results.columns import lay_out
from wsnlab.inputs.results.layout import STEP, Layout, unwrapped
from wsnlab.inputs.results.names import Kind, is_doubtful, is_function, kind_of
from wsnlab.inputs.results.records import UNUSED
from wsnlab.inputs.results.rows import RUN_NUMBER, check_not_a_curve, evident_runs, without_summaries
from wsnlab.inputs.stated import IGNORE, flag
from wsnlab.inputs.table import Table

# The odd signs are ± in the Chinese, Korean and Japanese code pages, when those are read as Western.
_MEAN_AND_STD = re.compile(r"(.+?) ?(?:(?:±|¡À|¡¾|\x81}|\+/?-) ?(.+)|\((.+)\))")
_TEST_MARK = re.compile(r"(?<=[\d)%]) ?(\([-+=≈~−]\)|[+=≈~†‡*]+|[-−])$")
_MOST_UNUSED = 50  # columns whose cells are kept, to see whether they tell rows apart


def table_records(table: Table, across: str | None = None) -> pd.DataFrame | None:
    """None if it holds no results. The algorithm and the problem are left open if no column gives them."""
    if (layout := lay_out(table, across)) is None:
        return None
    table = replace(table, name_columns=[*layout.labels.get("algorithm", []), *layout.labels.get("problem", [])])
    table, keys = without_summaries(table, layout, _keys(table, layout))
    if keys.empty:
        return None
    _parse_labels(table, layout, keys)
    used = {*layout.results, layout.deviations, *(place for own in layout.labels.values() for place in own)}
    unused = [
        place for place in range(len(table.header)) if place not in used and any(row[place] for row in table.rows)
    ]
    table.note_unused(unused)
    if any("algorithm" in facts for facts in layout.results.values()) and any(
        is_doubtful(table.header[each]) for each in unused
    ):
        table.notes.append("If such a column is an algorithm's, give --column results=NAME.")
    unused = [
        each for each in unused if each not in table.stated.get(IGNORE, []) and not _is_series(table.header[each])
    ]
    for place in unused[:_MOST_UNUSED]:
        keys[UNUSED + table.reference(place)] = [str(row[place]) for row in table.rows]

    if "problem" in keys:
        keys["problem_column"] = table.reference(layout.labels["problem"][0])
    parts = []
    for place, facts in layout.results.items():
        numbers, deviations, percent = _cells(table, place)
        deviations = deviations if layout.deviations is None else _cells(table, layout.deviations)[0]
        known = {name: value for name, value in facts.items() if name != "measure"}
        parts.append(keys.assign(**known, **{str(facts["measure"]): numbers}, std=deviations, percent=percent))
    if [facts["measure"] for facts in layout.results.values()] == ["error", "value"]:
        return parts[0].assign(value=parts[1]["value"])
    frame = pd.concat(parts, ignore_index=True)
    check_not_a_curve(table, layout, parts)
    if frame["percent"].any():
        table.notes.append(f"{table.source}: percentages are read as shares, so 81.2% is 0.812.")
    return frame


def _is_series(name: str) -> bool:
    """Such as x7 and Iter250."""
    return kind_of(name) in (Kind.STEP, Kind.SOLUTION) and name[-1:].isdigit()


def _keys(table: Table, layout: Layout) -> pd.DataFrame:
    """What each row is about, as text."""
    word = "line" if table.sheet is None else "row"
    keys = pd.DataFrame({"origin": [f"{table.source}, {word} {line}" for line in table.lines]})
    for role, places in layout.labels.items():
        others = [each for name, own in layout.labels.items() if name != role for each in own]
        # One merged cell may name a whole group of rows, which another label then tells apart.
        merged = role not in ("seed", "statistic", STEP)
        columns = []
        for place in places:
            cells = [str(row[place]) for row in table.rows]
            grouped = [merged and any(row[each] for each in others) for row in table.rows]
            filled = [
                above if group else cell for cell, above, group in zip(cells, unmerged(cells), grouped, strict=True)
            ]
            named = role in ("problem", "algorithm") and kind_of(table.header[place]) is Kind.SETTING
            columns.append([f"{table.header[place]} = {cell}" if named and cell else cell for cell in filled])
        keys[role] = [", ".join(filter(None, cells)) for cells in zip(*columns, strict=True)]
    return keys


def _parse_labels(table: Table, layout: Layout, keys: pd.DataFrame) -> None:
    for role, places in layout.labels.items():
        if (empty := keys[role] == "").any():
            raise table.error(int(empty.argmax()), places[0], "the cell is empty")
    if "algorithm" in keys and "algorithm" not in table.stated:
        _check_algorithms(table, layout, keys)
    if "statistic" in keys:
        keys["statistic"] = keys["statistic"].map(kind_of)
    if "dimension" in keys:
        place = layout.labels["dimension"][0]
        keys["dimension"] = [_dimension(table, row, place, cell) for row, cell in enumerate(keys["dimension"])]
    if STEP in keys:
        keys[STEP] = table.numbers(layout.labels[STEP][0])
    if "seed" in keys:
        runs = [RUN_NUMBER.fullmatch(simplified(cell)) for cell in keys["seed"]]
        keys["seed"] = [int(run[1]) for run in runs if run] if all(runs) else pd.factorize(keys["seed"])[0] + 1


def _check_algorithms(table: Table, layout: Layout, keys: pd.DataFrame) -> None:
    """Functions among the algorithms suggest a wrong heading. Runs under both headings are read all the same."""
    odd = [label for label in keys["algorithm"].unique() if is_function(label)]
    if not odd:
        return
    column = table.reference(layout.labels["algorithm"][0])
    doubt = (
        f"{table.source}: {some(odd)} in column {column!r} should be algorithms, but look like functions. Give "
        f"{flag('column', 'problem', column)} if they are"
    )
    if not ({"problem", "seed"} <= set(keys) and evident_runs(table, layout, keys).any()):
        raise InputError(f"{doubt}, or else {flag('column', 'algorithm', column)}")
    table.notes.append(f"{doubt}. They are read as algorithms.")


def _dimension(table: Table, row: int, place: int, cell: str) -> int:
    value = table.number(simplified(cell).strip("dim=- ") or cell, row, place)
    if not (0 <= value < 1e9 and value % 1 == 0):
        raise table.error(row, place, f"{cell!r} is not a dimension")
    return int(value)


def _cells(table: Table, place: int) -> tuple[list[float], list[float], list[bool]]:
    """A column's numbers, the deviations of cells like "1.2 ± 0.3" or "1.2 (0.3)", and which are percentages."""
    numbers, deviations, percent = [], [], []
    for row, cells in enumerate(table.rows):
        cell = unwrapped(cells[place])
        cell = _TEST_MARK.sub("", cell) if _TEST_MARK.search(cell) else cell
        percent.append("%" in cell)
        cell, scale = (cell.replace("%", "").strip(), 100) if percent[-1] else (cell, 1)
        pair = _MEAN_AND_STD.fullmatch(cell) if len(cell) < 100 else None
        try:
            numbers.append(table.number(pair[1] if pair else cell, row, place) / scale)
            deviations.append(table.number(pair[2] or pair[3], row, place) / scale if pair else math.nan)
        except InputError as error:
            advice = f"; if that column holds no results, give {flag('column', IGNORE, table.reference(place))}"
            raise InputError(f"{error}{advice * ('--decimal' not in str(error))}") from None
        if deviations[-1] < 0:
            raise table.error(row, place, f"the standard deviation in {cell!r} is negative")
    return numbers, deviations, percent
