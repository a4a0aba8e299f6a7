"""Whole runs, against the means of prototypes that were written apart from this code."""

import numpy as np
import pytest
from support import assert_agrees, finals

import wsnlab

# Mean errors on CEC2017 at D = 10, from Table A5 of Cai and Zhang, Biomimetics 10 (2025) 260.
FUNCTIONS = (1, 3, 5, 10, 12, 15)
PUBLISHED = {
    "ae": (5.9157e6, 4638.9, 37.32, 1671, 9.8024e5, 1718.2),
    "rime": (5.5611e5, 70.82, 19, 558.8, 1.2757e6, 2734.9),
    "qio": (3.1519e5, 962.3, 27.94, 1450.7, 2.7459e5, 16.1),
    "mtvsca": (1.65e8, 4849.3, 44.82, 1558.1, 6.7403e6, 429.3),
    "mrfo": (3.1503e5, 167.12, 25.38, 1055.5, 1.8402e5, 1045.8),
    "eosma": (5.0133e6, 2094.8, 27.3, 1306.9, 6.5751e5, 796.1),
}


@pytest.mark.parametrize(
    "name, function, reference, runs",
    [("hho", 3, 23170, 8), ("dbo", 3, 55800, 3), ("hoa", 1, 4.1e10, 4), ("bto", 1, 6.4e10, 4), ("ivy", 3, 38300, 8)],
)
def test_means_after_2000_iterations(name, function, reference, runs):
    problem = wsnlab.problem(f"cec2017-f{function}", dimension=30)
    assert_agrees(finals(name, problem, iterations=2000), reference, runs)


@pytest.mark.parametrize(
    ("name", "f5", "f6"),
    [
        ("vppso", 726, 642),
        ("iagwo", 617, 614),
        ("iwoa", 770, 646),
        ("sbo", 639, 611),
        ("aoo", 622, 633),
        ("hso", 701, 653),
    ],
)
def test_means_after_500_iterations(name, f5, f6):
    for function, reference in (("cec2017-f5", f5), ("cec2017-f6", f6)):
        assert_agrees(finals(name, wsnlab.problem(function, dimension=30), iterations=500), reference, 5, 0.5)


@pytest.mark.parametrize(
    ("name", "evaluations", "gap"),
    [
        ("rime", 10_000, 0.23),
        ("qio", 10_000, 0.12),
        ("mrfo", 10_000, 0.09),
        ("ae", 10_000, 0.89),
        ("ae", 5_000, 0.10),
        ("eosma", 10_000, 0.64),
        ("eosma", 5_000, 0.17),
        ("mtvsca", 10_000, 0.80),
        ("mtvsca", 5_000, 0.10),
    ],
)
def test_the_distance_to_the_published_errors(name, evaluations, gap):
    problems = [wsnlab.problem(f"cec2017-f{k}", dimension=10) for k in FUNCTIONS]
    errors = [finals(name, p, population=140, evaluations=evaluations).mean() - p.optimum for p in problems]
    assert np.abs(np.log10(np.divide(errors, PUBLISHED[name]))).mean() == pytest.approx(gap, abs=0.15)


@pytest.mark.parametrize(
    ("name", "problem", "options", "error", "runs"),
    [
        ("de", "cec2013-f14", {"iterations": 1000}, 5040, 10),
        ("acmde", "cec2013-f14", {"iterations": 1000}, 3140, 10),
        ("jade", "cec2013-f14", {"iterations": 1000}, 64, 5),
        ("madde", "cec2017-f6", {"evaluations": 15_000, "population": 30, "shrink": False}, 10, 5),
    ],
)
def test_errors_of_differential_evolutions(name, problem, options, error, runs):
    problem = wsnlab.problem(problem, dimension=30)
    assert_agrees(finals(name, problem, **options) - problem.optimum, error, runs)


@pytest.mark.parametrize(
    ("name", "percent"),
    [("cs", 77.59), ("ics-ms", 85.31), ("ecs", 81.96), ("macs", 76.88), ("csde", 74.58), ("ga", 79.34), ("aco", 63.60)],
)
def test_coverage(name, percent):
    field = wsnlab.problem("coverage", nodes=20, width=100, height=100, radius=12)
    assert_agrees(100 * (1 - finals(name, field, runs=8, iterations=200)), percent, reference_runs=10)
