"""The cuckoo searches, the particle swarms, the genetic algorithms, the ant colony and the grey wolves."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats
from support import assert_agrees, finals, recorded, sphere

import wsnlab
from wsnlab.algorithms.operators.genetic import mutation_sites
from wsnlab.algorithms.registry import algorithm
from wsnlab.core.driver import Budget, drive

N, D, EDGE = 6, 16, 50.0
BEST = 2  # among frozen values


def frozen(values=(3.0, 4.0, 2.0, 5.0, 6.0, 7.0)):
    """The start gets these values and every later point loses, so all trials come from the same population."""
    values = iter(values)
    return lambda x: next(values, np.inf)


def traced(name, objective, iterations, population=N, dimension=D, low=-EDGE, high=EDGE, **parameters):
    """For each iteration, the population x, its values f, and the trials evaluated after they were observed."""
    steps, method = [], algorithm(name)
    parameters = method.resolve({"population": population, **parameters})

    def watched(x):
        if steps:
            steps[-1].trials.append(x)
        return objective(x)

    def observer(x, f):
        steps.append(SimpleNamespace(x=x, f=f, trials=[]))

    box = np.full(dimension, low), np.full(dimension, high)
    drive(lambda run: method.search(run, **parameters), watched, *box, Budget(iterations), 1, observer)
    return steps


def trials_of(steps):
    """The frozen population, and the trials by iteration and by turn."""
    return steps[0].x, np.array([step.trials for step in steps])


def unclipped(y):
    return np.abs(y) < EDGE


def walk_factor(y, start, x, *more):
    """|r| if y = start + r (x_j - x_k), plus any multiples of `more`, where it is not clipped; or else None."""
    free = unclipped(y)
    for j, k in itertools.combinations(range(len(x)), 2):
        directions = np.array([x[j] - x[k], *more]).T[free]
        factors = np.linalg.lstsq(directions, (y - start)[free])[0]
        if np.allclose(directions @ factors, (y - start)[free], rtol=0, atol=1e-9):
            return abs(factors[0])
    return None


def assert_uniform(sample):
    sample = np.ravel(np.array(sample, float))
    assert sample.min() > -1e-6 and sample.max() < 1 + 1e-6
    assert stats.kstest(sample, "uniform").pvalue > 1e-3


def assert_alike(sample, reference):
    assert stats.ks_2samp(np.ravel(sample), np.ravel(reference)).pvalue > 1e-3


def assert_share(hits, share):
    assert stats.binomtest(int(np.sum(hits)), np.size(hits), share).pvalue > 1e-3


def assert_levy(lengths, times_normal=False):
    scale = (special.gamma(2.5) * np.sin(0.75 * np.pi) / (special.gamma(1.25) * 1.5 * 2**0.25)) ** (2 / 3)
    g, h, n = np.random.default_rng(0).normal(size=(3, 20_000))
    assert_alike(lengths, scale * g / np.abs(h) ** (2 / 3) * (n if times_normal else 1))


def de_mask(y, x, i, factor):
    """Which coordinates of y come from a DE/rand/1 mutant, for which there must be three other nests."""
    taken = y != x[i]
    donors = itertools.permutations(np.delete(x, i, axis=0), 3)
    assert any(np.allclose(y[taken], np.clip(p + factor * (q - s), -EDGE, EDGE)[taken]) for p, q, s in donors)
    return taken


# Cuckoo search and the switches of ICS-MS


@pytest.mark.parametrize("name", ["cs", "ecs", "ics"])
def test_levy_flights_scale_with_the_distance_to_the_best(name):
    steps = traced(name, frozen(), 60, alpha0=1e-6)
    x, flights = steps[0].x, np.array([step.trials[:N] for step in steps])
    assert np.all(flights[:, BEST] == x[BEST])
    moves, distances = np.delete(flights - x, BEST, axis=1), np.delete(x - x[BEST], BEST, axis=0)
    assert_levy(moves / (1e-6 * distances), times_normal=name == "ecs")


def test_a_discovered_nest_walks_along_the_difference_of_two_nests():
    x, trials = trials_of(traced("cs", frozen(), 20, pa=1))
    assert_uniform([walk_factor(each[N + i], x[i], x) for each in trials for i in range(N)])


def test_cs_is_greedy_and_keeps_its_rows_in_order():
    for step, following in itertools.pairwise(traced("cs", sphere, 20, pa=1)):
        for i in range(N):
            assert np.array_equal(following.x[i], min(step.x[i], step.trials[i], step.trials[N + i], key=sphere))


@pytest.mark.parametrize(("name", "options"), [("cs", {"discovery": "coordinate"}), ("ecs", {})])
def test_the_usual_discovery_moves_three_coordinates_in_four_by_one_factor(name, options):
    x, trials = trials_of(traced(name, frozen(), 20, dimension=40, **options))
    walks = trials[:, -N:]
    moved = walks != x
    assert_share(moved[moved.any(axis=2)], 0.75)  # a nest rests if its two partners are the same
    for each, masks in zip(walks, moved, strict=True):
        factors = [walk_factor(each[i, m], x[i, m], x[:, m]) for i, m in enumerate(masks) if m.any()]
        assert np.allclose(factors, factors[:1])


def test_late_sweep_tries_one_coordinate_at_a_time_in_the_last_third():
    steps = traced("cs-i", sphere, 9, pa=1)
    assert [len(step.trials) for step in steps] == [2 * N] * 6 + [N + N * D] * 3
    for i in range(N):
        nest = min(steps[6].x[i], steps[6].trials[i], key=sphere)
        for d, trial in enumerate(steps[6].trials[N + i * D :][:D]):
            assert np.array_equal(np.delete(trial, d), np.delete(nest, d))
            nest = min(nest, trial, key=sphere)
        assert np.array_equal(steps[7].x[i], nest)


def test_late_sweep_keeps_its_third_of_the_iterations_under_a_budget_of_evaluations():
    by_iterations, _ = recorded("cs-i", iterations=9, pa=1)
    assert np.array_equal(recorded("cs-i", evaluations=len(by_iterations), pa=1)[0], by_iterations)


@pytest.mark.parametrize(
    ("name", "spread", "pa"), [("cs", 0, 0.25), ("cs-ii", 0, 0.4), ("cs-ii", 3**0.25, 1 / 6), ("cs-ii", np.inf, 0.05)]
)
def test_adaptive_pa_falls_with_the_variance(name, spread, pa):
    walks = sum(len(step.trials) - N for step in traced(name, frozen([-spread, spread] * 3), 1000))
    assert_share(np.arange(1000 * N) < walks, pa)


def test_two_way_walk_adds_a_move_along_the_line_to_the_best():
    x, trials = trials_of(traced("cs-iii", frozen(), 40, pa=1, pb=0.3))
    walks = [(each[N + i], x[i]) for each in trials for i in range(N) if i != BEST]
    assert all(walk_factor(y, nest, x, x[BEST] - nest) is not None for y, nest in walks)
    assert_share([walk_factor(y, nest, x) is None for y, nest in walks], 0.3 * 14 / 15)  # one pair is that line


def test_the_best_tenth_sweep_their_opposites():
    x, trials = trials_of(traced("cs-iv", frozen(np.arange(30.0, 0, -1)), 40, population=30, pa=0))
    elites, sweeps = x[:-4:-1], trials[:, 30:].reshape(40, 3, D, D)
    assert np.all((sweeps != elites[:, None]) == np.eye(D, dtype=bool))
    span = elites.min(axis=0) + elites.max(axis=0)
    never_clipped = unclipped(span - elites)
    assert_uniform(((np.diagonal(sweeps, axis1=2, axis2=3) + elites) / span)[:, never_clipped])


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("ics-ms", {"pa_min": 0.5}, "must not exceed pa_max"),
        ("ics-ms", {"discovery": "coordinate"}, "needs discovery: nest"),
        ("ics-abc-obl", {"alpha0_min": 0.6}, "must not exceed alpha0_max"),
    ],
)
def test_clashing_parameters_are_refused(name, options, words):
    with pytest.raises(wsnlab.InputError, match=words):
        algorithm(name).resolve(options)


# The other cuckoo searches


@pytest.mark.parametrize("name", ["ecs", "ics-abc-obl"])
def test_the_bee_move_changes_one_coordinate(name):
    for step in traced(name, frozen(), 10):
        moves = np.abs(step.trials[N : 2 * N] - step.x)
        assert np.all(np.count_nonzero(moves, axis=1) == 1)
        assert np.all(moves <= np.abs(step.x[:, None] - step.x).max(axis=1))


@pytest.mark.parametrize(("name", "moves"), [("ecs", True), ("cs", False)])
def test_only_ecs_accepts_ties(name, moves):
    first, second = traced(name, lambda x: 1.0, 2)
    assert np.any(first.x != second.x) == moves


def test_macs_disturbs_the_best_by_stages_and_shrinks_its_walks():
    x, trials = trials_of(traced("macs", frozen(), 30, pa=1, alpha0=1e-6))
    noise = (trials[:, 0] - x[BEST]) / np.repeat([0.9, 0.1, 1e-6], 10)[:, None]
    assert stats.kstest(noise[unclipped(trials[:, 0])], "norm").pvalue > 1e-3
    assert np.all(trials[:10, 1 + BEST] != x[BEST])  # it flies by the disturbed point
    assert_uniform([walk_factor(each[-1], (0.9 - t / 60) * x[-1], x) for t, each in enumerate(trials, 1)])


def test_wcsde_weighs_its_flights_and_ends_with_de():
    x, trials = trials_of(traced("wcsde", frozen(), 10, pa=0, t0=4))
    weights = [1.5 if t <= 4 else (2 / t) ** 0.3 for t in range(1, 11)]
    assert np.allclose(trials[:, BEST], np.clip(np.outer(weights, x[BEST]), -EDGE, EDGE))
    assert_share([de_mask(each[N + i], x, i, 0.6) for each in trials for i in range(N)], 0.8 + 0.2 / D)


def test_csde_gives_a_random_half_to_each_method():
    x, trials = trials_of(traced("csde", frozen(), 20, pa=1, alpha0=1e-9, dimension=60))
    halves = set()
    for flights, walks, children in trials.reshape(20, 3, N // 2, -1):
        cuckoos = [np.abs(x - y).sum(axis=1).argmin() for y in flights]
        others = [(x == y).sum(axis=1).argmax() for y in children]
        assert sorted(cuckoos + others) == list(range(N))
        assert all(walk_factor(y, x[i], x) is not None for y, i in zip(walks, cuckoos, strict=True))
        assert all(de_mask(y, x, i, 0.5).any() for y, i in zip(children, others, strict=True))
        halves.add(frozenset(cuckoos))
    assert len(halves) > 5


def test_ics_abc_obl_shortens_its_flights_and_tries_opposites():
    x, trials = trials_of(traced("ics-abc-obl", frozen(), 50, alpha0_max=1e-5, alpha0_min=1e-8, pa=0, low=10.0))
    alpha0 = np.geomspace(1e-5, 1e-8, 51)[1:, None]
    assert_levy((trials[:, 0] - x[0]) / (alpha0 * (x[0] - x[BEST])))
    assert np.allclose(trials[:, 2 * N :], 10 + EDGE - x)


def test_ics_walks_from_the_best_nest():
    steps = traced("ics", frozen(), 50, pa=0)
    factors = [walk_factor(y, step.x[BEST], step.x) for step in steps for y in step.trials[N:]]
    assert_uniform(factors)
    assert_share(np.arange(50 * N) < len(factors), 0.35)


# Swarms


def test_gwo_encircles_leaders_that_are_ousted_and_not_demoted():
    values = [5.0, 6.0, 1.0, 1.0, 8.0, 7.0]  # 1 ousts 5, its tie is ignored, and 7 ousts 8
    steps = traced("gwo", frozen(values), 100, dimension=200)
    leaders, rng = steps[0].x[[2, 1, 5], None], np.random.default_rng(0)
    for t in (0, 50, 98):
        big_a, big_c = 2 * (1 - t / 100) * rng.uniform(-1, 1, (3, N, 200)), rng.uniform(0, 2, (3, N, 200))
        expected = np.clip(np.mean(leaders - big_a * np.abs(big_c * leaders - steps[t].x), axis=0), -EDGE, EDGE)
        assert_alike(steps[t + 1].x - leaders.mean(axis=0), expected - leaders.mean(axis=0))
    assert steps[-1].trials == []  # N T evaluations in all


def test_pso_coasts_on_a_falling_inertia():
    x = np.array([step.x for step in traced("pso", frozen(), 10, c1=0, c2=0, v_max=1e-3)])
    v = np.diff(x, axis=0)
    assert np.allclose(v[1:] / v[:-1], (0.9 - 0.05 * np.arange(2, 10))[:, None, None], atol=1e-3)
    assert_uniform((v[0] / 0.85e-3 + 1) / 2)


@pytest.mark.parametrize("name", ["pso", "ipso"])
def test_particles_are_drawn_to_the_best_and_back_to_their_own(name):
    x = [step.x for step in traced(name, frozen(), 3, w_start=0, w_end=0, c1=0.4, c2=0.5, v_max=1000, dimension=200)]
    start, second, third, best = x[0][0], x[1][0], x[2][0], x[0][BEST]
    assert_uniform((second - start) / (0.5 * (best - start)))
    u1, u2 = np.random.default_rng(0).random((2, 50, 200))
    expected = 0.4 * u1 * (start - second) + 0.5 * u2 * (best - second)
    assert_alike((third - second) / (best - start), expected / (best - start))


@pytest.mark.parametrize(("options", "limit"), [({}, 20), ({"v_max": 3}, 3)])
def test_the_speed_limit_is_a_fifth_of_the_range_or_as_given(options, limit):
    x = [step.x for step in traced("pso", sphere, 10, **options)]
    assert np.abs(np.diff(x, axis=0)).max() == pytest.approx(limit)


def test_ipso_restarts_stalled_particles_at_rest_but_not_the_leader():
    x = np.array([step.x for step in traced("ipso", frozen(), 45, c1=0, c2=0)])
    expected = np.zeros((44, N), bool)
    expected[[20, 40]] = np.arange(N) != BEST
    assert np.array_equal(np.diff(x, axis=0).any(axis=2), expected)
    assert_uniform((np.delete(x[21], BEST, axis=0) + EDGE) / (2 * EDGE))


@pytest.mark.parametrize(
    ("values", "nearby"),
    [
        ([0.5, 0.59, 0.61, 0.55, 0.9, 1.0], [0, 1, 3]),  # 1 - value within a fifth of 0.5
        ([305.0, 301.0, 302.0, 1e9, np.inf, 303.0], [1, 2]),  # ranks 0 and 1 of 6
        ([-5.0, -1.0, -2.0, 0.0, -9.0, -3.0], [0, 4]),
    ],
)
def test_the_strongest_ants_search_nearby(values, nearby):
    x, trials = trials_of(traced("aco", frozen(values), 30))
    local = (trials - x) * np.arange(1, 31)[:, None, None]
    assert_uniform((local[:, nearby][unclipped(trials[:, nearby])] + 1) / 2)
    far = np.delete(np.abs(trials - x), nearby, axis=1)
    assert far.max(axis=2).min() > 10 and 45 < far.max() <= EDGE


# Genetic algorithms


@settings(derandomize=True, deadline=None, max_examples=30)
@given(rate=st.sampled_from([0.0, 1e-300, 0.01, 0.3, 1.0]), size=st.integers(1, 40))
def test_mutation_sites_are_distinct_and_equally_likely(rate, size):
    hits = np.zeros((200, size), bool)

    def search(run):
        run.evaluate([0.0])
        room = np.zeros(size, np.int64)
        for row in hits:
            sites = mutation_sites(run, rate, room)
            assert np.all(np.diff(sites, prepend=-1) > 0)
            row[sites] = True

    wsnlab.minimize(sphere, search, bounds=[(-1, 1)], evaluations=1, seed=size)
    for part in (hits, hits[:, 0], hits[:, -1]):
        assert_share(part, rate)


def generations(population, **parameters):
    """The Gray-coded strings of ga's first two generations, with ten variables of 7 bits. The first is ranked."""
    steps = traced("ga", frozen(range(population)), 2, population, 10, 0.0, 127.0, precision=1, **parameters)
    x = np.array([step.x for step in steps])
    assert np.allclose(x, np.rint(x))
    z = np.rint(x).astype(int)[..., None]
    return ((z ^ z >> 1) >> np.arange(6, -1, -1) & 1).reshape(2, population, 70)


def test_ga_selects_by_tournaments_of_three_and_flips_gray_bits():
    parents, children = generations(400, crossover_rate=0)
    chosen = (children[:, None] != parents).sum(axis=2).argmin(axis=1)
    assert_share(chosen < 100, 1 - 0.75**3)
    assert_share(children != parents[chosen], 0.01)
    assert_share(parents, 0.5)


def test_ga_swaps_one_stretch_of_bits_between_the_halves():
    parents, children = generations(40, mutation_rate=0)
    for first, second in zip(children[:20], children[20:], strict=True):
        differ = first != second
        sources = parents[np.all(parents[:, ~differ] == first[~differ], axis=1)]
        switches = [np.count_nonzero(np.diff(source[differ] == first[differ])) for source in sources]
        assert min(switches) <= 2
    assert np.mean([child.tolist() not in parents.tolist() for child in children]) > 0.5


def test_ega_keeps_its_best_and_mutates_one_coordinate_in_d():
    first, second = traced("ega", frozen(np.arange(800.0, 0, -1)), 2, population=800, crossover_rate=0)
    assert np.array_equal(second.x, [first.x[-1], *first.trials])
    chosen = (second.x[1:, None] == first.x).sum(axis=2).argmax(axis=1)
    assert_share(chosen >= 400, 0.75)
    noise = second.x[1:] - first.x[chosen]
    assert_share(noise != 0, 1 / D)
    assert stats.kstest(noise[(noise != 0) & (np.abs(first.x[chosen]) < 20)] / 10, "norm").pvalue > 1e-3


def test_ega_blends_pairs_and_keeps_their_sum():
    step = traced("ega", frozen(range(41)), 1, population=41, dimension=100, crossover_rate=1)[0]
    weights = []
    for first, second in np.reshape(step.trials, (20, 2, 100)):
        kept = np.isclose(step.x[:, None] + step.x, first + second)
        i, k = np.unravel_index(kept.sum(axis=2).argmax(), (41, 41))
        assert kept[i, k].sum() > 90
        if i != k:
            weights.extend(((first - step.x[k]) / (step.x[i] - step.x[k]))[kept[i, k]])
    assert_uniform(weights)


# Whole runs


@pytest.mark.parametrize(
    "name", ["cs", "cs-i", "cs-iv", "ics-ms", "ecs", "macs", "wcsde", "csde", "ics-abc-obl", "ics"]
)
def test_the_stated_cost_is_the_mean_cost(name):
    method, field = algorithm(name), wsnlab.problem("coverage", nodes=5, width=30, height=30, radius=5)
    spent = wsnlab.minimize(field, name, iterations=300).nfev - 30
    assert spent / 300 == pytest.approx(method.cost(method.resolve({}), 10), rel=0.03)


@pytest.mark.parametrize(
    ("name", "percent"),
    [("cs", 77.59), ("ics-ms", 85.31), ("ecs", 81.96), ("macs", 76.88), ("csde", 74.58), ("ga", 79.34), ("aco", 63.60)],
)
def test_coverage_agrees_with_an_independent_prototype(name, percent):
    field = wsnlab.problem("coverage", nodes=20, width=100, height=100, radius=12)
    assert_agrees(100 * (1 - finals(name, field, runs=8, iterations=200)), percent, reference_runs=10)
