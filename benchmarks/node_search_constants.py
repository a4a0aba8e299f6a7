"""Choose the constants of `node-search` on random fields that no study uses. It takes about three minutes.

The constants take turns. Each gets the candidate with the best mean rank, where the runs on one problem with one seed
are ranked against each other. Every model counts alike, and so do the two budgets.
"""

import numpy as np
from random_fields import MODELS, random_problem
from scipy.stats import rankdata

import wsnlab
from wsnlab.algorithms.node_search import NODE_SEARCH

CANDIDATES = {  # the search starts at the middle of each list
    "step": [0.15, 0.25, 0.35, 0.5, 0.7],
    "shrinking": [0.7, 1.0, 1.5, 2.0, 3.0],
    "heat": [0.1, 0.2, 0.4, 0.8, 1.6],
    "jumps": [0.0, 1.0, 2.0, 4.0, 8.0],
}
PROBLEMS_PER_MODEL = 24
RUNS = {1500: 6, 15_000: 2}  # on each problem, by budget


def final_values(problems: list[wsnlab.Problem], evaluations: int, constants: dict[str, float]) -> list[float]:
    return [
        wsnlab.minimize(problem, NODE_SEARCH, evaluations=evaluations, seed=100 * number + run, **constants).fun
        for number, problem in enumerate(problems)
        for run in range(RUNS[evaluations])
    ]


def mean_ranks(problems: list[wsnlab.Problem], trials: list[dict[str, float]]) -> np.ndarray:
    by_budget = [[final_values(problems, evaluations, each) for each in trials] for evaluations in RUNS]
    return np.mean([rankdata(values, axis=0).mean(axis=1) for values in by_budget], axis=0)


if __name__ == "__main__":
    problems = [random_problem(model, number) for model in MODELS for number in range(PROBLEMS_PER_MODEL)]
    chosen = {name: values[len(values) // 2] for name, values in CANDIDATES.items()}
    for name, values in CANDIDATES.items():
        ranks = mean_ranks(problems, [chosen | {name: value} for value in values])
        chosen[name] = values[ranks.argmin()]
        print(f"{name}:", ", ".join(f"{value} ranks {rank:.2f}" for value, rank in zip(values, ranks, strict=True)))
    print("Chosen:", chosen)
