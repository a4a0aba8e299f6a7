from collections import Counter
from itertools import count, permutations

import numpy as np
import pytest
from scipy import stats
from support import assert_agrees, finals, recorded, sphere

import wsnlab
from wsnlab.algorithms.differential import adaptation, apsm_jso, archive, madde, sade
from wsnlab.algorithms.differential.generation import Trials

BOX = ((-5, 5),) * 60


def in_a_run(work):
    def search(run):
        run.evaluate(run.lower)
        work(run)

    wsnlab.minimize(sphere, search, bounds=[(-1, 1)] * 2, evaluations=1)


def frozen(name, population, iterations, **options):
    """The members, best first, and each generation's trials, when no trial ever wins."""
    calls = count()
    points, _ = recorded(name, lambda x: next(calls), BOX, population=population, iterations=iterations, **options)
    return points[:population], points[population:].reshape(iterations, population, -1)


def fitted_factors(trial, parent, base, direction):
    """For each row of `direction`, the F for which base + F direction gives four moved coordinates, or NaN."""
    with np.errstate(all="ignore"):
        ratios = np.sort(((trial - base) / direction)[:, trial != parent], axis=1)
        agree = np.abs(ratios[:, 3:] - ratios[:, :-3]) < 1e-10
    return np.fmax.reduce(np.where(agree, ratios[:, 3:], np.nan), axis=1, initial=np.nan)


def donors(n, size, but):
    return np.array(list(permutations([k for k in range(n) if k != but], size))).T


MUTANTS = {
    "rand1": lambda own, best, r, g: r[0] + 0.6 * (r[1] - r[2]),
    "rand2": lambda own, best, r, g: r[0] + 0.6 * (r[1] - r[2] + r[3] - r[4]),
    "best1": lambda own, best, r, g: best + 0.6 * (r[0] - r[1]),
    "best2": lambda own, best, r, g: best + 0.6 * (r[0] - r[1] + r[2] - r[3]),
    "current-to-best1": lambda own, best, r, g: own + 0.6 * (best - own + r[0] - r[1]),
    "gamma": lambda own, best, r, g: r[4] + g * (r[0] - r[1]) + 0.6 * (r[2] - r[3]),
}


@pytest.mark.parametrize(
    ("name", "options", "formula"),
    [("de", {"strategy": each}, each) for each in list(MUTANTS)[:5]]
    + [("de-rand2", {}, "rand2"), ("de-gamma", {}, "gamma"), ("acmde", {}, "gamma")],
)
def test_de_trials_follow_their_strategy(name, options, formula):
    points, values = recorded(name, bounds=BOX, population=6, iterations=8, **options)
    x, f = points[:6].copy(), values[:6].copy()
    for step, (trial, value) in enumerate(zip(points[6:], values[6:], strict=True)):
        t, i = divmod(step, 6)
        mutants = MUTANTS[formula](x[i], x[np.argmin(f)], x[donors(6, 5, i)], 0.3 + 0.6 * (8 - t) / 8)
        assert np.any(np.all(np.isclose(trial, mutants.clip(-5, 5)) | (trial == x[i]), axis=1))
        if value <= f[i]:
            x[i], f[i] = trial, value


@pytest.mark.parametrize("name", ["de", "de-cr", "acmde"])
def test_the_crossover_rate_is_fixed_or_falls(name):
    x, trials = frozen(name, 60, 4)
    rate = np.full(4, 0.6) if name == "de" else 0.9 * np.exp(-2 * np.arange(4) / 4)
    assert np.mean(trials != x, axis=(1, 2)) == pytest.approx(rate + (1 - rate) / 60, abs=0.03)


@pytest.mark.parametrize("name", ["de", "de-chaos", "acmde"])
def test_the_chaotic_start_follows_the_circle_map(name):
    z = (frozen(name, 20, 1)[0] + 5) / 10
    assert np.allclose(z[1:], (z + 0.2 - 0.5 / (2 * np.pi) * np.sin(2 * np.pi * z))[:-1] % 1) == (name != "de")


def test_a_strategy_that_would_be_ignored_is_refused():
    with pytest.raises(wsnlab.InputError, match="strategy has no effect"):
        recorded("acmde", strategy="best1", iterations=1)


def test_ide_starts_from_opposites_and_mutates_its_halves_differently():
    points, values = recorded("ide", bounds=BOX, population=6, iterations=1)
    z = (points[:6] + 5) / 10
    assert np.allclose(z[1:], np.where(z < 0.7, z / 0.7, (1 - z) / 0.3)[:-1])
    assert np.allclose(points[6:12], -points[:6])
    x, parents = points[np.argsort(values[:12])[:6]], []
    for trial in points[12:]:
        i = np.argmax(np.sum(trial == x, axis=1))
        r = x[donors(6, 3, i)]
        mutants = x[i] + 0.4 * (x[0] - x[i] + r[0] - r[1]) if i < 3 else r[0] + 0.4 * (r[1] - r[2])
        assert np.any(np.all(np.isclose(trial, mutants.clip(-5, 5)) | (trial == x[i]), axis=1))
        parents.append(i)
    assert sorted(parents) == list(range(6))


@pytest.mark.parametrize(("name", "weight", "cap"), [("jade", 1, 1), ("lshade", 1, 1), ("apsm-jso", 0.7, 0.7)])
def test_trials_move_towards_a_leader_and_borrow_from_the_archive(name, weight, cap):
    n = 8  # an early share of the budget: the population has not shrunk yet
    points, values = recorded(name, bounds=BOX, population=n, iterations=100, evaluations=7 * n)
    x, f, beaten, archive_uses = points[:n], values[:n], points[:0], 0
    for trials, trial_values in zip(points[n:].reshape(6, n, -1), values[n:].reshape(6, n), strict=True):
        if name == "apsm-jso":
            x, f = x[np.argsort(f)], np.sort(f)
        pool = np.vstack([x, beaten])
        for i, trial in enumerate(trials):
            r1, r2 = (r := donors(len(pool), 2, i))[:, r[0] < n]
            directions = [weight * (leader - x[i]) + x[r1] - pool[r2] for leader in x[np.argsort(f)[:2]]]
            factors = np.fmax(*(fitted_factors(trial, x[i], x[i], each) for each in directions))
            fits = (factors > 0) & (factors < cap + 1e-9)
            assert fits.any()
            archive_uses += np.all(r2[fits] >= n)
        won = trial_values < f
        beaten, x, f = np.vstack([beaten, x[won]]), np.where(won[:, None], trials, x), np.minimum(trial_values, f)
    assert archive_uses >= 5


def test_ede_mutates_from_the_parent_or_a_donor_by_its_strategy_number():
    x, trials = frozen("ede", 5, 60)
    from_parent = []
    for step, trial in enumerate(trials.reshape(-1, 60)):
        own, r = x[step % 5], x[donors(5, 3, step % 5)]
        fits = [np.any(fitted_factors(trial, own, base, x[0] - base + r[1] - r[2]) > 0) for base in (own, r[0])]
        assert any(fits) or np.sum(trial != own) < 20
        from_parent.append(fits[0])
    assert 0.4 < np.mean(from_parent) < 0.65  # strategies 1 and 3


def test_sade_deals_its_four_strategies_evenly_at_first():
    x, trials = frozen("sade", 8, 3)
    for generation in trials:
        found = Counter()
        for i, trial in enumerate(generation):
            r = x[donors(8, 5, i)]
            formulas = {
                "rand1": (r[0], r[1] - r[2]),
                "best2": (x[i], x[0] - x[i] + r[0] - r[1] + r[2] - r[3]),
                "rand2": (r[0], r[1] - r[2] + r[3] - r[4]),
            }
            fits = (name for name, each in formulas.items() if np.isfinite(fitted_factors(trial, x[i], *each)).any())
            found["no crossover" if np.all(trial != x[i]) else next(fits)] += 1
        assert found == {"rand1": 2, "best2": 2, "rand2": 2, "no crossover": 2}


def test_sade_keeps_rates_sorted_and_forgets_a_generation_at_a_time():
    rates, born = np.zeros(4), np.zeros(4, np.int64)
    for stored, (rate, generation) in enumerate([(0.5, 3), (0.1, 3), (0.9, 5), (0.3, 6)]):
        sade.insert_sorted(rates, born, stored, rate, generation)
    assert list(rates) == [0.1, 0.3, 0.5, 0.9]
    assert sade.forget_oldest(rates, born) == 2 and list(rates[:2]) == [0.3, 0.9] and list(born[:2]) == [6, 5]


@pytest.mark.parametrize("name", ["jade", "ede", "sade"])
def test_the_crossover_rate_learns_from_the_winners(name):
    """Only trials that move few coordinates win, so the rate must fall from its 0.5."""
    x, shares, calls = np.zeros((30, 60)), [], count()

    def objective(point):
        call = next(calls)
        shares.append(np.mean(point != x[call % 30]))
        if call >= 30 and shares[-1] > 0.4:
            return 1.0
        x[call % 30] = point
        return -call

    options = {"learning_period": 5} if name == "sade" else {}
    wsnlab.minimize(objective, name, bounds=BOX, population=30, iterations=40, **options)
    assert np.median(shares[30:90]) > 0.45 and np.mean(shares[-300:]) < 0.37


@pytest.mark.parametrize(("name", "first"), [("lshade", 144), ("apsm-jso", 300), ("madde", 128)])
def test_the_population_starts_by_the_authors_rule_and_falls_linearly(name, first):
    sizes = [int(first - (first - 4) * t / 4 + 0.5) for t in range(4)]
    assert len(recorded(name, bounds=BOX[:8], iterations=4)[0]) == first + sum(sizes)


def test_madde_uses_three_mutations_and_can_keep_its_size():
    x, trials = frozen("madde", 6, 20, shrink=False, best_crossover_rate=0)
    found = Counter()
    for step, trial in enumerate(trials[10:].reshape(-1, 60)):
        own, r, attraction = x[step % 6], x[donors(6, 2, step % 6)], 0.5 + 0.5 * (11 + step // 6) / 20
        formulas = [
            (own, np.vstack([leader - own + r[0] - r[1] for leader in x[:2]])),
            (own, r[0] - r[1]),
            (0, np.vstack([r[0] + attraction * (leader - r[1]) for leader in x[:2]])),
        ]
        found[next((k for k in range(3) if np.any(fitted_factors(trial, own, *formulas[k]) > 0)), None)] += 1
    assert min(found[k] for k in range(3)) >= 10 and found[None] <= 6  # too few coordinates moved to tell


def test_madde_rewards_relative_gains():
    chances, operators, f = np.zeros(3), np.array([0, 0, 1, 2]), np.array([10.0, 5, -4, 100])
    madde.reward_operators(operators, np.array([4.0, 0, 3, 5]), f, chances)
    assert chances == pytest.approx([0.2, 0.75, 0.1])
    madde.reward_operators(operators, np.array([4.0, 0, 3, 0]), f, chances)
    assert chances == pytest.approx([1 / 3] * 3)


def test_madde_remembers_the_order_before_the_sort():
    f, unsorted = np.array([3.0, 9, 1, 2]), np.zeros(4, np.int64)
    madde.sort_and_cut(np.zeros((4, 1)), f, 3, unsorted, np.zeros(4, np.int64), np.zeros(516, np.int64), np.zeros(1))
    assert list(f[:3]) == [1, 2, 3] and list(f[unsorted[:3]]) == [3, 1, 2]


@pytest.mark.parametrize("pressure", [0.0, 0.5, 2.0, 3.0])
def test_donors_are_picked_by_rank(pressure):
    picks = []
    in_a_run(lambda run: picks.extend(apsm_jso.pick_by_rank(run, 5, pressure) for _ in range(5000)))
    weights = pressure * np.arange(4, -1, -1) + 1
    assert stats.chisquare(np.bincount(picks), 5000 * weights / weights.sum()).pvalue > 0.001


def test_factors_are_cauchy_and_rates_normal():
    factors, rates = np.full(5001, 0.2), np.full(5001, 0.5)
    rates[-1] = adaptation.TERMINAL
    in_a_run(lambda run: adaptation.scatter(run, factors, rates))
    cdf = stats.cauchy(0.2, 0.1).cdf
    assert stats.kstest((cdf(factors[factors < 1]) - cdf(0)) / (cdf(1) - cdf(0)), "uniform").pvalue > 0.001
    assert stats.kstest(rates[:-1], stats.norm(0.5, 0.1).cdf).pvalue > 0.001
    assert factors.max() == 1 and rates[-1] == 0


def test_success_means_weigh_by_gain():
    gains, factors, rates = np.array([1.0, 3, 9]), np.array([0.2, 0.6, 1]), np.array([0.5, 1, 0])
    trials, both = Trials(np.zeros((3, 1)), np.zeros(3), gains, factors, rates, np.arange(3)), np.arange(2)
    assert adaptation.success_means(trials, both, 0.5) == pytest.approx((1.12 / 2, 3.25 / 3.5))
    assert adaptation.success_means(trials, both, adaptation.TERMINAL)[1] == adaptation.TERMINAL
    assert adaptation.success_means(trials, np.array([2]), 0.5) == (1, adaptation.TERMINAL)


def test_the_archive_keeps_distinct_points_with_equal_chances():
    pool, kept = np.zeros((12, 2)), Counter()
    store = archive.Archive(pool, pool[8:], np.zeros(4, np.int64), np.zeros(64, np.int64))
    x = np.array([[0.0, 1], [1, 0], [0, 1], [0, -1], [-1, 0], [1, 0], [2, 2], [2, 3]])

    def work(run):
        for _ in range(1000):
            size = archive.add_distinct(run, store, 0, 4, x, np.arange(3))
            assert size == 2
            size = archive.trim(run, store, archive.add_distinct(run, store, size, 4, x, np.arange(3, 8)), 3)
            kept.update(set(map(tuple, store.points[:size])))

    in_a_run(work)
    assert len(kept) == 6 and kept.total() == 3000 and all(440 < times < 560 for times in kept.values())


@pytest.mark.parametrize(
    ("name", "problem", "options", "error", "runs"),
    [
        ("de", "cec2013-f14", {"iterations": 1000}, 5040, 10),
        ("acmde", "cec2013-f14", {"iterations": 1000}, 3140, 10),
        ("jade", "cec2013-f14", {"iterations": 1000}, 64, 5),
        ("madde", "cec2017-f6", {"evaluations": 15_000, "population": 30, "shrink": False}, 10, 5),
    ],
)
def test_agrees_with_the_prototype(name, problem, options, error, runs):
    problem = wsnlab.problem(problem, dimension=30)
    assert_agrees(finals(name, problem, **options) - problem.optimum, error, runs)


def test_lshade_is_no_worse_than_minionpys():
    minionpy = pytest.importorskip("minionpy")
    function, options = minionpy.CEC2017Functions(5, 30), {"population_size": 540}
    peers = [minionpy.LSHADE(function, function.bounds, maxevals=300_000, seed=s, options=options) for s in (1, 2, 3)]
    problem = wsnlab.problem("cec2017-f5", dimension=30)
    ours = finals("lshade", problem, evaluations=300_000, memory_size=6, archive_rate=2.6)
    assert stats.mannwhitneyu(ours, [peer.optimize().fun for peer in peers], alternative="greater").pvalue > 0.05
