"""VPPSO, IAGWO, IWOA, HSO, SBO and AOO: the points that they evaluate, against their equations."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, special, stats
from support import assert_agrees, finals, recorded, sphere

import wsnlab
from wsnlab.algorithms.operators.norm import norm
from wsnlab.algorithms.swarm.iwoa import next_prime


def is_uniform(sample, low, high):
    sample = np.ravel(sample)
    inside = low - 1e-3 <= sample.min() and sample.max() <= high + 1e-3
    return inside and stats.kstest(sample, "uniform", (low, high - low)).pvalue > 1e-3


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
def test_means_agree_with_an_independent_prototype(name, f5, f6):
    for function, reference in (("cec2017-f5", f5), ("cec2017-f6", f6)):
        assert_agrees(finals(name, wsnlab.problem(function, dimension=30), iterations=500), reference, 5, 0.5)


@pytest.mark.parametrize(
    ("name", "start", "cost"),
    [("vppso", 15, 30), ("iagwo", 30, 60), ("iwoa", 30, 60), ("sbo", 60, 60), ("aoo", 30, 30), ("hso", 30, 30)],
)
def test_evaluations_per_iteration(name, start, cost):
    assert len(recorded(name, iterations=7)[0]) == start + 7 * cost


@pytest.mark.parametrize("rate", [0.3, 0.7])
def test_vppso_keeps_a_limited_velocity_between_updates(rate):
    points, _ = recorded("vppso", iterations=60, update_rate=rate)
    path = points[15:].reshape(60, 30, 6)[:, :15]
    steps = np.diff(path, axis=0)
    free = np.all(np.abs(path) < 5, axis=2)
    kept = np.isclose(steps[1:], steps[:-1], rtol=0, atol=1e-12).all(axis=2)
    assert np.abs(steps).max() == pytest.approx(1.0)
    assert kept[free[2:] & free[1:-1]].mean() == pytest.approx(1 - rate, abs=0.07)


def test_vppso_samples_its_second_swarm_around_the_best_point():
    points, values = recorded("vppso", iterations=10)
    for t in range(2, 8):
        first = 15 + 30 * (t - 1)
        best, w = points[np.argmin(values[:first])], np.exp(-((2.5 * t / 10) ** 2.5))
        assert is_uniform((points[first + 15 : first + 30] - best) / (w * np.abs(best) ** w), -1, 1)


@pytest.mark.parametrize("theta", [0.5, 2.0])
def test_iagwo_ends_with_a_damped_step_to_the_mean_of_the_three_best_points(theta):
    points, values = recorded("iagwo", iterations=3, v_max=0.5, theta=theta)
    before, flown, f = points[-90:-60], points[-60:-30], values[-60:-30]
    target = points[np.argsort(values[:-30])[:3]].mean(axis=0)
    phi = special.expit(theta * f / f.mean())[:, None]
    assert points[-30:] == pytest.approx(flown + phi * (target - flown))
    assert np.abs(flown - before).max() == pytest.approx(0.5)


def test_iwoa_starts_from_the_good_point_set():
    turns = 2 * np.outer(np.arange(1, 31), np.cos(2 * np.pi * np.arange(1, 7) / 17))
    assert recorded("iwoa", iterations=1)[0][:30] == pytest.approx(-5 + 10 * (turns % 1))
    assert [next_prime(n) for n in (5, 9, 25, 63, 203)] == [5, 11, 29, 67, 211]


def test_iwoa_mutates_three_other_members_with_a_cosine_factor():
    points, values = recorded("iwoa", population=5, iterations=6)
    x, f, crossed = points[:5].copy(), values[:5].copy(), []
    for phase, (trials, scores) in enumerate(zip(points[5:].reshape(-1, 5, 6), values[5:].reshape(-1, 5), strict=True)):
        factor = 0.5 + 0.4 * np.cos(np.pi * (phase // 2) / 6)
        for i in range(5 * (phase % 2)):
            mutants = [np.clip(a + factor * (b - c), -5, 5) for a, b, c in permutations(np.delete(x, i, 0), 3)]
            assert (np.isclose(mutants, trials[i]) | (trials[i] == x[i])).all(axis=1).any()
            crossed.append(trials[i] != x[i])
        x[scores < f], f = trials[scores < f], np.minimum(f, scores)
    assert np.mean(crossed) > 0.8


def test_hso_draws_a_weight_for_each_coordinate():
    points, values = recorded("hso", bounds=[(-1e9, 1e9)] * 300, population=2, iterations=1, alpha=1e-3)
    excess = np.sqrt(np.mean(values[:2] ** 2)) - values[:2]
    for i, other in ((0, 1), (1, 0)):
        pull = 1e-3 * excess[other] / np.abs(excess).sum() * (points[other] - points[i])
        assert is_uniform((points[2 + i] - points[i]) / pull, 0, 1)


def test_hso_mutates_less_and_less():
    points, _ = recorded("hso", lambda x: 0.0, [(-1e6, 1e6)] * 6, population=500, iterations=4)
    for t, steps in enumerate(np.diff(points.reshape(5, 500, 6), axis=0)):
        moved = steps.any(axis=1)
        assert moved.mean() == pytest.approx(0.5 - 0.4 * t / 4, abs=0.06)
        assert steps[moved].std() == pytest.approx(0.3 - 0.2 * t / 4, rel=0.1)


def test_sbo_blends_three_points_and_borrows_by_its_last_outcome():
    points, values = recorded("sbo", bounds=[(-5, 5)] * 8, population=6, iterations=30)
    starts = np.where(values[:6] < values[6:12], np.arange(6), np.arange(6, 12))
    x, elite, failed, blends = points[:6].copy(), starts, np.zeros(6, bool), []
    for first in range(12, len(points), 12):
        best, mentors = points[np.argmin(values[:first])], points[elite]
        for i in range(6):
            at = first + 2 * i
            moved, z, own = points[at], points[at + 1], points[elite[i]]
            blends.append(any(np.linalg.matrix_rank([moved, x[i], best, each], 1e-9) < 4 for each in mentors))
            if failed[i]:
                assert np.all((z == moved) | (z == own))
            else:
                assert np.sum(z != moved) <= 1 and np.isin(z[z != moved], np.add.outer(own, best) / 2).all()
            failed[i] = values[at + 1] >= values[at]
            kept = at if failed[i] else at + 1
            x[i], elite[i] = points[kept], kept if values[kept] < values[elite[i]] else elite[i]
    assert np.mean(blends) > 0.6  # the others were repaired


def test_aoo_drifts_from_the_best_point_itself_or_the_mean_in_turn():
    drifted = []
    for seed in range(1, 6):
        points, values = recorded("aoo", bounds=[(-5, 5)] * 200, iterations=2, seed=seed)
        x, best = points[:30], points[np.argmin(values[:30])]
        for i in range(30):
            base = (best, x[i], x.mean(axis=0))[i % 3]
            inner = np.abs(base) < 4.5
            steps = (points[30 + i] - base)[inner] / (0.5**3 / np.pi * 5)
            drifted.append(np.abs(steps).max() < 1.5 and steps.std() > 0.5 if i % 3 == 2 else is_uniform(steps, -1, 1))
            x[i] = points[30 + i]
    share = np.reshape(drifted, (-1, 3)).mean(axis=0)
    assert share[:2] == pytest.approx(0.5, abs=0.2) and share[2] > 0.05  # clipping hides part of the mean


def test_aoo_ejects_further_with_a_stiffer_awn():
    usual, stiff = (recorded("aoo", sphere, iterations=1, k_max=k)[0] for k in (1.0, 1.5))
    best = min(usual[:30], key=sphere)
    assert np.abs(stiff[30:] - best).sum() > np.abs(usual[30:] - best).sum()


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.floats(-1e300, 1e300).filter(lambda v: v == 0 or abs(v) > 1e-300), min_size=1, max_size=40))
def test_norm_survives_huge_and_tiny_values(values):
    assert norm(np.array(values)) == pytest.approx(linalg.norm(values), rel=1e-12, abs=0)
