import itertools

import numpy as np
import pytest
from moves import LIMIT, bowl, fit, iterations_of, unclipped, within
from scipy import stats

import wsnlab
from wsnlab.algorithms.operators.walks import WALK_ROOM, fill_walk_levels
from wsnlab.algorithms.swarm.alo import shrink_ratio


def walk_levels(steps, time, count):
    out = np.zeros(count)

    def search(run):
        fill_walk_levels(run, steps, time, np.zeros(WALK_ROOM, np.int64), out)
        run.evaluate([0.0])

    wsnlab.minimize(bowl, search, bounds=[(0, 1)], iterations=1)
    return out


def plain_levels(steps, time):
    walks = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1)
    return (walks[:, time] - walks.min(axis=1)) / np.ptp(walks, axis=1)


@pytest.mark.parametrize("steps, time", [(2, 1), (5, 0), (11, 3), (12, 8)])
def test_short_walks_match_a_list_of_all_of_them(steps, time):
    levels, ways = np.unique(plain_levels(list(itertools.product((-1, 1), repeat=steps)), time), return_counts=True)
    seen, counts = np.unique(walk_levels(steps, time, 200_000), return_counts=True)
    assert np.array_equal(seen, levels)
    assert stats.chisquare(counts, ways / ways.sum() * 200_000).pvalue > 0.001


@pytest.mark.parametrize("time", [1, 243, 999])
def test_long_walks_match_plain_ones_and_are_independent(time):
    levels = walk_levels(1000, time, 50_000)
    plain = plain_levels(np.random.default_rng(1).choice(np.int8([-1, 1]), (4000, 1000)), time)
    assert stats.ks_2samp(levels, plain).pvalue > 0.001
    assert all(abs(np.corrcoef(levels[lag:], levels[:-lag])[0, 1]) < 0.02 for lag in (1, 8, 64, 256, 1024))


def test_alo_shrinks_its_traps_in_steps():
    ratios = [shrink_ratio(share) for share in (0.1, 0.5, 0.6, 0.8, 0.95, 1.0)]
    assert ratios == pytest.approx([1, 51, 601, 8001, 95_001, 1_000_001])


def test_alo_walks_round_the_elite_when_values_are_negative():
    _, history = iterations_of("alo", 20, lambda x: bowl(x) - 1e6, population=200)
    assert len(history[0][3]) == 0
    for t, (_, _, elite, ants) in list(enumerate(history, 1))[2:]:
        offsets = (ants - elite) * shrink_ratio(t / 20) / LIMIT
        assert np.abs(offsets).max() <= 1 + 1e-6
        # A trap whose two signs differ is a single point, so a quarter of the ants move along the diagonal.
        assert np.mean(np.ptp(offsets, axis=1) < 1e-6) == pytest.approx(0.25, abs=0.11)


def test_alo_pools_ants_against_the_starting_values():
    start, history = iterations_of("alo", 30, population=10)
    stale = sorted(map(bowl, start))
    for (antlions, _, _, ants), (following, _, elite, _) in itertools.pairwise(history[1:]):
        order = np.argsort([*stale, *map(bowl, ants)], kind="stable")[:10]
        assert np.array_equal(following, [elite, *np.vstack([antlions, ants])[order[1:]]])


def test_alo_picks_antlions_by_their_inverse_values():
    values = iter([1.0, 3.0, *[1e9] * 4000])
    points = []

    def objective(x):
        points.append(x)
        return next(values)

    wsnlab.minimize(objective, "alo", bounds=[(-LIMIT, LIMIT)] * 4, population=2, iterations=1000)
    round_the_elite = np.abs(np.array(points[1200:]) - points[0]).max(axis=1) < 1
    assert round_the_elite.mean() == pytest.approx(0.75, abs=0.05)


def test_mfo_spirals_round_ever_fewer_flames_that_lag_one_iteration():
    _, history = iterations_of("mfo", 8, population=20, dimension=30)
    flames, rng = sorted(history[0][0], key=bowl), np.random.default_rng(1)
    for t, (x, _, _, moved) in enumerate(history[:-1], 1):
        if t > 1:
            flames = sorted([*history[t - 2][0], *flames], key=bowl)[:20]
        centres = np.array(flames)[np.minimum(np.arange(20), int(20 - t * 19 / 8 + 0.5) - 1)]
        distance = abs(np.array(flames) - x)
        roomy = (distance > 0) & (abs(centres) + np.e * distance < LIMIT)
        s = rng.uniform(-1 - t / 8, 1, 20_000)
        spiral = (moved - centres)[roomy] / distance[roomy]
        assert stats.ks_2samp(spiral, np.exp(s) * np.cos(2 * np.pi * s)).pvalue > 0.001
        assert np.array_equal(moved[distance == 0], centres[distance == 0])


def test_kha_follows_food_and_own_bests_with_inertia():
    """Without the induced motion, only the crossover is random."""
    start, history = iterations_of("kha", 8, population=10, induced_speed=0)
    own, motion, food, copied = start.copy(), np.zeros_like(start), None, []
    for t, (x, f, _, (centre, *moved)) in enumerate(history, 1):
        assert np.allclose(centre, np.average(x, weights=1 / f, axis=0))
        food = centre if food is None else min(centre, food, key=bowl)
        spread = f.max() - min(map(bowl, own))
        for i, y in enumerate(moved):
            motion[i] *= 0.1 + 0.8 * (1 - t / 8)
            for target, weight in ((food, 2 * (1 - t / 8)), (own[i], 1)):
                if bowl(target) < f[i]:
                    gap = target - x[i]
                    motion[i] += 0.02 * weight * (f[i] - bowl(target)) / spread * gap / np.linalg.norm(gap)
            source = y - LIMIT * motion[i]
            kept = np.isclose(source, x[i])
            assert any(np.all(kept | np.isclose(source, other) | (abs(other) > 97)) for other in x)
            copied.append(1 - kept.mean())
            x[i], own[i] = y, min(own[i], y, key=bowl)
    assert 0.05 < np.mean(copied) < 0.2


def test_kha_is_drawn_to_the_best_krill():
    x, f, g, (_, *moved) = iterations_of("kha", 2, foraging_speed=0)[1][0]
    worst = f.argmax()  # it keeps all its coordinates, and feels the full pull
    gap = g - x[worst]
    assert 1 < fit(moved[worst], x[worst], 0.02 * LIMIT * gap / np.linalg.norm(gap))[0] < 1.5


def test_cso_moves_roosters_hens_and_chicks():
    def gentle(x):
        return bowl(x) / 1e5

    _, history = iterations_of("cso", 11, gentle, dimension=150)
    for p, f, _, trials in history[0], history[10]:  # the two regroupings
        p, f, roosters = p[f.argsort()], np.sort(f), []
        small = abs(p[0]) < 30
        assert 0.7 < np.std(trials[0, small] / p[0, small]) < 1.3
        for i in range(6, 34):
            for r, k in itertools.product(range(6), range(i + 1)):
                a, b = np.exp((f[i] - f[r]) / f[i]) * (p[r] - p[i]), np.exp(f[k] - f[i]) * (p[k] - p[i])
                if k != r and within(trials[i], p[i], p[i] + a, p[i] + b, p[i] + a + b):
                    roosters.append(r)
                    break
        assert len(roosters) == 28
        for i in range(34, 40):
            factors = [fit(trials[i], p[i], mother - p[i]) for mother in p[6:34]]
            assert unclipped(trials[i]).all() and any(c is not None and 0.5 <= c[0] <= 0.9 for c in factors)
    p, _, _, trials = history[4]
    assert np.array_equal(history[5][0], [min(pair, key=gentle) for pair in zip(p, trials, strict=True)])
