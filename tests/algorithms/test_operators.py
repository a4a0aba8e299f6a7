import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import wsnlab
from wsnlab.algorithms.operators.crossover import binomial_crossover
from wsnlab.algorithms.operators.draws import cauchy, fill_levy
from wsnlab.algorithms.operators.picking import roulette
from wsnlab.algorithms.operators.ranking import rank, sort_members
from wsnlab.algorithms.operators.repair import clip, halfway, redraw


@pytest.fixture
def run():
    runs = []
    wsnlab.minimize(
        lambda x: 0.0,
        lambda run: runs.append(run) or run.evaluate(run.lower),
        bounds=[(0, 4)] * 4,
        iterations=1,
    )
    return runs[0]


@settings(deadline=None, derandomize=True)
@given(st.integers(1, 1200), st.integers(1, 2000))
def test_ranking_is_a_stable_sort_with_nan_last(size, levels):
    values = np.random.default_rng(size).integers(0, levels, size).astype(float)
    values[values == 3] = np.nan
    expected, order = np.argsort(values, kind="stable"), np.zeros(size, np.int64)
    rank(values, order)
    assert np.array_equal(order, expected)
    points = np.arange(2.0 * size).reshape(size, 2)
    sort_members(points, values, order, np.zeros(2))
    assert np.array_equal(points[:, 0], 2 * expected)


def test_repairs(run):
    stray = [-1.0, 9.0, np.nan, 3.0]
    clip(run, clipped := np.array(stray))
    halfway(run, halved := np.array(stray), np.full(4, 2.0))
    redraw(run, redrawn := np.array(stray))
    assert clipped.tolist() == [0, 4, 0, 3]
    assert halved.tolist() == [1, 3, 1, 3]
    assert np.all((redrawn > 0) & (redrawn < 4)) and redrawn[3] == 3 and len(set(redrawn)) == 4


def test_roulette_follows_the_weights(run):
    weights = np.array([1.0, 0, 3, 2, 1, 1, 1, 1, 5, 5])
    counts = np.bincount([roulette(run, np.cumsum(weights)) for _ in range(20_000)])
    assert counts[1] == 0
    assert stats.chisquare(counts[weights > 0], 1000 * weights[weights > 0]).pvalue > 0.001


def test_crossover_keeps_its_rate_and_one_coordinate(run):
    for rate, expected in ((0.0, 1), (1.0, 10_001), (0.3, pytest.approx(3000, abs=150))):
        binomial_crossover(run, mutant := np.ones(10_001), np.zeros(10_001), rate)
        assert mutant.sum() == expected


def test_heavy_tailed_draws(run):
    assert stats.kstest([cauchy(run) for _ in range(20_000)], "cauchy").pvalue > 0.001
    fill_levy(run, steps := np.zeros(50_000))
    g, h = np.random.default_rng(0).normal(size=(2, 50_000))
    assert stats.ks_2samp(steps, 0.6966 * g / abs(h) ** (2 / 3)).pvalue > 0.001
