"""Judge each printed value against ours. docs/verdicts.md explains the rules."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.agreement import CLOSE_COVERAGE, CLOSE_FACTOR, errors, interval, rounding, standing
from wsnlab.analysis.design import CELL, SOLVED
from wsnlab.analysis.published import counterparts
from wsnlab.analysis.selecting import KEYS
from wsnlab.studies.schema import Published
from wsnlab.studies.vocabulary import STATISTICS

NOT_RUN = "not run at this scale"
OUR_CELL = [f"our_{key}" for key in CELL]
# For the statistics that get no test: the difference that is still consistent, and that is still close.
_ABSOLUTE = {"rank": (0.5, 1.5), "share": (0.02, 0.1), "value": (0.005, CLOSE_COVERAGE)}
_SIZES = ["p_value", "error_ratio", "low", "high", "our_error", "printed_error"]
_RELATIVE, _LEAST_COUNTS = (0.1, 0.25), (1, 3)


@dataclass(frozen=True)
class Coverage:
    """How much of the paper's protocol was run."""

    real_budgets: bool
    complete: list[str]  # the experiments at full size
    seeds: dict[str, int]  # in each experiment at full size
    stand_ins: list[str]
    proposed: str = ""
    variants: list[str] = field(default_factory=list)  # of an ablation or a sweep, which are no rivals
    rests_on: dict[str, str] = field(default_factory=dict)  # for the experiments that are partly our own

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
        added = ["ours", "derived", "usable", "reason", "verdict", "role", "counted", *_SIZES]
        return printed.reindex(columns=[*printed, *(f"our_{key}" for key in KEYS), *added])
    table = printed.join(counterparts(printed, measures, published))
    table["usable"] = table.obstacle == ""
    table["reason"] = [_reason(row, coverage) for row in table.itertuples()]
    gains = measures[measures.statistic == "gain"].rename(columns={"value": "gain"})[[*CELL, "gain"]]
    context = summary.merge(gains, how="left")
    context = context[[*CELL, "runs", "maximise", "std", "kurtosis", "mean", "best", "mean_error", "gain"]]
    rows = with_context(table, context, coverage)
    table = table.join(judge(rows[rows.reason == ""], alpha)).fillna({"verdict": "none"})
    table["role"] = np.select(
        [table.our_algorithm == coverage.proposed, table.our_algorithm.isin(coverage.variants)],
        ["proposed", "variant"],
        "rival",
    )
    means = (table.our_statistic == "mean") & ~table.derived & (table.verdict != "none")
    table["counted"] = table.index.isin(
        _once_each(table[means & ~table.our_experiment.isin(coverage.rests_on)], coverage)
    )
    return table.assign(difference=table.ours - table.value).drop(columns="obstacle")


def with_context(table: pd.DataFrame, summary: pd.DataFrame, coverage: Coverage) -> pd.DataFrame:
    """Add to each printed row the summary of our runs, and the paper's own deviation, best run and number of runs."""
    rows = table.merge(summary.rename(columns=dict(zip(CELL, OUR_CELL, strict=True))), how="left", on=OUR_CELL)
    for name in ("std", "best"):
        beside = table[(table.our_statistic == name) & table.usable].drop_duplicates(["table", *OUR_CELL])
        beside = beside[["table", *OUR_CELL, "value"]].rename(columns={"value": f"printed_{name}"})
        rows = rows.merge(beside, how="left", on=["table", *OUR_CELL])
    return rows.set_index(table.index).assign(printed_runs=table.our_experiment.map(coverage.seeds))


def _once_each(means: pd.DataFrame, coverage: Coverage) -> pd.Index:
    """Where several tables print a mean for the same runs of ours, that of the study's earliest experiment counts."""
    order = {name: place for place, name in enumerate(coverage.seeds)}
    means = means.sort_values("our_experiment", key=lambda names: names.map(order), kind="stable")
    return means.drop_duplicates(["our_algorithm", "our_problem", "our_dimension", "ours"]).index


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
    level = alpha / rows.our_statistic[tested].value_counts()  # Bonferroni, for each statistic
    rows = rows.assign(**{name: np.nan for name in ("best", "printed_best") if name not in rows})
    located, results = rows[tested & (rows.our_statistic != "std")], []
    with np.errstate(all="ignore"):
        sizes = errors(located).join(interval(located[located.our_statistic == "mean"]))
        sizes["error_ratio"] = (sizes.our_error / sizes.printed_error).mask(located.maximise.astype(bool))
        rows = rows.join(sizes).assign(rounding=rounding(rows.value, rows.digits))
        for row, test in zip(rows.itertuples(), tested, strict=True):
            if not test:
                results.append((_untested(row, alpha), np.nan, np.nan))
                continue
            p, ratio, close, better = _scatter(row) if row.our_statistic == "std" else _location(row)
            differs = p < level[row.our_statistic]
            if row.our_statistic == "mean":
                verdict = standing(row.low, row.high, row.maximise)
            else:
                verdict = "within" if close else "unclear" if not differs else "better" if better else "worse"
            results.append((("close" if differs else "consistent") if verdict == "within" else verdict, p, ratio))
    table = pd.DataFrame(results, index=rows.index, columns=["verdict", *_SIZES[:2]]).join(rows[_SIZES[2:]])
    return table.astype({"verdict": "str"} | dict.fromkeys(_SIZES, float))


def _location(row: Any) -> tuple[float, float, bool, bool]:
    """Welch's test from summary statistics, against the nearest value that rounds to the printed one."""
    gap = max(0.0, abs(row.ours - row.value) - row.rounding)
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
    return p, row.error_ratio, 1 / CLOSE_FACTOR <= row.error_ratio <= CLOSE_FACTOR, row.ours < row.value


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
    gap = abs(row.ours - row.value) - (0 if statistic.unit in ("rank", "count") else row.rounding)
    if statistic.unit in _ABSOLUTE and (statistic.unit != "value" or row.maximise is True):
        limits = _ABSOLUTE[statistic.unit]
    else:
        least = _LEAST_COUNTS if statistic.unit == "count" else (0, 0)
        limits = max(least[0], _RELATIVE[0] * abs(row.value)), max(least[1], _RELATIVE[1] * abs(row.value))
    if gap <= limits[1] + 1e-12:
        return "consistent" if gap <= limits[0] + 1e-12 else "close"
    higher = statistic.higher_is_better(row.maximise is True)
    return "better" if (row.ours > row.value) == higher else "worse"
