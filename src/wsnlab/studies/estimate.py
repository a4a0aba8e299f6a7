"""Rough costs, to tell users what they are starting and to ask a cluster for time."""

import math

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.studies.cells import Cell
from wsnlab.studies.sources import is_own

JOB_START_SECONDS = 1.0
PYTHON_SECONDS = 30e-6  # a guess for each evaluation by a user's own code

# Nanoseconds per evaluation and variable, with a typical algorithm's overhead, on the machine of docs/speed.md.
_NANOSECONDS = {"cec2013": 35, "cec2017": 12, "cec2022": 14, "classic": 5, "coverage": 15, "localisation": 12}
_OTHER_NANOSECONDS = 20


def evaluations_per_run(algorithm: Algorithm, cell: Cell) -> float:
    budget, method = cell.task.budget, cell.task.method
    if budget.iterations is None:
        return budget.evaluations or 0
    by_iterations = (budget.iterations + 1) * algorithm.cost(method.parameters, cell.dimension)
    return min(by_iterations, budget.evaluations or math.inf)


def seconds_per_evaluation(suite: str, cell: Cell) -> float:
    compiled = 1e-9 * cell.dimension * _NANOSECONDS.get(suite, _OTHER_NANOSECONDS)
    return compiled + PYTHON_SECONDS * (is_own(cell.task.method.use) or is_own(cell.task.instance.use))


def duration(seconds: float) -> str:
    if seconds < 90:
        return "a minute"
    return f"{seconds / 60:.0f} minutes" if seconds < 5400 else f"{seconds / 3600:.1f} hours"
