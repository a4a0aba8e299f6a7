"""Any statistics, with some of their keys down the side and the others across the top."""

from typing import Any

import numpy as np
import pandas as pd

from wsnlab.analysis.design import CASE, CELL
from wsnlab.analysis.selecting import KEYS
from wsnlab.render.numbers import shown
from wsnlab.render.table import Cell, Table
from wsnlab.render.view import View
from wsnlab.studies.vocabulary import ALL_DIMENSIONS, OVER_PROBLEMS, STATISTICS

_ACROSS = ("experiment", "dimension", "problem", "algorithm", "statistic")


def build(view: View) -> Table:
    rows = view.table("stats/measures")
    named = [*view.telling(rows, CASE), "algorithm", "statistic"] + ["problem"] * bool(rows.problem.ne("").any())
    if view.output.footer:
        scope = view.output.dimension or ([] if "dimension" in named else ["all"])
        footer = view.table("stats/measures", statistic=view.output.footer, dimension=scope)
        rows = pd.concat([rows, footer], ignore_index=True)
    rows = rows.assign(infeasible=_infeasible(rows, view.fairness))
    rows = rows.assign(bold=_best(rows, view))
    down: list[str] = [key for key in view.output.rows if key in named] or ["statistic"]
    across = [key for key in _ACROSS if key in named and key not in down]
    across = [key for key in across if rows[key].nunique() > 1 or key == across[-1]]

    cells: dict[tuple[object, ...], dict[tuple[object, ...], Cell]] = {}
    for row in rows.to_dict("records"):
        text = shown(row["value"], row["statistic"], row["quantity"] == "coverage") + "§" * row["infeasible"]
        cell = Cell(text, row["value"], row["bold"], tuple(row[key] for key in KEYS))
        cells.setdefault(tuple(row[key] for key in down), {})[tuple(row[key] for key in across)] = cell
    columns = _in_order({column for line in cells.values() for column in line}, across, view)

    def labels(keys: list[str], values: tuple[object, ...]) -> tuple[str, ...]:
        return tuple(view.label(key, value) for key, value in zip(keys, values, strict=True))

    lines = [
        (labels(down, names), [cells[names].get(column, Cell("")) for column in columns])
        for names in _in_order(set(cells), down, view)
    ]
    headings = [labels(across, column) or ("value",) for column in columns]
    return Table(down, headings, lines, _notes(rows, view))


def _in_order(entries: set[tuple[object, ...]], keys: list[str], view: View) -> list[tuple[object, ...]]:
    """The order of the study file, with statistics over all problems or dimensions last."""
    orders = {key: view.order(key) for key in keys if key != "dimension"}

    def places(entry: tuple[object, ...]) -> list[Any]:
        pairs = zip(keys, entry, strict=True)
        return [(value or 10**9) if key == "dimension" else orders[key].get(str(value), 10**9) for key, value in pairs]

    return sorted(entries, key=places)


def _infeasible(rows: pd.DataFrame, fairness: pd.DataFrame) -> pd.Series:
    """Whether each value that competes for the bold rests on a run that breaks a constraint."""
    tainted = set()
    for cell in fairness[fairness.infeasible_runs > 0].itertuples():
        for problem, dimension in ((cell.problem, cell.dimension), ("", cell.dimension), ("", ALL_DIMENSIONS)):
            for of_best in {False, cell.best_is_infeasible}:
                tainted.add((cell.experiment, problem, dimension, cell.algorithm, of_best))
    keys = zip(*(rows[key] for key in CELL), rows.statistic.str.endswith("best"), strict=True)
    contested = [STATISTICS[name].contest for name in rows.statistic]
    return pd.Series([key in tainted for key in keys], rows.index, bool) & np.array(contested, bool)


def _best(rows: pd.DataFrame, view: View) -> pd.Series:
    """Whether each value is the best feasible one of the line-up, unless they all are."""
    kinds = rows.statistic.map(STATISTICS)
    higher = [kind.higher_is_better(up) for kind, up in zip(kinds, rows.maximise, strict=True)]
    beside = rows.algorithm.map(lambda name: "beside" in view.algorithms[name]["marks"]).astype(bool)
    cost = rows.value.mask(pd.Series(higher, rows.index, bool), -rows.value).mask(beside)
    contest = [rows[key] for key in (*CASE, "statistic")]
    feasible = cost.mask(rows.infeasible)
    beats_any = (cost.groupby(contest).transform("max") > cost) | rows.infeasible.groupby(contest).transform("any")
    contested = kinds.map(lambda kind: kind.contest).astype(bool) & beats_any
    return contested & (feasible == feasible.groupby(contest).transform("min"))


def _notes(rows: pd.DataFrame, view: View) -> list[str]:
    if rows.empty:
        return ["The experiment has none of these statistics.", *view.footnotes([])]
    notes = ["The best of the line-up is in bold."] if rows.bold.any() else []
    notes += ["§ Rests on an infeasible result, and so is never in bold."] * bool(rows.infeasible.any())
    tested = [name for name in rows.statistic.unique() if name.startswith(("p_", "wins", "ties", "losses", "signif"))]
    if tested:
        counts = "; wins and losses are its own" if set(tested) & set(OVER_PROBLEMS) else ""
        notes.append(f"Wilcoxon rank-sum tests of {view.reference(rows)} against each other algorithm{counts}.")
    return notes + view.footnotes(rows.algorithm.unique())
