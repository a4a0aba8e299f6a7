"""Rank the line-up on each problem."""

import numpy as np
import pandas as pd

from wsnlab.analysis.design import CASE, CELL, SOLVED, Design, cost, groups


def ranks(summary: pd.DataFrame, design: Design) -> pd.DataFrame:
    """`rank` gives ties their lowest place, as tables do; the others give them the average, as Friedman does.

    An algorithm beside the line-up is ranked as if it had taken the place of the reference.
    """
    parts = []
    for keys, rows in groups(summary, ["experiment"]):
        roles = design.roles[keys["experiment"]]
        beside = rows.algorithm.isin(roles.beside)
        parts.append(_ranked(rows[~beside]).assign(beside=False))
        for name in roles.beside:
            swapped = _ranked(rows[(rows.algorithm == name) | ~(beside | (rows.algorithm == roles.reference))])
            parts.append(swapped[swapped.algorithm == name].assign(beside=True))
    return pd.concat(parts).sort_index()


def _ranked(rows: pd.DataFrame) -> pd.DataFrame:
    table, case = rows[CELL].copy(), [rows[key] for key in CASE]
    for statistic in ("mean", "best", "median"):
        table[f"rank_of_{statistic}"] = cost(rows, statistic).groupby(case).rank()
    table["rank"] = cost(rows, "mean").groupby(case).rank(method="min")
    table["lowest_rank_of_best"] = cost(rows, "best").groupby(case).rank(method="min")
    table["lowest_rank_of_median"] = cost(rows, "median").groupby(case).rank(method="min")
    # From 0 for the worst mean to 1 for the best, on a logarithmic scale of errors where they are known.
    level = np.log10(rows.mean_error.clip(lower=SOLVED)).fillna(cost(rows, "mean"))
    low, high = level.groupby(case).transform("min"), level.groupby(case).transform("max")
    table["score"] = ((high - level) / (high - low)).where(high > low, 1.0)
    return table
