"""Rough costs, to tell users what they are starting and to ask a cluster for time."""

import math

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.packages.ids import is_packaged
from wsnlab.studies.cells import Cell
from wsnlab.studies.sources import is_own

JOB_START_SECONDS = 0.03  # to hand a local job over and store its file
PYTHON_SECONDS = 30e-6  # a guess for each evaluation by a user's own code, or by another package

# Nanoseconds for each evaluation and more for each variable, fitted to the full run on the machine of docs/speed.md.
_BASE_NANOSECONDS = 120
_NANOSECONDS = {"cec2013": 15, "cec2017": 7.5, "cec2022": 8, "classic": 1, "coverage": 24, "localisation": 12}
_NANOSECONDS["dv-hop"] = 6
_BY_POINTS = 20  # times the cost of plain discs
_OTHER_NANOSECONDS = 20


def evaluations_per_run(algorithm: Algorithm, cell: Cell) -> float:
    budget, method = cell.task.budget, cell.task.method
    if budget.iterations is None:
        return budget.evaluations or 0
    by_iterations = (budget.iterations + 1) * algorithm.cost(method.parameters, cell.dimension)
    return min(by_iterations, budget.evaluations or math.inf)


def seconds_per_evaluation(suite: str, cell: Cell) -> float:
    compiled = 1e-9 * (_BASE_NANOSECONDS + cell.dimension * _NANOSECONDS.get(suite, _OTHER_NANOSECONDS))
    if suite == "coverage" and any(map(cell.task.instance.settings.get, ("blocking", "uncertainty"))):
        compiled *= _BY_POINTS
    return compiled + PYTHON_SECONDS * (any(map(is_own, cell.task.uses)) or is_packaged(cell.task.method.use))
