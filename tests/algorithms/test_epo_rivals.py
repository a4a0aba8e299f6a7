from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from moves import LIMIT, bowl, fit, iterations_of, unclipped, within
from scipy import stats
from support import assert_agrees, finals, sphere

import wsnlab
from wsnlab.algorithms.swarm.smo import fill_depths, form_flocks

N = 30


def test_smo_forms_flocks_as_worked_by_hand():
    f = np.array([9.0, 1, 7, 3, 100, 5, 2, 8])  # without row 4, the order of values is 1, 5, 3, 4, 2, 6, 0
    x, members, starts = np.arange(8.0)[:, None].copy(), np.zeros(8, int), np.zeros(3, int)
    leaders, quality = np.zeros((2, 1)), np.zeros(2)
    form_flocks(x, f, np.array([4]), np.zeros(16, int), np.zeros(8), members, starts, leaders, quality)
    assert list(members[:7]) == [0, 2, 3, 1, 5, 6, 7] and list(starts) == [0, 3, 7]
    assert list(leaders[:, 0]) == [1, 5]
    assert quality == pytest.approx([9.5 / 3, 9.5 / 6.5])  # the means are (1 + 3 + 5)/3 and (2 + 7 + 8 + 9)/4


@pytest.mark.parametrize("mean", [1.0, 0.5])
def test_smo_dives_by_a_truncated_inverse_gaussian(mean):
    draws, law = np.zeros(20_000), stats.invgauss(mean / 20, scale=20)

    def search(run):
        fill_depths(run, mean, 20.0, draws)
        run.evaluate([0.0])

    wsnlab.minimize(bowl, search, bounds=[(0, 1)], iterations=1)
    assert stats.kstest(draws, lambda x: law.cdf(x) / law.cdf(1)).pvalue > 0.001


def test_smo_separates_a_growing_number_of_starlings_on_shared_coordinates():
    _, history = iterations_of("smo", 40, dimension=40)
    checked = 0
    for t, (x, _, _, trials) in enumerate(history[:8], 1):
        s = int(N * np.log(t + 40) / (2 * np.log(40)) + 0.5)
        [(kept, _)] = Counter(tuple(max(y == x, key=np.sum)) for y in trials[:s]).most_common(1)
        if 5 < sum(kept) < 35:
            checked += 1
            inherits = [(y == x)[:, list(kept)].all(axis=1).any() for y in trials]
            assert all(inherits[:s]) and sum(inherits[s:]) < N - s
    assert checked >= 3
    assert all(len(trials) == N and np.all(unclipped(trials)) for *_, trials in history)
    assert np.all(np.diff([f for _, f, _, _ in history], axis=0) <= 0)


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.integers(1, 40), st.integers(0, 9), st.integers(1, 30))
def test_smo_gives_each_starling_one_trial_whatever_the_flocks(flocks, spare, iterations):
    population = max(20, flocks + 2) + spare
    options = {"bounds": [(-1, 1)] * 2, "population": population, "flocks": flocks, "iterations": iterations}
    assert wsnlab.minimize(sphere, "smo", **options).nfev == population * (iterations + 1)


def test_hho_moves_by_its_equations_and_stops_exploring_halfway():
    """A lone hawk is its own mean and its own partner, so each move is a one- or two-parameter family."""
    late, early = Counter(), Counter()
    for seed in range(80):
        start, history = iterations_of("hho", 6, population=1, seed=seed, dimension=20)
        g = start[0]
        for t, ((x,), (f,), _, trials) in enumerate(history[:-1]):
            g, (*dives, y), energy = min(g, x, key=bowl), trials, 2 * (1 - t / 6)
            counts = late if energy <= 1 else early
            if dives:
                assert len(dives) == (1 if bowl(dives[0]) < f else 2)
                assert np.array_equal(y, dives[-1] if bowl(dives[-1]) < f else x)
                counts["dive"] += 1
            elif (hard := fit(y, g, abs(g - x))) is not None and abs(hard[0]) < 0.5:
                counts["hard"] += 1
            elif np.ptp(g) > 1e-6 and fit(y, g - x, 1.0) is not None:  # on the diagonal, any move would fit
                counts["perch"] += 1
            else:
                counts["other"] += 1
    assert late["perch"] == 0 < early["perch"]
    assert late["dive"] / late.total() == pytest.approx(0.5, abs=0.1)
    assert late["hard"] / late.total() == pytest.approx(0.5 * (0.5 + 0.75) / 2, abs=0.1)


def test_dbo_gives_each_role_its_move():
    start, history = iterations_of("dbo", 30)
    p, earlier, rolls, thefts = start.copy(), start.copy(), Counter(), []
    for t, (x, f, g, y) in enumerate(history[:15], 1):
        for i in range(6):
            if (factors := fit(y[i], p[i], abs(p[i] - x[f.argmax()]), earlier[i])) is not None:
                rolls[tuple(factors.round(6))] += 1
            elif unclipped(y[i]).sum() > 3:
                assert fit(y[i], p[i], abs(p[i] - earlier[i])) is not None
        b, radius = min([*y[:6], *x[6:]], key=bowl), 1 - t / 30
        for brood in y[6:12]:
            assert within(brood, b * (1 - radius), b * (1 + radius))
            assert np.allclose(brood[b < 0], np.maximum(b * (1 + radius), -LIMIT)[b < 0])
        spread = 0.5 * (abs(p[19:] - b) + abs(p[19:] - g))
        roomy = (spread > 0) & (abs(g) + 5 * spread < LIMIT)
        thefts.extend((y[19:] - g)[roomy] / spread[roomy])
        earlier, p = p, np.array([min(pair, key=bowl) for pair in zip(p, y, strict=True)])
    assert rolls[0.3, 0.1] > 60 and rolls[0.3, -0.1] > 0
    assert len(thefts) > 300 and stats.kstest(thefts, "norm").pvalue > 0.001


@pytest.mark.parametrize("threshold", [0.0, 1.0])
def test_bka_attacks_and_migrates_with_one_r_for_the_run(threshold):
    _, history = iterations_of("bka", 6, attack_threshold=threshold)
    hovers, weights, away = [], [], 0
    for t, (x, _, leader, trials) in enumerate(history, 1):
        reach = 0.05 * np.exp(-2 * (t / 6) ** 2)
        for kite, attack, migration in zip(x, trials[::2], trials[1::2], strict=True):
            if threshold:
                assert within(attack, kite * (1 - reach), kite * (1 + reach)) and fit(attack, 0, kite) is None
            else:
                hovers.append(fit(attack, kite, kite)[0] / reach)
            kite = min(kite, attack, key=bowl)
            if fit(migration, kite, kite - leader) is not None:
                away += 1
            elif unclipped(migration).sum() > 3 and fit(kite, 0, leader) is None:
                towards, own = fit(migration, kite, leader, kite)
                weights.append(-own / towards)
    assert 50 < away < 130 and np.ptp(weights) < 1e-5
    assert threshold or np.allclose(hovers, 1 + np.sin(np.arccos(weights[0] / 2)))


def test_bto_shrinks_its_trials_towards_the_origin_on_schedule():
    _, history = iterations_of("bto", 10, dimension=40)
    g, last = history[-1][2:]
    shares = last / g / (0.7 * 2.7**-20)  # at t = T the offset is 0, which leaves U times the triangle or the circle
    assert np.all(np.abs(shares) < 3.14) and np.abs(shares).max() > 0.01
    assert np.abs(history[0][3]).max() > 1


def test_hoa_hikes_at_a_tobler_speed_with_a_whole_sweep_factor():
    speeds, sweeps = 6 * np.exp(-3.5 * abs(np.tan(np.arange(51)) + 0.05)), Counter()
    for x, f, _, trials in iterations_of("hoa", 3, dimension=30)[1]:
        leader = x[f.argmin()]
        for hiker, y in zip(x, trials, strict=True):
            fits = [s for s in (1, 2) if any(within(y, hiker + w, hiker + w + leader - s * hiker) for w in speeds)]
            sweeps[fits[0]] += 1
    assert 30 < sweeps[1] < 60 and sweeps.total() == 90


def test_ivy_keeps_the_best_of_parents_and_children():
    _, history = iterations_of("ivy", 5)
    for (x, _, _, children), (following, *_) in zip(history, history[1:], strict=False):
        assert np.array_equal(following, sorted([*x, *children], key=bowl)[:N])


def test_ivy_climbs_when_near_the_best_value_and_spreads_otherwise():
    x, _, _, children = iterations_of("ivy", 1, lambda x: 1.0, dimension=60)[1][0]
    gap = np.roll(x, -1, axis=0) - x
    clear = (abs(gap) > 20) & (abs(x + 3 * gap) < LIMIT)
    assert np.mean((children - x)[clear] / gap[clear]) == pytest.approx(np.sqrt(2 / np.pi), abs=0.12)

    x, _, _, children = iterations_of("ivy", 1, lambda x: -1.0, dimension=60)[1][0]
    small = abs(x[0]) < 35
    ratios, growth = children[:, small] / x[0, small], x[:, small] / (2 * LIMIT)
    shares = np.average(ratios, weights=growth**-2, axis=1, keepdims=True)
    assert np.all((shares > -0.05) & (shares < 1.05))
    assert np.std((ratios - shares) / growth) == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize(
    "name, function, reference, runs",
    [("hho", 3, 23170, 8), ("dbo", 3, 55800, 3), ("hoa", 1, 4.1e10, 4), ("bto", 1, 6.4e10, 4), ("ivy", 3, 38300, 8)],
)
def test_agreement_with_an_independent_prototype(name, function, reference, runs):
    problem = wsnlab.problem(f"cec2017-f{function}", dimension=30)
    assert_agrees(finals(name, problem, iterations=2000), reference, runs)
