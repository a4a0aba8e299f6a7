"""Single runs with the points that they found."""

import pandas as pd

from wsnlab.analysis.design import CELL
from wsnlab.render.view import View


def best_runs(view: View) -> pd.DataFrame:
    """The best run of each algorithm on each problem, with its point in the column `x`."""
    runs = view.table("runs")
    return runs.loc[runs.groupby(CELL, sort=False).value.idxmin()].merge(view.table("solutions"))


def first_runs(view: View) -> pd.DataFrame:
    """The runs with seed 1, for problems that differ from seed to seed."""
    runs = view.table("runs")
    return runs[runs.seed == 1].merge(view.table("solutions"))
