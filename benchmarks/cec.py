"""The CEC functions beside the organisers' code, as minionpy and pygmo compile it.

Each figure is the mean over a suite of the time for one evaluation, at points drawn uniformly from the box.
We evaluate one point at a time inside compiled code. Each peer gets the quickest of its calling routes.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np

import wsnlab

OUR_POINTS, PEER_POINTS = 2000, 200
Call = Callable[[], object]


def seconds(call: Call) -> float:
    times = []
    for _ in range(4):  # the first also warms up
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def minionpy_routes(number: int, points: np.ndarray) -> list[Call]:
    import minionpy

    function = minionpy.CEC2017Functions(number, points.shape[1])
    return [partial(function, points.tolist())]  # it reads lists faster than arrays


def pygmo_routes(number: int, points: np.ndarray) -> list[Call]:
    import pygmo

    problem, rows = pygmo.problem(pygmo.cec2013(number, points.shape[1])), list(points)
    return [partial(pygmo.bfe(), problem, points.ravel()), lambda: list(map(problem.fitness, rows))]


def comparisons() -> Iterator[tuple[str, str, float, float]]:
    """The work, the peer, and our and the peer's seconds per evaluation."""
    for suite, numbers, dimension, peer, routes in (
        ("cec2017", [1, *range(3, 31)], 30, "minionpy", minionpy_routes),
        ("cec2017", [1, *range(3, 31)], 100, "minionpy", minionpy_routes),
        ("cec2013", range(1, 29), 50, "pygmo", pygmo_routes),
    ):
        if find_spec(peer) is None:  # pygmo has wheels for Linux only
            continue
        points = np.random.default_rng(1).uniform(-100, 100, (OUR_POINTS, dimension))
        ours, theirs = [], []
        for number in numbers:
            problem = wsnlab.problem(f"{suite}-f{number}", dimension=dimension)
            ours.append(seconds(partial(problem, points)) / OUR_POINTS)
            theirs.append(min(map(seconds, routes(number, points[:PEER_POINTS]))) / PEER_POINTS)
        yield f"{suite.upper()} functions, D = {dimension}", peer, float(np.mean(ours)), float(np.mean(theirs))


if __name__ == "__main__":
    for work, peer, ours, theirs in comparisons():
        print(f"{work}: {ours * 1e6:.2f} µs; {peer}: {theirs * 1e6:.1f} µs; {theirs / ours:.0f}x")
