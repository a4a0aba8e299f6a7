"""Results in long tables (a row per run) and wide ones (a column per algorithm, problem or run)."""

import math
import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from wsnlab.core.errors import InputError
from wsnlab.inputs.messages import some
from wsnlab.inputs.numbers import simplified
from wsnlab.inputs.results.parquet import one_experiment
from wsnlab.inputs.results.problems import function_number
from wsnlab.inputs.results.records import CELL, MEASURES, NO_DIMENSION, as_records
from wsnlab.inputs.table import Table, header_key, read_tables, unmerged

COLUMNS = {
    "algorithm": "method optimizer optimiser solver algo alg algorithms methods algorithm_name algorithm_id".split(),
    "problem": (
        "function func benchmark instance f fn fun fid func_id function_id problem_id func_num function_number "
        "func_no function_name problem_name functions problems test_function"
    ).split(),
    "dimension": "dim d dims dimensions n_dim".split(),
    "seed": "run trial repetition rep repeat run_id run_no run_number trial_id".split(),
    "error": "err error_val error_value final_error best_error".split(),
    "value": (
        "fitness result objective cost score best val fval best_fitness best_value best_f f_best final_value "
        "final_fitness objective_value fitness_value"
    ).split(),
    "mean": "average avg ave mean_value mean_fitness mean_error mean_std".split(),
    "std": "sd stdev std_dev standard_deviation std_error".split(),
    "experiment": [],
    "unnamed": [""],
}
_STATISTICS = {header_key(each): name for name in ("mean", "std") for each in (name, *COLUMNS[name])}
_STATISTICS |= dict.fromkeys("best worst median min max rank time p pvalue".split(), "other")
_NOT_ALGORITHMS = {*_STATISTICS, *"optimum fmin fopt bias no id index total seconds evaluations note notes".split()}
_FOOTER = re.compile(r"(total|sum|mean|average|avg|overall|friedman|final)?(mean)?(rank(s|ing)?)?|wtl|wlt")
_RUN_COLUMN = re.compile(r"(run|seed|trial|rep)?[ _#-]*(\d{1,18})")
_DIMENSION_IN_NAME = re.compile(r"(?<![a-z\d])(?:d(?:im)?[ =_-]*(\d{1,5})|(\d{1,5})[ -]?d)(?![a-z\d])")
# The odd signs are ± in the Chinese, Korean and Japanese code pages, when those are read as Western.
_MEAN_AND_STD = re.compile(r"(.+?) ?(?:(?:±|¡À|¡¾|\x81}|\+/?-) ?(.+)|\((.+)\))")
_TEST_MARK = re.compile(r"(?<=[\d)]) ?(\([-+=≈~]\)|[+=≈~†‡*]+)$|(?<=\)) ?-$")


def read_result_tables(
    path: Path, notes: list[str], *, experiment: str | None, dimension: int | None, **options: str | None
) -> pd.DataFrame:
    frames = []
    for table in read_tables(path, COLUMNS, ["problem|algorithm|seed|unnamed"], **options):
        table = _without_footers(table)
        if (frame := _records(table, dimension)) is not None:
            frames.append(one_experiment(frame, experiment, table.source))
            notes += table.notes
    if not frames:
        raise InputError(
            f"{path} is not a results table: it needs the columns algorithm, problem and value (or error, or mean), "
            "or a problem column and a column of numbers for each algorithm"
        )
    return pd.concat(frames, ignore_index=True)


def _records(table: Table, dimension: int | None) -> pd.DataFrame | None:
    keys, statistic_place = _keys(table, dimension)
    measures = [name for name in ("error", "value") if name in table]
    if "mean" in table and not (measures and "seed" in table):
        measures = ["mean"]
    if not len(table):
        return None
    if measures and ("algorithm" in keys or "problem" in keys):
        frame = _long(table, keys, measures)
    elif (wide := _wide(table, keys, statistic_place)) is not None:
        frame = wide
    else:
        return None
    for name in ("algorithm", "problem"):
        if name not in frame:
            frame[name] = table.sheet if name == "problem" and function_number(table.sheet or "") else table.path.stem
            table.notes.append(f"{table.source} names no {name}, so it is called {frame[name].iloc[0]!r}.")
    if "statistic" in frame:
        frame = _statistics_side_by_side(frame, table.source)
    elif "seed" not in frame and "is_mean" not in frame and not frame.duplicated(CELL).any():
        frame["is_mean"] = True
        if frame["std"].isna().all():
            table.notes.append(f"{table.source} has one number per algorithm and problem, which is taken as a mean.")
    frame["is_mean"] = frame.get("is_mean", False) | frame["std"].notna()
    return as_records(frame, table.source)


def _keys(table: Table, dimension: int | None) -> tuple[pd.DataFrame, int | None]:
    """What each row is about, and the place of a column that says Mean or Std, if there is one."""
    word = "line" if table.sheet is None else "row"
    keys = pd.DataFrame({"origin": [f"{table.source}, {word} {line}" for line in table.lines]})
    statistic_place = None
    for place in range(len(table.header)):
        kinds = [_STATISTICS.get(header_key(row[place])) for row in table.rows[:1000]]
        if "mean" in kinds and all(kinds):
            statistic_place = place
            keys["statistic"] = [_STATISTICS.get(header_key(row[place])) for row in table.rows]
    places = {name: table.place(name) for name in ("algorithm", "problem", "dimension", "experiment") if name in table}
    for place in table.places.get("unnamed", []):
        names = [row[place] for row in table.rows if row[place]]
        if names and all(function_number(name) and not name.isdigit() for name in names):
            places.setdefault("problem", place)
    for name, place in places.items():
        # Beside Mean and Std rows, one merged cell names the whole group.
        cells = table.texts(place, optional=statistic_place is not None)
        keys[name] = unmerged(cells)
    if "dimension" in keys:
        keys["dimension"] = [_dimension(table, row, cell) for row, cell in enumerate(keys["dimension"])]
    else:
        keys["dimension"] = dimension or _dimension_from_name(table)
    if "seed" in table:
        runs = [re.fullmatch(r"\D*(\d{1,18})(?:[.,]0+)?", simplified(cell)) for cell in table.texts("seed")]
        keys["seed"] = (
            [int(run[1]) for run in runs if run] if all(runs) else pd.factorize(pd.Series(table.texts("seed")))[0] + 1
        )
    return keys, statistic_place


def _dimension(table: Table, row: int, cell: str) -> int:
    value = table.number(simplified(cell).strip("d=- ") or cell, row, "dimension")
    if not (0 <= value < 1e9 and value % 1 == 0):
        raise table.error(row, "dimension", f"{cell!r} is not a dimension")
    return int(value)


def _dimension_from_name(table: Table) -> int:
    for name in (table.sheet or "", table.path.stem):
        if found := _DIMENSION_IN_NAME.search(name.lower()):
            dimension = int(found[1] or found[2])
            table.notes.append(
                f"{table.source} is taken to be at D = {dimension}, from its name (--dimension sets it)."
            )
            return dimension
    return NO_DIMENSION


def _long(table: Table, keys: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    frame = keys.copy()
    for name in measures:
        place = table.place(name)
        is_error = "err" in header_key(table.header[place])
        # Alone, a column called value or fitness may well hold errors.
        measure = "error" if is_error else "value" if len(measures) == 2 else "number"
        frame[measure], frame["std"] = _cells(table, place)
    if measures == ["mean"]:
        frame["is_mean"] = True
    if "std" in table and "seed" not in table:
        frame["std"] = _cells(table, table.place("std"))[0]
    return frame


def _wide(table: Table, keys: pd.DataFrame, statistic_place: int | None) -> pd.DataFrame | None:
    if not {"algorithm", "problem", "seed"} & set(keys):
        return None
    taken = {statistic_place, *(place for places in table.places.values() for place in places)}
    runs = _run_columns(table, keys)
    parts, skipped = [], []
    for place, name in enumerate(table.header):
        if place in taken:
            continue
        labels = runs.get(place) if runs else _column_labels(name, keys)
        if labels is None or not any(re.match(r"[-+.]?\d", simplified(row[place])) for row in table.rows):
            skipped.append(name)
            continue
        numbers, deviations = _cells(table, place)
        parts.append(keys.assign(**labels, number=numbers, std=deviations))
    if skipped:
        table.notes.append(f"{table.source}: these columns hold no results and are left out: {some(skipped)}.")
    if not parts:
        return None
    frame = pd.concat(parts, ignore_index=True)
    return frame.fillna({"statistic": "mean"})


def _run_columns(table: Table, keys: pd.DataFrame) -> dict[int, dict[str, object]]:
    if "problem" not in keys or "seed" in keys:
        return {}
    runs = {place: _RUN_COLUMN.fullmatch(simplified(name)) for place, name in enumerate(table.header)}
    return {place: {"seed": int(run[2])} for place, run in runs.items() if run and (run[1] or "algorithm" in keys)}


def _column_labels(name: str, keys: pd.DataFrame) -> dict[str, object] | None:
    """What a wide table's column is about: whichever of algorithm and problem the rows leave open."""
    if header_key(name) in _NOT_ALGORITHMS:
        return None
    labels: dict[str, object] = {}
    parts = re.fullmatch(r"(.+?)[ _(]+(\w+?)[.)]*", name)
    if parts and header_key(parts[2]) in _STATISTICS:
        name, labels["statistic"] = parts[1], _STATISTICS[header_key(parts[2])]
    if "algorithm" not in keys:
        return {"algorithm": name, **labels}
    if "problem" not in keys and ("seed" in keys or function_number(name)):
        return {"problem": name, **labels}
    return None


def _cells(table: Table, place: int) -> tuple[list[float], list[float]]:
    """A column's numbers, and the deviations of cells like "1.2 ± 0.3" or "1.2 (0.3)"."""
    numbers, deviations = [], []
    for row, cells in enumerate(table.rows):
        cell = cells[place]
        cell = _TEST_MARK.sub("", cell) if _TEST_MARK.search(cell) else cell
        pair = _MEAN_AND_STD.fullmatch(cell) if len(cell) < 100 else None
        numbers.append(table.number(pair[1] if pair else cell, row, place))
        deviations.append(table.number(pair[2] or pair[3], row, place) if pair else math.nan)
        if deviations[-1] < 0:
            raise table.error(row, place, f"the standard deviation in {cell!r} is negative")
    return numbers, deviations


def _statistics_side_by_side(frame: pd.DataFrame, source: str) -> pd.DataFrame:
    means = frame[frame["statistic"] == "mean"].drop(columns="statistic").assign(is_mean=True)
    if means.empty:
        raise InputError(f"{source} has statistics but no means")
    deviations = frame[frame["statistic"] == "std"].drop_duplicates(CELL).set_index(CELL)
    measure = next(name for name in MEASURES if name in frame)
    return means.fillna({"std": means.join(deviations[measure].rename("beside"), on=CELL)["beside"]})


def _without_footers(table: Table) -> Table:
    """Rows such as Total, Mean rank and +/=/- end many a table."""
    labels = [next(cell for cell in row if cell) if any(row) else "" for row in table.rows]
    end = len(table)
    while end > 1 and _FOOTER.fullmatch(header_key(labels[end - 1])):
        end -= 1
    # Under a merged cell, the last problem's own Mean and Rank rows look the same.
    if end == len(table) or any(_STATISTICS.get(header_key(cell)) == "mean" for row in table.rows[:3] for cell in row):
        return table
    note = f"{table.source}: these closing rows are left out: {some(labels[end:])}."
    return replace(table, rows=table.rows[:end], lines=table.lines[:end], notes=[*table.notes, note])
