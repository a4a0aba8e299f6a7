import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import wsnlab
from wsnlab.problems.localisation import network

SMALL = {"width": 60, "anchors": 15, "unknowns": 25, "radio_range": 20}
FIELDS = st.fixed_dictionaries(
    {
        "width": st.floats(5, 100),
        "anchors": st.integers(3, 20),
        "unknowns": st.integers(1, 30),
        "radio_range": st.floats(15, 40),
        "seed": st.integers(0, 1000),
    }
)


def log_lengths(net, x):
    nodes = net.nodes
    nodes[np.flatnonzero(net.settled)] = np.reshape(x, (-1, 2))
    return np.log(np.maximum(np.hypot(*(nodes[net.links[:, 0]] - nodes[net.links[:, 1]]).T), 1))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(FIELDS.filter(lambda field: network(**field).settled.any()))
def test_misfit_box_and_truth(field):
    net, problem = network(**field), wsnlab.problem("localisation", **field)
    truth = net.positions[net.settled].ravel()
    assert wsnlab.problem("localisation", noise=0, **field)(truth) == 0
    assert np.all((0 <= problem.lower) & (problem.lower <= truth))
    assert np.all((truth <= problem.upper) & (problem.upper <= field["width"]))
    x = np.random.default_rng(1).uniform(problem.lower, problem.upper)
    assert problem(x) == pytest.approx(np.mean((log_lengths(net, x) - np.log(net.ranges)) ** 2), rel=1e-12)


def test_box_is_what_the_links_allow():
    net = network(**SMALL)
    lower, upper = net.nodes, net.nodes
    lower[:25], upper[:25] = 0, 60
    for i, j in np.tile(np.r_[net.links, net.links[:, ::-1]], (10, 1)):
        lower[i], upper[i] = np.maximum(lower[i], lower[j] - 20), np.minimum(upper[i], upper[j] + 20)
    problem = wsnlab.problem("localisation", **SMALL)
    assert problem.lower == pytest.approx(lower[:25][net.settled].ravel())
    assert problem.upper == pytest.approx(upper[:25][net.settled].ravel())
    whole = wsnlab.problem("localisation", bounds="field", **SMALL)
    assert (set(whole.lower), set(whole.upper)) == ({0}, {60})


def test_noise_is_normal_and_the_same_draw_at_every_level():
    field = {"width": 100, "anchors": 30, "unknowns": 60, "radio_range": 30}
    clean, usual, loud = (network(noise=noise, **field).log_ranges for noise in (0, 4, 6))
    assert loud - clean == pytest.approx(1.5 * (usual - clean))
    decibels = 10 * 3 * np.log10(np.exp(usual - clean))
    assert stats.kstest(decibels, stats.norm(0, 4).cdf).pvalue > 0.001


def test_a_run_cannot_draw_the_truth_from_its_own_seed():
    guess = 60 * np.random.default_rng(1).random(200)
    assert not np.isin(network(seed=1, **SMALL).nodes, guess).any()


def test_errors_are_relative_to_the_range():
    net = network(**SMALL)
    x, count = net.positions[net.settled], net.settled.sum()
    x[0] += (6, 8)
    measures = wsnlab.problem("localisation", **SMALL).measures(x.ravel())
    assert measures["location_error"] == pytest.approx(0.5 / count)
    assert measures["rms_error"] == pytest.approx(0.5 / np.sqrt(count))
    assert measures["settled_share"] == count / 25


def test_cramer_rao_bound_is_met_by_least_squares_at_low_noise():
    field = {"width": 500, "anchors": 6, "unknowns": 8, "radio_range": 250, "noise": 0.01}
    net, random = network(**field), np.random.default_rng(1)
    truth = net.positions[net.settled].ravel()
    squares = []
    for _ in range(300):
        measured = log_lengths(net, truth) + random.normal(0, 0.01 * np.log(10) / 30, len(net.links))
        fit, _ = optimize.leastsq(lambda x, measured: log_lengths(net, x) - measured, truth, args=(measured,))
        squares.append(2 * np.mean((fit - truth) ** 2) / 250**2)
    bound = wsnlab.problem("localisation", **field).measures(truth)["cramer_rao"]
    assert stats.sem(squares) < 0.07 * bound**2
    assert np.mean(squares) == pytest.approx(bound**2, abs=3.3 * stats.sem(squares))


@pytest.mark.parametrize(
    ("width", "anchors", "unknowns", "radio_range", "expected"),
    [
        (60, 15, 25, 20, (10.0, 0.75, 0.98)),
        (80, 20, 40, 20, (9.2, 0.61, 0.95)),
        (100, 30, 60, 30, (19.1, 0.93, 1.00)),
        (150, 35, 80, 30, (12.1, 0.70, 0.99)),
        (60, 15, 25, 10, (3.0, 0.10, 0.17)),
        (80, 20, 40, 10, (2.6, 0.06, 0.10)),
        (100, 30, 60, 12, (3.6, 0.13, 0.25)),
        (150, 35, 80, 20, (5.7, 0.25, 0.62)),
    ],
)
def test_networks_agree_with_a_prototype(width, anchors, unknowns, radio_range, expected):
    """Its means over 200 networks: neighbours, the share that hears three anchors, and the share settled."""
    found = []
    for seed in range(60):
        net = network(width=width, anchors=anchors, unknowns=unknowns, radio_range=radio_range, seed=seed)
        near = np.linalg.norm(net.positions[:, None] - net.nodes, axis=2) <= radio_range
        found.append((near.sum() / unknowns - 1, np.mean(near[:, unknowns:].sum(axis=1) >= 3), net.settled.mean()))
    allowed = 3.5 * np.std(found, axis=0) * np.sqrt(1 / 60 + 1 / 200) + (0.05, 0.005, 0.005)
    assert np.all(abs(np.mean(found, axis=0) - expected) <= allowed)


def test_a_network_where_nothing_settles_can_still_be_run():
    problem = wsnlab.problem("localisation", **SMALL | {"anchors": 2})
    result = wsnlab.minimize(problem, "sdo", evaluations=50)
    measures = problem.measures(result.x)
    assert (problem.dimension, result.fun, measures.pop("settled_share")) == (1, 0, 0)
    assert np.isnan([measures[name] for name in ("location_error", "rms_error", "cramer_rao")]).all()


def test_printed_objective_follows_its_formula_and_prefers_a_corner_to_the_truth():
    net, problem = network(**SMALL), wsnlab.problem("localisation-printed", communication_range=12, **SMALL)
    energy = 4000 * 1e-11 * np.square(net.positions[:, None] - net.anchors).sum(axis=2) + 4000 * (1e-11 + 5e-9)
    truth = net.positions.ravel()
    assert problem(truth) == pytest.approx(np.mean(1 / energy) + 95 / 35 + np.log(12), rel=1e-13)
    assert problem.measures(truth) == {"location_error": 0, "rms_error": 0}
    assert min(problem(np.tile([x, y], 25)) for x in (0, 60) for y in (0, 60)) < 0.7 * problem(truth)
