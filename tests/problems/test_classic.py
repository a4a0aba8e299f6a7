import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import cos, e, exp, pi, sin, sqrt
from scipy import optimize, stats

import wsnlab


def bohachevsky(x):
    a, b = x[:-1], x[1:]
    return np.sum(a**2 + 2 * b**2 - 0.3 * cos(3 * pi * a) - 0.4 * cos(4 * pi * b) + 0.7)


# id: the formula in NumPy, the box and the minimiser
REFERENCE = {
    "sphere": (lambda x: np.sum(x**2), 5.12, 0),
    "step": (lambda x: np.sum((x + 0.5) ** 2), 100, -0.5),
    "schwefel-2.22": (lambda x: np.sum(abs(x)) + np.prod(abs(x)), 100, 0),
    "rosenbrock": (optimize.rosen, 30, 1),
    "ackley": (lambda x: (20 - 20 * exp(-0.2 * sqrt(np.mean(x**2)))) + (e - exp(np.mean(cos(2 * pi * x)))), 32, 0),
    "griewank": (lambda x: np.sum(x**2) / 4000 - np.prod(cos(x / sqrt(np.arange(1, x.size + 1)))) + 1, 600, 0),
    "rastrigin": (lambda x: np.sum(x**2 - 10 * cos(2 * pi * x) + 10), 600, 0),
    "bohachevsky": (bohachevsky, 100, 0),
    "beale": (lambda x: np.sum(([1.5, 2.25, 2.625] - x[0] + x[0] * x[1] ** np.arange(1, 4)) ** 2), 4.5, (3, 0.5)),
    "schaffer-n2": (lambda x: 0.5 + (sin(x[0] ** 2 - x[1] ** 2) ** 2 - 0.5) / (1 + 0.001 * (x @ x)) ** 2, 100, 0),
}


def build(name, dimension, **others):
    return wsnlab.problem(name, dimension=2 if name in ("beale", "schaffer-n2") else dimension, **others)


def target(problem):
    return problem.objective[1].target


@pytest.mark.parametrize("name", REFERENCE)
@settings(derandomize=True, deadline=None, max_examples=25)
@given(dimension=st.integers(2, 50), shift=st.integers(0, 3), scale=st.sampled_from([1, 1e-2, 1e-4]))
def test_matches_the_formula(name, dimension, shift, scale):
    formula, limit, minimiser = REFERENCE[name]
    problem = build(name, dimension, shift=shift)
    assert set(problem.upper) == set(-problem.lower) == {limit}
    best = target(problem) if shift else np.zeros(problem.dimension) + minimiser
    assert problem(best) == problem.optimum == 0
    away = scale * np.random.default_rng(dimension).uniform(problem.lower, problem.upper, (5, problem.dimension))
    assert problem(best + away) == pytest.approx([formula(z + minimiser) for z in away], rel=1e-9, abs=1e-13)


@pytest.mark.parametrize("name", ["ackley", "griewank", "rastrigin", "bohachevsky", "schaffer-n2"])
def test_no_floor_and_no_dip_near_the_optimum(name):
    problem = build(name, 30)
    sizes = 10.0 ** -np.arange(5, 320, 0.5)
    points = sizes[:, None] * np.random.default_rng(1).uniform(-1, 1, (len(sizes), problem.dimension))
    values = problem(points)
    assert values == pytest.approx([REFERENCE[name][0](x) for x in points], rel=1e-3, abs=8e-15)
    assert values.min() == 0
    assert not values[sizes < 1e-17].any()


def test_tiny_values_are_kept():
    assert build("sphere", 30)(np.full(30, 2.0**-535)) == 30 * 2.0**-1070
    assert build("schwefel-2.22", 30)(np.full(30, 2.0**-1000)) == 30 * 2.0**-1000


def test_shift_is_uniform_in_the_central_part_and_unknown_to_a_run_with_that_seed():
    first, again, second = (target(build("rosenbrock", 2000, shift=shift)) for shift in (1, 1, 2))
    assert np.array_equal(first, again)
    assert abs(first).max() <= 24
    assert stats.kstest(first, stats.uniform(-24, 48).cdf).pvalue > 0.001
    for other in (second, np.random.default_rng(1).random(2000)):
        assert abs(np.corrcoef(first, other)[0, 1]) < 0.1


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("beale", {"dimension": 30}, "the nearest is 2"),
        ("rosenbrock", {"dimension": 1}, "dimension must be at least 2"),
        ("sphere", {"dimension": 3, "shift": -1}, "shift must be at least 0"),
    ],
)
def test_bad_settings_are_explained(name, given, message):
    with pytest.raises(wsnlab.InputError, match=message):
        wsnlab.problem(name, **given)


def test_another_box():
    problem = wsnlab.problem("griewank", dimension=3, limit=5.12)
    assert problem.lower.tolist() == [-5.12] * 3 and problem.upper.tolist() == [5.12] * 3
    with pytest.raises(wsnlab.InputError, match="leaves out the minimum"):
        wsnlab.problem("beale", limit=2)


@pytest.mark.parametrize("name", ["rosenbrock", "bohachevsky"])
def test_the_two_variable_formula_ignores_the_other_variables(name):
    x = np.random.default_rng(1).uniform(-2, 2, 30)
    assert wsnlab.problem(name, dimension=30, first_pair_only=True)(x) == wsnlab.problem(name, dimension=2)(x[:2])
