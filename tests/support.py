"""Helpers for the tests of algorithms."""

import numpy as np
from scipy import stats

import wsnlab


def sphere(x):
    return float(np.sum((x - 0.5) ** 2))


def recorded(algorithm, objective=sphere, bounds=((-5, 5),) * 6, **options):
    """Every point that a run evaluates and its value, in order, to check the moves against the equations."""
    points = []

    def watched(x):
        points.append(x)
        return objective(x)

    wsnlab.minimize(watched, algorithm, bounds=bounds, **options)
    return np.array(points), np.array([objective(x) for x in points])


def finals(algorithm, problem, runs=10, **options):
    return np.array([wsnlab.minimize(problem, algorithm, seed=seed + 1, **options).fun for seed in range(runs)])


def assert_agrees(values, reference, reference_runs, rounding=0.0):
    """Our runs fit the mean of an independent prototype, taken to scatter as they do (t-test at 0.001)."""
    spread = np.std(values, ddof=1) * np.sqrt(1 / len(values) + 1 / reference_runs)
    allowed = stats.t.ppf(1 - 0.001 / 2, len(values) - 1) * spread + rounding
    assert abs(np.mean(values) - reference) <= allowed, f"{np.mean(values):.5g} against {reference} ± {allowed:.2g}"
