"""Sentences on what keeps a comparison from being fair, for any selection of the cells of `fairness.py`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from wsnlab.analysis.design import CASE, groups
from wsnlab.analysis.fairness import stored_fairness
from wsnlab.inputs.messages import some
from wsnlab.studies.vocabulary import CautionKind

UNEQUAL = 1.1  # the ratio of evaluations that is worth a note; a first population alone makes a few percent

Label = Callable[[str, str], str]  # the label of an "algorithm" or a "problem", from its name

_LOOP = "To follow the budget, its main loop should be: while run.next_iteration()."


@dataclass(frozen=True)
class Caution:
    kind: CautionKind
    fact: str  # for every reader: it stands on pages, tables and figures
    advice: str = ""  # for whoever wrote the study or the code: only the terminal gives it

    def __str__(self) -> str:
        return f"{self.fact} {self.advice}".strip()


def find_cautions(cells: pd.DataFrame, label: Label, by_iterations: bool = True) -> list[Caution]:
    """Return each cause once. `by_iterations` says whether anything that is shown counts iterations."""
    cells = cells.assign(
        who=[label("algorithm", name) for name in cells.algorithm],
        where=[label("problem", name) for name in cells.problem],
    )
    found = [*_unequal(cells), *_budgets(cells, by_iterations), *_own_code(cells), *_infeasible(cells)]
    return list(dict.fromkeys(found))


def study_cautions(folder: Path) -> dict[Caution, list[str]]:
    """Return the cautions on the study in `folder`, each with the experiments that it concerns."""
    table, labels = stored_fairness(folder)
    found = defaultdict(list)
    for keys, cells in groups(table, ["experiment"]):
        by_iterations = cells.max_iterations.notna().any()
        for caution in find_cautions(cells, lambda key, name: labels.get(key, {}).get(name, name), by_iterations):
            found[caution].append(keys["experiment"])
    return found


def _unequal(cells: pd.DataFrame) -> Iterator[Caution]:
    spent = cells.groupby(CASE).evaluations
    ratio = spent.transform("max") / spent.transform("min")
    if not ratio.max() > UNEQUAL:
        return
    case = cells.merge(cells.loc[[ratio.idxmax()], CASE])
    most, least = case.loc[case.evaluations.idxmax()], case.loc[case.evaluations.idxmin()]
    place = ""
    if ratio.nunique() > 1:
        place = f" on {most['where']}"
        if cells.dimension.nunique() > 1:
            place += f" at D = {most.dimension}"
    yield Caution(
        "unequal-evaluations",
        f"Unequal evaluations: {most.who} made {most.evaluations:,.0f} in a run{place}, "
        f"{ratio.max():,.1f} times the {least.evaluations:,.0f} of {least.who}.",
        "" if case.max_evaluations.notna().all() else "For equal cost, give all the same number of evaluations.",
    )


def _budgets(cells: pd.DataFrame, by_iterations: bool) -> Iterator[Caution]:
    for _, rows in groups(cells[cells.short_runs > 0], ["who"]):
        row = rows.loc[rows.evaluations.idxmin()]
        if row.iterations == 0 and pd.notna(row.max_iterations):
            yield Caution(
                "no-iterations",
                f"{row.who} counts no iterations, so the budget of {row.max_iterations:,.0f} iterations did "
                f"not apply to it, and it made {row.evaluations:,.0f} evaluations.",
                _LOOP,
            )
        else:
            unit = "evaluations" if pd.notna(row.max_evaluations) else "iterations"
            yield Caution(
                "stopped-early",
                f"{row.who} stopped before its budget in {rows.short_runs.sum():,} runs, after as few as "
                f"{row[unit]:,.0f} of {row[f'max_{unit}']:,.0f} {unit} (a mean over seeds).",
                _LOOP,
            )
    if by_iterations and len(rows := cells[cells.iterations == 0]):
        yield Caution(
            "no-iterations",
            f"No iterations were counted for {some(rows.who)}: curves are drawn against evaluations, and statistics "
            "in iterations are left out.",
            _LOOP,
        )


def _own_code(cells: pd.DataFrame) -> Iterator[Caution]:
    for _, rows in groups(cells[cells.lost_population.notna()], ["who"]):
        yield Caution(
            "population-not-given",
            f"{rows.who.iloc[0]} did not get the population of {some(f'{n:.0f}' for n in rows.lost_population)}, "
            "since it has no parameter of that name.",
            "Name the right one as its population_parameter in the study.",
        )
    for _, rows in groups(cells[cells.distinct_runs < cells.runs], ["who"]):
        row = rows.loc[rows.distinct_runs.idxmin()]
        outcome = "the same run" if row.distinct_runs == 1 else f"only {row.distinct_runs:.0f} different runs"
        yield Caution(
            "equal-runs",
            f"{row.runs} seeds gave {outcome} of {row.who} on {some(rows['where'])}, so its spread and p-values mean "
            "nothing.",
            "Draw random numbers from run.rng, and set no seed of your own.",
        )
    for _, rows in groups(cells[cells.untracked != ""], ["untracked"]):
        yield Caution(
            "undeclared-file",
            f"The runs of {some(rows.who)} on {some(rows['where'])} read {rows.untracked.iloc[0]}, and a change there "
            "would not rerun them.",
            "List such files in the study, as the data of the algorithm or problem.",
        )


def _infeasible(cells: pd.DataFrame) -> Iterator[Caution]:
    if len(rows := cells[cells.infeasible_runs > 0]):
        total = cells.runs[cells.who.isin(rows.who) & cells.problem.isin(rows.problem)].sum()
        yield Caution(
            "infeasible",
            f"Infeasible results: {rows.infeasible_runs.sum():,} of {total:,} runs of {some(rows.who)} on "
            f"{some(rows['where'])} violate a constraint, by up to {rows.violation.max():.2g}. They are ranked with "
            "their penalty, which may be too low to count.",
            "Raise the penalty or the budget.",
        )
