"""Run the analyses on results that other programs made."""

import numpy as np
import pandas as pd

from wsnlab.analysis.collection import measures
from wsnlab.analysis.design import Design, Roles
from wsnlab.analysis.fairness import fairness
from wsnlab.analysis.omnibus import friedman, nemenyi
from wsnlab.analysis.rank_sum import wilcoxon
from wsnlab.analysis.ranking import ranks
from wsnlab.analysis.summaries import summary
from wsnlab.studies.vocabulary import ALL_DIMENSIONS

EXPERIMENT = "comparison"


def analyse_imported(
    runs: pd.DataFrame | None, means: pd.DataFrame | None, maximise: bool, alpha: float, reference: str | None
) -> tuple[dict[str, pd.DataFrame], str]:
    """The tables by file name, and the reference: by default, the algorithm with the best mean rank."""
    tidy = _tidy(runs if means is None else means.assign(seed=pd.NA, value=means["mean"], error=np.nan), maximise)
    names = list(tidy.algorithm.unique())

    def design(name: str) -> Design:
        return Design(alpha, {EXPERIMENT: Roles(name)}, all_pairs=True)

    cells = summary(tidy, design(names[0]))
    single_runs = bool(cells.runs.max() > 1)
    if runs is None:  # each row was a mean, and says nothing of single runs
        cells = cells.assign(best=np.nan, worst=np.nan, median=np.nan, std=tidy["std"].to_numpy())
    ranked = ranks(cells, design(names[0]))
    reference = reference or ranked.groupby("algorithm", sort=False).rank_of_mean.mean().idxmin()
    chosen = design(reference)
    stats = {"summary": cells, "ranks": ranked, "friedman": friedman(ranked, chosen)}
    stats |= {"wilcoxon": wilcoxon(tidy, chosen)} if single_runs else {}
    stats["measures"] = measures(**{"wilcoxon": pd.DataFrame()} | stats, design=chosen)
    stats["nemenyi"] = nemenyi(ranked, chosen)
    return {
        "runs": tidy,
        "fairness": fairness(tidy),
        **{f"stats/{name}": table for name, table in stats.items()},
    }, reference


def _tidy(rows: pd.DataFrame, maximise: bool) -> pd.DataFrame:
    """Give every row the columns of the workflow's own runs."""
    tidy = rows.reset_index(drop=True).assign(experiment=EXPERIMENT, reported=lambda frame: frame.value)
    tidy["dimension"] = tidy.dimension.fillna(ALL_DIMENSIONS).astype(int)
    tidy["maximise"], tidy["quantity"] = maximise, "value"
    if "reported" in rows and rows.reported.notna().all() and not maximise:  # all are our own, coverage too
        tidy[["reported", "maximise", "quantity"]] = rows[["reported", "maximise", "quantity"]].reset_index(drop=True)
    elif tidy.error.notna().all() and not maximise:
        tidy["reported"], tidy["quantity"] = tidy.error, "error"
    first = ["experiment", "algorithm", "problem", "dimension", "seed", "value", "error"]
    return tidy[[*first, *(name for name in tidy if name not in first)]].astype({"maximise": bool})
