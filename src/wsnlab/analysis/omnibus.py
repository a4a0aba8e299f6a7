"""Tests over the problems: Friedman's of all algorithms, and Nemenyi's and Wilcoxon's of pairs."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.design import Design, scopes


def _blocks(ranks: pd.DataFrame) -> pd.DataFrame:
    """A row for each problem and dimension, and a column for each algorithm of the line-up."""
    line_up = ranks[~ranks.beside]
    return line_up.pivot_table("rank_of_mean", ["problem", "dimension"], "algorithm", sort=False)


def friedman(ranks: pd.DataFrame, design: Design) -> pd.DataFrame:
    parts = []
    for scope, rows in scopes(ranks):
        table = rows.groupby("algorithm", sort=False).agg(
            mean_rank=("rank_of_mean", "mean"),
            mean_rank_of_best=("rank_of_best", "mean"),
            mean_rank_of_median=("rank_of_median", "mean"),
            beside=("beside", "first"),
        )
        line_up = table.mean_rank[~table.beside]
        rivals = line_up.drop(design.roles[scope["experiment"]].reference)
        table["place"] = [
            1 + ((rivals if row.beside else line_up) < row.mean_rank - 1e-9).sum() for row in table.itertuples()
        ]
        blocks = _blocks(rows)
        n, k = blocks.shape
        size = critical_difference(design.alpha, k, n)
        table["problems"], table["p_value"], table["critical_difference"] = n, _friedman_p(blocks), size
        table["separation"] = (rivals - line_up[design.roles[scope["experiment"]].reference]) / size
        parts.append(pd.DataFrame(scope, index=table.index).join(table).reset_index())
    return pd.concat(parts, ignore_index=True)


@cache
def critical_difference(alpha: float, algorithms: int, problems: int) -> float:
    """The least difference of two mean ranks that Nemenyi's test finds significant."""
    if algorithms < 2:
        return np.nan
    return stats.studentized_range.isf(alpha, algorithms, np.inf) * np.sqrt(
        algorithms * (algorithms + 1) / (12 * problems)
    )


def signed_ranks(cells: pd.DataFrame) -> pd.DataFrame:
    """Wilcoxon's signed-rank test of the reference's `gain` over each other algorithm. Equal means are left out."""
    rows = {}
    for name, gains in cells.dropna(subset="gain").groupby("algorithm").gain:
        if len(gains) > 1:
            gains = gains[gains != 0]
            ranks = gains.abs().rank()
            p = stats.wilcoxon(np.sign(gains) * ranks).pvalue if len(gains) else 1.0
            rows[name] = p, ranks[gains > 0].sum(), ranks[gains < 0].sum()
    columns = ["signed_rank_p", "signed_rank_plus", "signed_rank_minus"]
    return pd.DataFrame(list(rows.values()), list(rows), columns, dtype=float)


def _friedman_p(blocks: pd.DataFrame) -> float:
    if len(blocks) < 2 or len(blocks.columns) < 3:
        return np.nan
    if (blocks.nunique(axis=1) == 1).all():  # everything is tied
        return 1.0
    return stats.friedmanchisquare(*blocks.to_numpy().T).pvalue


def nemenyi(ranks: pd.DataFrame, design: Design) -> pd.DataFrame:
    import scikit_posthocs  # slow to import, and Friedman's test does without it

    rows = []
    for scope, group in scopes(ranks):
        blocks = _blocks(group)
        if len(blocks.columns) > 1:
            p = scikit_posthocs.posthoc_nemenyi_friedman(blocks.to_numpy()).to_numpy()
            names = list(enumerate(blocks.columns))
            rows += [(*scope.values(), one, other, p[i, k]) for i, one in names for k, other in names if i != k]
    table = pd.DataFrame(rows, columns=["experiment", "dimension", "algorithm", "rival", "p_value"])
    return table.assign(significant=table.p_value < design.alpha)
