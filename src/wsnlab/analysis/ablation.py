"""What each switch of an algorithm contributes."""

import numpy as np
import pandas as pd

from wsnlab.analysis.design import CELL, SOLVED, Design, groups


def success(targets: pd.DataFrame) -> pd.DataFrame:
    """For each cell: how often runs reach the target, and the expected running time (ERT) to get there.

    `ert_successful` and `ert_iterations` average the successful runs only, and are the budget where there are
    none. The usual `ert` charges all evaluations to the successes, so it is infinite where there are none.
    """
    aimed = targets[targets.target.notna()]
    cells = aimed.assign(
        reached=aimed.evaluations_to_target.notna(),
        spent=aimed.evaluations_to_target.fillna(aimed.evaluations),
        needed_evaluations=aimed.evaluations_to_target.fillna(np.inf),
        needed_iterations=aimed.iterations_to_target.fillna(np.inf),
    ).groupby(CELL, sort=False)
    iterations = cells.iterations.max()
    columns = {
        "success_rate": cells.reached.mean(),
        "ert_successful": cells.evaluations_to_target.mean().round().fillna(cells.evaluations.max()),
        "ert_iterations": cells.iterations_to_target.mean().round().fillna(iterations).where(iterations > 0),
        "ert": cells.spent.sum() / cells.reached.sum(),
        "evaluations_to_target": cells.needed_evaluations.median(),
        "iterations_to_target": cells.needed_iterations.median(),
        "mean_curve_to_target": cells.mean_curve_to_target.first().fillna(np.inf),
    }
    return pd.DataFrame(columns).reset_index()


def effects(summary: pd.DataFrame, targets: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Main effects: with a switch minus without it, averaged over its pairs and all problems."""
    rows = []
    cells = summary.merge(success(targets)) if len(targets) else summary[:0]
    for scope, group in groups(cells, ["experiment", "dimension"]):
        responses = group.set_index(["algorithm", "problem"]).sort_index()
        responses["log_error"] = np.log10(responses.median_error.clip(lower=SOLVED))
        final = "log_error" if responses.log_error.notna().all() else "median"
        for switch, pairs in design.roles[scope["experiment"]].effects.items():
            for response in (final, "ert_iterations", "success_rate"):
                differences = [responses[response][on] - responses[response][off] for on, off in pairs]
                rows.append((*scope.values(), switch, response, pd.concat(differences).mean()))
    return pd.DataFrame(rows, columns=["experiment", "dimension", "switch", "response", "effect"])
