"""Each run's own value of every statistic that is a mean or a median over runs, so that they can be resampled."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from wsnlab.analysis.catalogue import tables_for
from wsnlab.analysis.design import RUN
from wsnlab.analysis.population import shares, traces_in_brief
from wsnlab.analysis.summaries import late_speed_up, log_iteration_time
from wsnlab.studies.vocabulary import CURVE_STATISTICS

_TIMES = ["iterations_to_target", "evaluations_to_target"]


def per_run(load: Callable[[str], pd.DataFrame], statistics: set[str]) -> pd.DataFrame:
    """The runs, with a column for each of these statistics that needs another table."""
    runs, *others = (load(name) for name in tables_for(statistics))
    runs = runs.assign(time_s=runs.seconds, log_iteration_time=log_iteration_time(runs))
    for name, table in zip(tables_for(statistics)[1:], others, strict=True):
        if table.empty:
            continue
        if name == "traces":
            part = traces_in_brief(shares(table), RUN)
        elif name == "curves":
            curves = table[table.axis == "iterations"]  # their values are costs already
            part = late_speed_up(curves.assign(cost=curves.value), RUN) if len(curves) else runs[RUN]
        else:
            aimed = table.target.notna()
            part = table[[*RUN, *CURVE_STATISTICS]].join(table.loc[aimed, _TIMES].fillna(np.inf))
            part["success_rate"] = table.evaluations_to_target.notna().astype(float).where(aimed)
        runs = runs.merge(part, on=RUN, how="left")
    return runs
