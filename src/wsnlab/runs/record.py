"""One run, reduced to what is stored of it."""

from typing import Any

import numpy as np

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.core.driver import Budget, drive
from wsnlab.problems.problem import Problem
from wsnlab.runs.traces import Tracer
from wsnlab.studies.vocabulary import IMPROVEMENTS

CURVE_STEPS = 50


def checkpoints(count: Any) -> Any:
    """Where curves are sampled in runs of `count` iterations or evaluations: at each fiftieth."""
    return np.multiply.outer(count, np.arange(CURVE_STEPS + 1)) // CURVE_STEPS


def record(
    algorithm: Algorithm, parameters: dict[str, Any], problem: Problem, budget: Budget, seed: int, traces: list[str]
) -> dict[str, Any]:
    tracer = Tracer([name for name in traces if name != IMPROVEMENTS], problem.lower, problem.upper)
    outcome = drive(
        lambda run: algorithm.search(run, **parameters),
        problem.objective,
        problem.lower,
        problem.upper,
        budget,
        seed,
        tracer if tracer.series else None,
        variables_per_group=problem.variables_per_group,
        problem_data=problem.data,
    )
    at_evaluations, at_iterations, values = outcome.improvements.T

    def curve(times: Any, count: int) -> Any:
        return values[np.maximum(np.searchsorted(times, checkpoints(count), side="right") - 1, 0)]

    logged = IMPROVEMENTS in traces
    return {
        "seed": seed,
        "value": outcome.value,
        "error": np.nan if problem.optimum is None else outcome.value - problem.optimum,
        "evaluations": outcome.evaluations,
        "iterations": outcome.iterations,
        "seconds": outcome.seconds,
        "x": outcome.x,
        "measures": list(problem.measures(outcome.x).items()),
        "by_iterations": curve(at_iterations, outcome.iterations),
        "by_evaluations": curve(at_evaluations, outcome.evaluations),
        "traces": list(tracer.series.items()),
        "improved_evaluations": at_evaluations.astype(np.int64) if logged else None,
        "improved_iterations": at_iterations.astype(np.int64) if logged else None,
        "improved_values": values.copy() if logged else None,
    }
