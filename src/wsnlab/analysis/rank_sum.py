"""Wilcoxon's rank-sum test of one algorithm against each rival, problem by problem."""

import gc

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.multitest import multipletests

from wsnlab.analysis.design import CASE, CELL, Design, cost, groups


def wilcoxon(runs: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Outcomes are those of `algorithm`. Holm's family is its rivals in the line-up on one problem."""
    rows = []
    for case, group in groups(runs.assign(cost=cost(runs, "reported")), CASE):
        roles = design.roles[case["experiment"]]
        samples = {name: values.to_numpy() for name, values in group.groupby("algorithm", sort=False).cost}
        for name in samples if design.all_pairs else [roles.reference]:
            tests = {rival: _test(samples[name], other) for rival, other in samples.items() if rival != name}
            family = {rival: test["p_value"] for rival, test in tests.items() if rival not in roles.beside}
            adjusted = dict(zip(family, _holm(list(family.values())), strict=True)) if family else {}
            for rival, test in tests.items():
                rows.append({**case, "algorithm": name, "rival": rival, **test})
                rows[-1]["p_holm"] = adjusted.get(rival, test["p_value"])
    table = pd.DataFrame(rows, columns=[*CELL, "rival", "p_value", "p_holm", "p_one_sided", "superiority"])
    for outcome, p in (("outcome", table.p_value), ("outcome_holm", table.p_holm)):
        table[outcome] = np.where(p < design.alpha, np.where(table.superiority > 0.5, "win", "loss"), "tie")
    return table


def _holm(p_values: list[float]) -> np.ndarray:
    gc.freeze()  # statsmodels collects garbage at each call, which would take most of the time
    try:
        return multipletests(p_values, method="holm")[1]
    finally:
        gc.unfreeze()


def _test(own: np.ndarray, other: np.ndarray) -> dict[str, float]:
    # The normal approximation with tie and continuity corrections: MATLAB's test, which most papers use.
    test = stats.mannwhitneyu(other, own, method="asymptotic")
    return {
        "p_value": 1.0 if np.isnan(test.pvalue) else test.pvalue,  # every value is tied
        "p_one_sided": stats.ranksums(own, other, alternative="less").pvalue,  # with neither correction
        "superiority": test.statistic / (len(own) * len(other)),  # the chance that a run beats the rival's
    }
