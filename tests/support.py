"""Helpers for the tests of algorithms."""

import numpy as np
from hypothesis import settings
from scipy import special, stats

import wsnlab

quick = settings(derandomize=True, deadline=None, max_examples=60)


def sphere(x):
    return float(np.sum((x - 0.5) ** 2))


def recorded(algorithm, objective=sphere, bounds=((-5, 5),) * 6, **options):
    """Every point that a run evaluates and its value, in order, to check the moves against the equations."""
    points = []

    def watched(x):
        points.append(x)
        return objective(x)

    wsnlab.minimize(watched, algorithm, bounds=bounds, **options)
    return np.array(points), np.array([objective(x) for x in points])


def finals(algorithm, problem, runs=10, **options):
    return np.array([wsnlab.minimize(problem, algorithm, seed=seed + 1, **options).fun for seed in range(runs)])


def assert_agrees(values, reference, reference_runs, rounding=0.0):
    """Our runs fit the mean of an independent prototype, taken to scatter as they do (t-test at 0.001)."""
    spread = np.std(values, ddof=1) * np.sqrt(1 / len(values) + 1 / reference_runs)
    allowed = stats.t.ppf(1 - 0.001 / 2, len(values) - 1) * spread + rounding
    assert abs(np.mean(values) - reference) <= allowed, f"{np.mean(values):.5g} against {reference} ± {allowed:.2g}"


def is_uniform(sample, low, high):
    sample = np.ravel(sample)
    inside = low - 1e-3 <= sample.min() and sample.max() <= high + 1e-3
    return inside and stats.kstest(sample, "uniform", (low, high - low)).pvalue > 1e-3


def step(function, *arguments, size=4000):
    """Call one step inside a run on [-5, 5]^size whose best point is the origin."""

    def search(run):
        run.evaluate(np.zeros(size))
        run.next_iteration()
        function(run, *arguments)

    wsnlab.minimize(sphere, search, bounds=[(-5, 5)] * size, iterations=2)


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


def in_a_run(work, dimension=2):
    def search(run):
        run.evaluate(run.lower)
        work(run)

    wsnlab.minimize(sphere, search, bounds=[(-1, 1)] * dimension, evaluations=1)
