"""The best solution known for each problem, and how far each algorithm stays from it."""

import pandas as pd

from wsnlab.analysis.design import CELL, RUN, Design

# `instance` is the seed where each seed has a problem of its own, and 0 where all seeds share one.
INSTANCE = ["problem", "dimension", "instance"]
COLUMNS = [*INSTANCE, "value", "reported", "quantity", "maximise", "exact_coverage"]
COLUMNS += ["source", "algorithm", "seed", "evaluations", "x"]


def records(runs: pd.DataFrame, solutions: pd.DataFrame, recorded: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Return the best run on each instance, of all the study's experiments and of the `recorded` records.

    Of equal runs, the recorded one keeps its record, and then the one with the fewest evaluations.
    """
    runs = _with_instances(runs, design)
    best = runs.sort_values(["value", "evaluations"], kind="stable").drop_duplicates(INSTANCE)
    candidates = best.merge(solutions, on=RUN).assign(source="").reindex(columns=COLUMNS)
    if len(recorded):
        candidates = pd.concat([recorded.merge(best[INSTANCE]), candidates])
    winners = candidates.sort_values("value", kind="stable").drop_duplicates(INSTANCE)
    return runs[INSTANCE].drop_duplicates().merge(winners)[COLUMNS]


def gaps(runs: pd.DataFrame, records: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Return each cell's mean distance from the record, with the mean record of the instances that it ran on."""
    known = records[[*INSTANCE, "value", "reported"]].rename(columns={"value": "least", "reported": "record"})
    rows = _with_instances(runs, design).merge(known)
    rows["gap"] = rows.value - rows.least
    cells = rows.groupby(CELL, sort=False)
    return cells.agg(gap=("gap", "mean"), record=("record", "mean"), quantity=("quantity", "first")).reset_index()


def _with_instances(runs: pd.DataFrame, design: Design) -> pd.DataFrame:
    return runs.assign(instance=runs.seed.where(runs.problem.isin(design.seeded), 0))
