"""Judge each printed value against ours. docs/verdicts.md explains the rules."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.design import CELL, SOLVED
from wsnlab.analysis.published import counterparts
from wsnlab.analysis.selecting import KEYS
from wsnlab.studies.schema import Published
from wsnlab.studies.vocabulary import STATISTICS

NOT_RUN = "not run at this scale"
CLOSE_FACTOR, CLOSE_COVERAGE = 2.0, 0.01
# For the statistics that get no test: the difference that is still consistent, and that is still close.
_ABSOLUTE = {"rank": (0.5, 1.5), "share": (0.02, 0.1), "value": (0.005, CLOSE_COVERAGE)}
_RELATIVE, _LEAST_COUNTS = (0.1, 0.25), (1, 3)


@dataclass(frozen=True)
class Coverage:
    """How much of the paper's protocol was run."""

    real_budgets: bool
    complete: list[str]  # the experiments at full size
    seeds: dict[str, int]  # in each experiment at full size
    stand_ins: list[str]

    def lacks(self, experiment: str, statistic: str) -> bool:
        """A mean can be judged from fewer runs. A best run, a rank or a count cannot."""
        return not self.real_budgets or (experiment not in self.complete and statistic != "mean")


def verdicts(
    printed: pd.DataFrame,
    measures: pd.DataFrame,
    summary: pd.DataFrame,
    published: Published | None,
    coverage: Coverage,
    alpha: float,
) -> pd.DataFrame:
    if published is None or printed.empty:
        return printed.reindex(
            columns=[*printed, *(f"our_{key}" for key in KEYS), "ours", "derived", "reason", "verdict", "error_ratio"]
        )
    table = printed.join(counterparts(printed, measures, published))
    table["reason"] = [_reason(row, coverage) for row in table.itertuples()]
    ours = [f"our_{key}" for key in CELL]
    deviations = table[(table.our_statistic == "std") & (table.obstacle == "")].drop_duplicates(ours)
    gains = measures[measures.statistic == "gain"].rename(columns={"value": "gain"})[[*CELL, "gain"]]
    context = summary.merge(gains, how="left")[
        [*CELL, "runs", "maximise", "std", "kurtosis", "mean", "mean_error", "gain"]
    ]
    rows = table.merge(context.rename(columns=dict(zip(CELL, ours, strict=True))), how="left", on=ours)
    rows = rows.merge(deviations[[*ours, "value"]].rename(columns={"value": "printed_std"}), how="left", on=ours)
    rows = rows.set_index(table.index).assign(printed_runs=table.our_experiment.map(coverage.seeds))
    judged = rows[rows.reason == ""]
    table = table.join(judge(judged, alpha)).fillna({"verdict": "none"})
    return table.assign(difference=table.ours - table.value).drop(columns="obstacle")


def _reason(row: Any, coverage: Coverage) -> str:
    statistic = STATISTICS.get(row.our_statistic)
    if row.algorithm in coverage.stand_ins:
        return "a stand-in"
    if statistic and statistic.unit == "seconds":
        return "a run time"
    if row.obstacle:
        return row.obstacle
    if coverage.lacks(row.our_experiment, "" if row.derived else row.our_statistic) or np.isnan(row.ours):
        return NOT_RUN
    return ""


def judge(rows: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """The verdict on each row, with the test's p-value and the ratio of our error to theirs where they exist."""
    tested = rows.our_statistic.isin(["mean", "median", "best", "worst", "std"]) & ~rows.derived
    levels = [alpha / max(1, (tested & (rows.our_statistic == name)).sum()) for name in rows.our_statistic.unique()]
    level = dict(zip(rows.our_statistic.unique(), levels, strict=True))  # Bonferroni, for each statistic
    results = []
    with np.errstate(all="ignore"):
        for row, test in zip(rows.itertuples(), tested, strict=True):
            if not test:
                results.append((_untested(row, alpha), np.nan, np.nan))
                continue
            p, ratio, close, better = _scatter(row) if row.our_statistic == "std" else _location(row)
            differs = "close" if close else "better" if better else "worse"
            results.append(("consistent" if p >= level[row.our_statistic] else differs, p, ratio))
    table = pd.DataFrame(results, index=rows.index, columns=["verdict", "p_value", "error_ratio"])
    return table.astype({"verdict": "str", "p_value": float, "error_ratio": float})


def _rounding(value: float, digits: int) -> float:
    """Half a unit in the last printed digit."""
    return 0.5 * 10.0 ** (np.floor(np.log10(abs(value))) - digits + 1) if value else 0.0


def _location(row: Any) -> tuple[float, float, bool, bool]:
    """Welch's test from summary statistics, against the nearest value that rounds to the printed one."""
    gap = max(0.0, abs(row.ours - row.value) - _rounding(row.value, row.digits))
    theirs = row.std if np.isnan(row.printed_std) else row.printed_std  # if none is printed, take ours
    # How much more than a mean of n runs the statistic scatters. An extreme of normal runs does so by about s/2.
    widening = {"mean": 1.0, "median": 1.2533}.get(row.our_statistic, np.sqrt(row.runs) / 2)
    size = max(row.std, theirs)  # squares of the values themselves can overflow
    if gap <= SOLVED:
        p = 1.0
    elif not size > 0:
        p = 0.0
    else:
        spreads = widening * row.std / size, widening * theirs / size
        p = stats.ttest_ind_from_stats(gap / size, spreads[0], row.runs, 0, spreads[1], row.printed_runs, False).pvalue
    if row.maximise:
        return p, np.nan, gap <= CLOSE_COVERAGE, row.ours > row.value
    optimum = 0.0 if np.isnan(row.mean_error) else row.mean - row.mean_error
    optimum = 0.0 if abs(row.mean) > 1e15 else optimum  # lost to rounding, and of no account
    floor = max(SOLVED, _rounding(row.value, row.digits) if abs(optimum) > SOLVED else 0.0)
    ratio = max(abs(row.ours - optimum), floor) / max(abs(row.value - optimum), floor)
    return p, ratio, 1 / CLOSE_FACTOR <= ratio <= CLOSE_FACTOR, row.ours < row.value


def _scatter(row: Any) -> tuple[float, float, bool, bool]:
    """A normal test on the logarithm of the ratio of two standard deviations, widened for heavy tails."""
    ratio = max(row.ours, SOLVED) / max(row.value, SOLVED)
    excess = max(0.0, np.nan_to_num(row.kurtosis))
    error = np.sqrt((2 + excess) / 4 * (1 / (row.runs - 1) + 1 / (row.printed_runs - 1)))
    return 2 * stats.norm.sf(abs(np.log(ratio)) / error), ratio, 1 / CLOSE_FACTOR <= ratio <= CLOSE_FACTOR, ratio < 1


def _untested(row: Any, alpha: float) -> str:
    statistic = STATISTICS[row.our_statistic]
    if statistic.unit == "p":  # "better" means better for the paper's own method
        same_side = (row.ours < alpha) == (row.value < alpha)
        return "consistent" if same_side else "better" if row.ours < alpha and not row.gain < 0 else "worse"
    gap = abs(row.ours - row.value) - (0 if statistic.unit in ("rank", "count") else _rounding(row.value, row.digits))
    if statistic.unit in _ABSOLUTE and (statistic.unit != "value" or row.maximise is True):
        limits = _ABSOLUTE[statistic.unit]
    else:
        least = _LEAST_COUNTS if statistic.unit == "count" else (0, 0)
        limits = max(least[0], _RELATIVE[0] * abs(row.value)), max(least[1], _RELATIVE[1] * abs(row.value))
    if gap <= limits[1] + 1e-12:
        return "consistent" if gap <= limits[0] + 1e-12 else "close"
    higher = statistic.higher_is_better(row.maximise is True)
    return "better" if (row.ours > row.value) == higher else "worse"
