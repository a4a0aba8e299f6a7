"""AE, RIME, RDGMVO, QIO, MTVSCA, MRFO and EOSMA, against their equations."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy import special, stats
from support import finals, recorded, sphere

import wsnlab
from wsnlab.algorithms.evolution.ae import alpha_operator, weighted_mean
from wsnlab.algorithms.nature.eosma import equilibrate, update_pool, weigh
from wsnlab.algorithms.nature.mtvsca import apply_rule, return_near_edge
from wsnlab.algorithms.operators.mosaic import mosaic
from wsnlab.algorithms.swarm.mrfo import chain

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


def step(function, *arguments, size=4000):
    """Call one step inside a run on [-5, 5]^size whose best point is the origin."""

    def search(run):
        run.evaluate(np.zeros(size))
        run.next_iteration()
        function(run, *arguments)

    wsnlab.minimize(sphere, search, bounds=[(-5, 5)] * size, iterations=2)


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
def test_the_distance_to_the_published_errors_is_that_of_an_independent_prototype(name, evaluations, gap):
    problems = [wsnlab.problem(f"cec2017-f{k}", dimension=10) for k in FUNCTIONS]
    errors = [finals(name, p, population=140, evaluations=evaluations).mean() - p.optimum for p in problems]
    assert np.abs(np.log10(np.divide(errors, PUBLISHED[name]))).mean() == pytest.approx(gap, abs=0.15)


@pytest.mark.parametrize(
    ("name", "start", "cost"),
    [
        ("ae", 30, 30),
        ("rime", 30, 30),
        ("rdgmvo", 0, 59),
        ("qio", 30, 30),
        ("mtvsca", 30, 30),
        ("mrfo", 30, 60),
        ("eosma", 30, 60),
    ],
)
def test_evaluations_per_iteration(name, start, cost):
    assert len(recorded(name, iterations=7)[0]) == start + 7 * cost


def test_a_mosaic_takes_each_coordinate_from_any_member():
    x, out = np.arange(20_000.0).reshape(5, 4000), np.zeros(4000)
    step(mosaic, x, out)
    members, columns = np.divmod(out.astype(int), 4000)
    assert np.array_equal(columns, np.arange(4000)) and stats.chisquare(np.bincount(members, minlength=5))[1] > 1e-3


@pytest.mark.parametrize("size", [1, 11, 32, 45, 100])
def test_ae_weighs_members_by_their_raw_values(size):
    rng = np.random.default_rng(size)
    x, f, chosen, out = rng.normal(size=(9, size)), rng.random(9), np.array([7, 0, 3, 4, 8]), np.zeros(size)
    for values, weights in ((f, f[chosen]), (0 * f, None), (np.inf * f, None)):
        weighted_mean(x, values, chosen, np.zeros(9), out)
        assert out == pytest.approx(np.average(x[chosen], axis=0, weights=weights))


def test_ae_adds_sparse_noise_and_a_scaled_difference_to_the_path():
    path, parent, better, worse = np.random.default_rng(1).normal(size=(4, 4000))
    outs = np.zeros((40, 4000))
    step(lambda run: [alpha_operator(run, path, parent, better, worse, 0.0, out) for out in outs])
    theta = (outs - path) / (better + parent - path - worse)
    common = np.ptp(theta, axis=1) < 1e-6
    assert 10 < common.sum() < 30 and 1 < theta[common].max() < 2
    assert stats.kstest(theta[~common][0], "uniform").pvalue > 1e-3
    step(alpha_operator, path, path, worse, worse, 0.3, outs[0])
    noise = (outs[0] - path) / (0.3 * 10)
    assert np.mean(np.abs(noise) < 1e-12) == pytest.approx(0.5, abs=0.03)
    assert np.mean(noise**2) == pytest.approx(1 / 18, rel=0.1)


@pytest.mark.parametrize("offset", [0.0, -1e6])
def test_rime_freezes_coordinates_at_its_two_rates(offset):
    points, values = recorded("rime", lambda x: sphere(x) + offset, [(-5, 5)] * 3000, population=4, iterations=10)
    best, hard = np.argmin(values[:4]), np.maximum(values[:4] / np.linalg.norm(values[:4]), 0)
    for i in set(range(4)) - {best}:
        assert np.mean(points[4 + i] == points[best]) == pytest.approx(hard[i], abs=0.03)
        assert np.mean(points[4 + i] == points[i]) == pytest.approx((1 - hard[i]) * (1 - 0.1**0.5), abs=0.03)
    assert np.all(points[-4:] == points[np.argmin(values[:-4])])  # the factor has fallen to 0


def test_rdgmvo_travels_around_the_best_point_and_probes_it():
    points, _ = recorded("rdgmvo", lambda x: -1.0, [(-5, 5)] * 3000, population=3, iterations=4, mutation_rate=0)
    best, before, probes, after = points[0], points[1:3], points[3:5], points[6:8]
    assert np.all((probes == best) | (probes == after))
    assert np.mean(probes == best) == pytest.approx(stats.cauchy.cdf(0.75), abs=0.02)
    assert np.mean(after != before) == pytest.approx(0.2 + 0.8 / 4, abs=0.02)
    offsets = (after - best)[(after != before) & (np.abs(best) < 3.5)]
    assert stats.kstest(offsets / np.abs(offsets).max(), "uniform", (-1, 2)).pvalue > 1e-3


def test_rdgmvo_exchanges_at_sorted_rates_and_mutates_by_a_common_factor():
    still = {"iterations": 2, "wormhole_min": 0, "wormhole_max": 0}
    points, values = recorded("rdgmvo", lambda x: 6 + x[0], [(-5, 5)] * 3000, population=5, mutation_rate=0, **still)
    leader, rates = points[np.argmin(values[:5])], np.sort(values[:5]) / np.linalg.norm(values[:5])
    expected = np.where((np.arange(5) == 0) | (values[:5] == values[:5].min()), 1, rates)
    assert np.mean(points[9:14] == leader, axis=1) == pytest.approx(expected, abs=0.03)

    points, _ = recorded("rdgmvo", lambda x: -1.0, population=400, **still)
    before, after = points[:400], points[799:1199]
    factors = (after / before)[np.all(np.abs(after) < 5, axis=1)]
    assert np.ptp(factors, axis=1).max() < 1e-12 and factors[factors[:, 0] != 1].std() == pytest.approx(0.1, rel=0.2)
    assert np.any(after != before, axis=1).mean() == pytest.approx(0.6, abs=0.08)


def interpolated(points, values):
    """QIO's rule by NumPy's polynomial fit, with NaN where it has to draw at random."""

    def vertex(*positions):
        curve = np.polyfit(positions, np.sort(values), 2)
        return -curve[1] / (2 * curve[0]) if abs(curve[1]) <= abs(10 * curve[0]) else np.nan

    def rule(a, b, c):
        if min(b, c) <= a <= max(b, c):
            return vertex(a, b, c)
        if min(a, c) <= b <= max(a, c):
            return vertex(a, b, 3 * a - 2 * b) if (vertex(a, b, c) - b) * (a - b) <= 0 else vertex(a, b, c)
        return vertex(a, 2 * a - c, c)

    return np.array([rule(*column) for column in points[np.argsort(values)].T])


def test_qio_lands_on_the_vertices_when_its_weights_have_faded():
    checked = 0
    for seed in range(1, 9):
        points, values = recorded("qio", bounds=[(-5, 5)] * 30, population=4, iterations=1, seed=seed)
        triples = [list(triple) for triple in combinations(range(4), 3)]
        misses = [points[4] - interpolated(points[triple], values[triple]) for triple in triples]
        checked += any(np.nanmax(np.abs(miss)) < 1e-8 for miss in misses)
    assert checked >= 5  # the first member may also draw the best point twice, or a jolt


@pytest.mark.parametrize("rule", range(4))
def test_mtvsca_builds_each_rule_from_the_front_of_the_pool(rule):
    x, trials, pool = np.eye(12), np.zeros((12, 12)), np.arange(11, 1, -1)
    step(apply_rule, rule, np.array([9] * 6 + [rule] * 4), pool, x, 0.3, 0.6, trials, size=12)
    draws = []
    step(lambda run: draws.append(run.uniform()), size=12)
    u = draws[0]
    for user, i in enumerate(pool[6:]):
        donors = np.delete(x[pool[:4]], user, axis=0)
        options = [
            (
                0.3 * (z1 - z2) + u * (z3 - z4),
                z1 + u * (z2 - z3),
                x[i] + 0.6 * (z1 - x[i]) + u * (z3 - z4),
                x[i] + np.cos(0.5) * np.sin(0.5 * u) * (z1 - z2),
            )[rule]
            for z1, z2, z3, z4 in product(donors, repeat=4)
            if z1 @ z2 == z3 @ z4 == 0
        ]
        assert np.isclose(options, trials[i]).all(axis=1).any()


@pytest.mark.parametrize(("portion", "still"), [(0.25, 20), (0.1, 32)])
def test_mtvsca_gives_the_winning_group_the_most_members(portion, still):
    points, _ = recorded("mtvsca", bounds=[(-5, 5)] * 50, population=40, iterations=1, portion=portion)
    unmoved = [(points[:40] == trial).all(axis=1).any() for trial in points[40:]]  # SCA's amplitude is 0 at the end
    assert all(unmoved[:still]) and not all(unmoved[still : still + 4])


def test_mtvsca_returns_strays_to_the_nearest_quarter():
    x = np.tile([-9.0, 1.0, 9.0, np.nan], 1000)
    step(return_near_edge, x)
    assert np.all(x[1::4] == 1) and np.all(np.abs(x) <= 5)
    assert stats.kstest(np.r_[-x[::4], x[2::4]], "uniform", (2.5, 2.5)).pvalue > 1e-3


def test_mrfo_follows_the_ray_ahead_and_the_best_point():
    zero, one, out = np.zeros(4000), np.ones(4000), np.zeros(4000)
    step(chain, zero, one, zero, out)
    assert stats.kstest(out, "uniform").pvalue > 1e-3
    step(chain, zero, zero, one, out)
    assert (out.mean(), np.mean(out**2)) == pytest.approx((special.gamma(1.5), 4 / 3), rel=0.06)


def test_mrfo_somersaults_in_the_plane_of_the_member_and_the_best_point():
    points, values = recorded("mrfo", population=200, iterations=1, somersault=1e-4)
    best, x = (
        np.argmin(values[:200]),
        np.where((values[200:400] < values[:200])[:, None], points[200:400], points[:200]),
    )
    fits = [
        np.linalg.lstsq(np.c_[points[best], -x[i]], (points[400 + i] - x[i]) / 1e-4) for i in range(200) if i != best
    ]
    assert max(fit[1][0] for fit in fits) < 1e-12
    assert stats.kstest(np.ravel([fit[0] for fit in fits]), "uniform").pvalue > 1e-3


def test_eosma_fills_its_pool_without_shifting_and_weighs_by_rank():
    f, pool, pool_value = np.array([5.0, 3.0, 3.0, 7.0, 4.0, 9.0]), np.zeros((5, 1)), np.full(4, np.inf)
    update_pool(np.arange(10.0, 16.0)[:, None], f, pool, pool_value)
    assert pool.ravel().tolist() == [11, 14, 15, 0, 10]
    smell = np.zeros(6)
    weigh(f, np.argsort(f), smell)
    assert smell == pytest.approx([-1, 1, 1, -1, 1, -1] * np.log10(1 + (f - 3) / 6))


def test_eosma_follows_the_equilibrium_equation():
    x = np.full(4000, 3.0)
    step(equilibrate, x, np.ones(4000), 2.0, 0.7, 0.4)
    rng = np.random.default_rng(1)
    rate = rng.random(4000)
    f = 2 * rng.choice([-1, 1], 4000) * np.expm1(-0.7 * rate)
    assert stats.ks_2samp(x, 1 + (3 - 1) * f + 0.4 * (1 - 3 * rate) * f * (1 - f) / rate).pvalue > 1e-3


def test_eosma_ends_on_its_pool_and_then_mutates_with_one_factor():
    points, values = recorded("eosma", population=12, iterations=1, equilibrium_rate=1, mutation_rate=0)
    assert len(np.unique(points[12:24], axis=0)) <= 5
    x = np.where((values[12:24] <= values[:12])[:, None], points[12:24], points[:12])
    differences = (x[:, None] - x).reshape(-1, 6)
    differences, steps = differences[differences.any(axis=1)], points[24:] - x
    ratios = (steps[:, None] / differences).reshape(-1, 6)
    factors = ratios[(np.ptp(ratios, axis=1) < 1e-9) & (ratios[:, 0] > 0), 0]
    assert len(factors) > 5 and 0.2 <= stats.mode(factors.round(9)).mode <= 1
    assert np.mean(factors.round(9) == stats.mode(factors.round(9)).mode) > 0.5
