"""How far our means are from printed ones, with an interval for the sampling noise on both sides."""

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.design import SOLVED

CLOSE_FACTOR, CLOSE_COVERAGE = 2.0, 0.01
TAIL = 0.05  # left out at each end of a 90% interval


def rounding(value: pd.Series, digits: pd.Series) -> pd.Series:
    """Half a unit in the last printed digit."""
    size = value.abs().astype(float)
    return (0.5 * 10.0 ** (np.floor(np.log10(size.where(size > 0))) - digits.astype(float) + 1)).fillna(0.0)


def errors(rows: pd.DataFrame) -> pd.DataFrame:
    """`ours` and the printed `value` as distances from the optimum, or from full coverage.

    Neither is taken to be less than `floor`: what counts as solved, or what the printed digits could show.
    """
    optimum = (rows["mean"] - rows.mean_error).fillna(0.0)
    optimum = optimum.mask(rows["mean"].abs() > 1e15, 0.0)  # lost to rounding, and of no account
    optimum = optimum.mask(rows.maximise.astype(bool), 1.0)
    floor = rounding(rows.value, rows.digits).where(optimum.abs() > SOLVED, 0.0).clip(lower=SOLVED)
    ours, printed = (np.maximum((rows[name] - optimum).abs(), floor) for name in ("ours", "value"))
    return pd.DataFrame({"optimum": optimum, "floor": floor, "our_error": ours, "printed_error": printed})


def interval(rows: pd.DataFrame) -> pd.DataFrame:
    """`low` and `high` bound our mean error over the printed one or, for coverage, our mean less the printed one."""
    error = errors(rows)
    theirs = rows.printed_std.fillna(rows["std"] / error.our_error * error.printed_error)  # else as scattered as ours
    last_digit = rounding(rows.value, rows.digits).where(error.printed_error > error.floor, 0.0)
    our_margin = _margin(rows["std"], rows.runs)
    their_margin = np.hypot(_margin(theirs, rows.printed_runs), last_digit)

    def reach(mean: pd.Series, margin: pd.Series, best: pd.Series) -> tuple[pd.Series, pd.Series]:
        """Down and up, in logarithms. A mean that one huge run makes may really be as low as the best run."""
        least = np.fmax((best - error.optimum).abs(), error.floor)
        return np.log(mean / np.clip(mean - margin, np.minimum(least, mean), None)), np.minimum(margin / mean, 50)

    our_down, our_up = reach(error.our_error, our_margin, rows.best)
    their_down, their_up = reach(error.printed_error, their_margin, rows.printed_best)
    ratio = error.our_error / error.printed_error
    low, high = ratio / np.exp(np.hypot(our_down, their_up)), ratio * np.exp(np.hypot(our_up, their_down))

    coverage, gap = rows.maximise.astype(bool), rows.ours - rows.value
    margin = np.hypot(
        our_margin, np.hypot(_margin(rows.printed_std.fillna(rows["std"]), rows.printed_runs), last_digit)
    )
    return pd.DataFrame({"low": low.mask(coverage, gap - margin), "high": high.mask(coverage, gap + margin)})


def _margin(std: pd.Series, runs: pd.Series) -> pd.Series:
    runs = runs.astype(float)
    return stats.t.isf(TAIL, runs - 1) * std / np.sqrt(runs)


def standing(low: float, high: float, coverage: bool) -> str:
    """Where an interval lies: `within` the margin of agreement, wholly on one side of it, or across its edge."""
    least, most = (-CLOSE_COVERAGE, CLOSE_COVERAGE) if coverage else (1 / CLOSE_FACTOR, CLOSE_FACTOR)
    if least <= low and high <= most:
        return "within"
    if high < least or low > most:
        return "better" if (low > most) == coverage else "worse"
    return "unclear"
