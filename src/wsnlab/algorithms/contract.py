"""What every algorithm must do, built in or your own. Each check raises `Breach` in plain words."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.core.driver import Budget, Outcome, drive
from wsnlab.core.struct import Vector

# Unequal ranges, most of them away from the origin.
LOWER = np.array([-3.0, 10.0, -200.0, 0.0, 0.25])
UPPER = np.array([5.0, 11.0, -50.0, 1000.0, 0.2501])


class Breach(Exception):
    """The algorithm breaks the contract."""


def _bowl(x: Vector) -> float:
    return float(np.sum(((x - LOWER[: len(x)]) / (UPPER - LOWER)[: len(x)] - 0.3) ** 2))


def _try(
    algorithm: Algorithm, objective: Callable[[Vector], float], seed: int = 1, size: int = 5, **budget: Any
) -> tuple[Outcome, np.ndarray]:
    """A run's outcome, and the points that the objective saw."""
    seen = []

    def watched(x: Vector) -> float:
        seen.append(x)
        return objective(x)

    parameters = algorithm.resolve({"population": 30} if "population" in algorithm.parameters else {})
    limits = Budget(**(budget or {"evaluations": 1001}))
    outcome = drive(lambda run: algorithm.search(run, **parameters), watched, LOWER[:size], UPPER[:size], limits, seed)
    return outcome, np.array(seen)


def spends_its_evaluations(algorithm: Algorithm) -> None:
    for budget in (5, 1001):
        outcome, seen = _try(algorithm, _bowl, evaluations=budget)
        if not len(seen) == outcome.evaluations == budget:
            raise Breach(f"it made {len(seen)} evaluations of the {budget} that it was given")


def counts_its_iterations(algorithm: Algorithm) -> None:
    for budget in (1, 12):
        outcome, _ = _try(algorithm, _bowl, iterations=budget, evaluations=200_000)
        if outcome.iterations != budget:
            raise Breach(f"it ran {outcome.iterations} iterations of {budget}; loop with `while run.next_iteration():`")


def stays_in_bounds(algorithm: Algorithm) -> None:
    for objective in (_bowl, lambda x: -_bowl(x)):  # the second draws it towards a corner
        _, seen = _try(algorithm, objective, evaluations=3000)
        if not np.all((seen >= LOWER) & (seen <= UPPER)):
            raise Breach("it evaluated a point outside the bounds")


def follows_its_seed(algorithm: Algorithm) -> None:
    first, again, other = (_try(algorithm, _bowl, seed)[1] for seed in (1, 1, 2))
    if not np.array_equal(first, again):
        raise Breach(
            "two runs with the same seed differ. Draw every random number from `run` (run.uniform(), "
            "run.normal(), run.rng), not from np.random or random, and keep no state between runs"
        )
    if np.array_equal(first, other):
        raise Breach("two seeds give the same run. Draw random numbers from `run`, not from a fixed seed")


def survives_odd_objectives(algorithm: Algorithm) -> None:
    objectives: dict[str, Callable[[Vector], float]] = {
        "zero": lambda x: 0.0,
        "constant": lambda x: 7.0,
        "negative": lambda x: _bowl(x) - 100.0,
        "huge": lambda x: 1e250 * _bowl(x),
        "half-NaN": lambda x: math.nan if x[0] > 1 else _bowl(x),
        "all-NaN": lambda x: math.nan,
    }
    for name, objective in objectives.items():
        outcome, seen = _try(algorithm, objective)
        least = min((value for value in map(objective, seen) if not math.isnan(value)), default=math.inf)
        if outcome.evaluations != 1001 or outcome.value != least:
            raise Breach(f"on a {name} objective it stopped after {outcome.evaluations} of 1001 evaluations")


def handles_one_variable(algorithm: Algorithm) -> None:
    if _try(algorithm, _bowl, size=1)[0].evaluations != 1001:
        raise Breach("with one variable it stopped before its budget was spent")


def lets_exceptions_through(algorithm: Algorithm) -> None:
    for error in (LookupError("from the objective"), KeyboardInterrupt()):
        calls = iter(range(1001))

        def failing(x: Vector, error: BaseException = error, calls: Any = calls) -> float:
            if next(calls) == 100:
                raise error
            return _bowl(x)

        try:
            _try(algorithm, failing)
        except BaseException as caught:
            if caught is not error:
                raise
        else:
            raise Breach(f"a {type(error).__name__} in the objective did not reach the caller")


CHECKS = (
    spends_its_evaluations,
    counts_its_iterations,
    stays_in_bounds,
    follows_its_seed,
    survives_odd_objectives,
    handles_one_variable,
    lets_exceptions_through,
)
