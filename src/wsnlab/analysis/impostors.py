"""Whether agreement tells algorithms apart: each printed mean is also set against every other algorithm's runs."""

import numpy as np
import pandas as pd

from wsnlab.analysis.agreement import interval, standing
from wsnlab.analysis.design import CASE
from wsnlab.analysis.verdicts import OUR_CELL, Coverage, with_context

COLUMNS = ["row", "impostor", "in_line_up", "verdict"]
_SUMMARY = ["runs", "maximise", "std", "mean", "best", "mean_error"]
_PRINTED = ["value", "digits", "printed_std", "printed_best", "printed_runs"]


def impostor_verdicts(
    verdicts: pd.DataFrame, summary: pd.DataFrame, coverage: Coverage, line_ups: list[str]
) -> pd.DataFrame:
    """Return, for each counted `row` of the verdicts and each `impostor`, the verdict that its runs would get.

    An impostor is tried with its runs in the printed mean's own experiment, and with those `in_line_up`, where no
    budget is cut short. A method's own variants and the stand-ins are no impostors. `close` stands for all that agree.
    """
    if verdicts.empty or not verdicts.counted.any():
        return pd.DataFrame(columns=COLUMNS)
    printed = with_context(verdicts, summary[[*CASE, "algorithm"]], coverage)[verdicts.counted]
    printed = printed[[*OUR_CELL, *_PRINTED]].rename(columns={f"our_{key}": key for key in CASE})
    others = summary[~summary.algorithm.isin([*coverage.variants, *coverage.stand_ins])]
    others = others[[*CASE, "algorithm", *_SUMMARY]]
    lined_up = others[others.experiment.isin(line_ups)].drop(columns="experiment")
    lined_up = lined_up.drop_duplicates(["problem", "dimension", "algorithm"])
    printed = printed.reset_index(names="row")
    pools = printed.merge(others).assign(in_line_up=False), printed.merge(lined_up).assign(in_line_up=True)
    rows = pd.concat(pools, ignore_index=True)
    rows = rows[rows.algorithm != rows.our_algorithm].rename(columns={"algorithm": "impostor"})
    with np.errstate(all="ignore"):
        ends = interval(rows.assign(ours=rows["mean"]))
    found = map(standing, ends.low, ends.high, rows.maximise)
    return rows.assign(verdict=["close" if each == "within" else each for each in found])[COLUMNS]
