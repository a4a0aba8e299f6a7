"""A claim's numbers under one reading: printed, ours with its interval, and whether each meets its condition."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.agreement import CLOSE_COVERAGE, TAIL
from wsnlab.analysis.bootstrap import RANKINGS
from wsnlab.analysis.design import SOLVED
from wsnlab.analysis.results import Results
from wsnlab.analysis.selecting import KEYS
from wsnlab.studies.schema import Check
from wsnlab.studies.vocabulary import STATISTICS

MET, MISSED, UNSURE = "met", "missed", "within noise"
LEAST_SEEDS = 5  # with fewer, a resample says too little to refute anything
COLUMNS = ["check", "among", *KEYS, "quantity", "printed", "value", "low", "high", "meets", "direction", "size"]
_SLACK = {"count": 0.5, "rank": 0.05, "share": 0.005}  # for the rounding of a printed value


def limits_of(check: Check) -> dict[str, float]:
    names = ("above", "below", "at_least", "at_most")
    return {name: limit for name in names if (limit := getattr(check, name)) is not None}


def evidence(checks: list[Check], results: Results) -> pd.DataFrame:
    """A row for each number. `among` is `printed` where our method is ranked among the paper's own rivals."""
    found = [results.ours(check) for check in checks]
    # A claim with many numbers has as many chances to miss by luck.
    level = TAIL / max(1, sum(len(rows) for check, rows in zip(checks, found, strict=True) if check.part != "context"))
    rows = []
    for number, (check, ours) in enumerate(zip(checks, found, strict=True)):
        rows += [{"check": number, "among": "ours", **row} for row in _judged(check, ours, results, level)]
        if set(check.statistic) <= set(RANKINGS) and check.algorithm == [results.coverage.proposed]:
            context = check.model_copy(update={"part": "context", "reproduces": False})
            among = _judged(context, results.among_printed(check), results, level)
            rows += [{"check": number, "among": "printed", **row} for row in among]
    return pd.DataFrame(rows, columns=COLUMNS).astype({"dimension": "Int64", "meets": bool})


def _judged(check: Check, rows: pd.DataFrame, results: Results, level: float) -> Iterator[dict[str, Any]]:
    papers = [] if check.take or check.printed is not None else results.as_printed(check).to_dict("records")
    by_keys = {tuple(row[key] for key in KEYS): row for row in papers}
    for row in rows.to_dict("records"):
        draws, paper = row["value"], by_keys.get(tuple(row[key] for key in KEYS))
        printed = paper["value"][0] if paper else np.nan if check.printed is None else check.printed
        low, high = np.quantile(draws[1:], [TAIL, 1 - TAIL], method="nearest") if len(draws) > 1 else (np.nan, np.nan)
        meets, statuses = _meets(check, draws), {"direction": "", "size": "", "context": ""}
        if limits_of(check):
            statuses[check.part] = _status(meets, level)
        if check.reproduces and statuses["size"] in ("", MET):
            statuses["size"] = _reproduces(row, printed, None if check.minus else paper, level)
        if row["experiment"] and results.seeds(row["experiment"]) < LEAST_SEEDS:
            statuses = {part: UNSURE if status == MISSED else status for part, status in statuses.items()}
        yield row | statuses | {"printed": printed, "value": draws[0], "low": low, "high": high, "meets": meets[0]}


def _meets(check: Check, draws: np.ndarray) -> np.ndarray:
    """For each draw. A value within SOLVED of a limit is at that limit, unless the limit is itself so small."""
    meets = np.ones(len(draws), bool)
    for name, limit in limits_of(check).items():
        excess = (draws - limit) * (1 if name in ("above", "at_least") else -1)
        tie = 0.0 if 0 < abs(limit) <= 100 * SOLVED else SOLVED
        meets &= excess > tie if name in ("above", "below") else excess >= -tie
    return meets


def _status(meets: np.ndarray, level: float) -> str:
    share = meets[1:].mean() if len(meets) > 1 else float(meets[0])
    return MET if meets[0] and share >= 1 - TAIL else MISSED if not meets[0] and share <= level else UNSURE


def _reproduces(row: dict[str, Any], printed: float, paper: dict[str, Any] | None, level: float) -> str:
    """Whether ours is as good as the printed value, allowing for the sampling noise of both."""
    statistic, draws = STATISTICS[row["statistic"]], row["value"]
    if np.isnan(printed):
        return UNSURE
    shortfalls = (printed - draws) * (1 if statistic.higher_is_better(row["maximise"]) else -1)
    if shortfalls[0] <= SOLVED:
        return MET
    if paper and (row["statistic"] in ("mean", "median", "best", "worst", "std") or len(draws) == 1):
        return {"consistent": MET, "close": MET, "worse": MISSED}.get(paper["verdict"], UNSURE)
    if not np.isfinite(draws).all():  # some resamples never reach a target
        return MISSED if (shortfalls <= 0).mean() <= level else UNSURE
    coverage = statistic.unit == "value" and row["quantity"] == "coverage"
    slack = CLOSE_COVERAGE if coverage else _SLACK.get(statistic.unit, 0.0)
    return MET if shortfalls[0] <= slack + stats.norm.isf(level) * np.sqrt(2) * draws.std() else MISSED
