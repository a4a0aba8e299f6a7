"""Locate the unknown nodes of a random network, in the setting of Nguyen et al. (2024).

`localisation` is our maximum-likelihood fit to ranges measured by signal strength. `localisation-printed` is
the paper's own objective. No measurement enters that one, so it cannot locate a node.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import cospi, log, log_of_normal, maximum
from wsnlab.core.settings import parameters, resolve
from wsnlab.core.simd import WIDTH, Lanes, fma, load, ramp, splat, store, total, where
from wsnlab.core.struct import IndexMatrix, Indices, Matrix, Struct, Vector
from wsnlab.problems.instances import instance_generator
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem

Seed = Annotated[int, ("at least", 0)]
Nodes = Annotated[int, ("at least", 1), ("at most", 1000)]
Metres = Annotated[float, ("above", 0), ("at most", 10**9)]
Decibels = Annotated[float, ("at least", 0), ("at most", 100)]
Exponent = Annotated[float, ("at least", 1)]

_LN10 = 2.302585092994046


class Bounds(Enum):
    HOPS = 0  # a node lies within one radio range per hop of each anchor
    FIELD = 1


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are numbered through `positions` and then `anchors`."""

    anchors: Matrix  # a row (x, y) for each
    positions: Matrix  # where the unknown nodes truly are
    settled: NDArray[np.bool_]  # which unknown nodes can be located
    links: IndexMatrix  # a row (i, j) with i < j for each link among settled nodes; i is never an anchor
    log_ranges: Vector  # ln of each link's measured range
    spread: float  # the standard deviation of a log range
    radio_range: float

    @property
    def ranges(self) -> Vector:
        return np.exp(self.log_ranges)

    @property
    def nodes(self) -> Matrix:
        return np.concatenate([self.positions, self.anchors])


def network(**settings: Any) -> Network:
    """The network behind either localisation problem with these settings."""
    return draw_network(**settings_for(draw_network, settings))


def settings_for(function: Callable[..., Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """Those of either problem's settings that the function takes, with their defaults."""
    given = resolve({**parameters(_printed), **parameters(_localisation)}, settings, "setting of localisation")
    return {name: given[name] for name in parameters(function)}


def place_nodes(
    width: float, anchors: int, unknowns: int, radio_range: float, seed: int
) -> tuple[Matrix, Matrix, NDArray[np.bool_]]:
    """The unknown nodes and then the anchors, their squared distances, and which are settled. It compiles nothing."""
    # Separate streams, so that a sweep over the number of anchors keeps the unknown nodes in place.
    positions = width * instance_generator(seed, "unknowns").random((unknowns, 2))
    nodes = np.concatenate([positions, width * instance_generator(seed, "anchors").random((anchors, 2))])
    squares = np.square(nodes[:, None] - nodes).sum(axis=2)
    linked = squares <= radio_range * radio_range
    settled = np.arange(len(nodes)) >= unknowns
    while (fresh := ~settled & (linked[:, settled].sum(axis=1) >= 3)).any():
        settled |= fresh
    return nodes, squares, settled


def draw_network(
    width: float, anchors: int, unknowns: int, radio_range: float, noise: float, exponent: float, seed: int
) -> Network:
    nodes, squares, settled = place_nodes(width, anchors, unknowns, radio_range, seed)
    positions, linked = nodes[:unknowns], squares <= radio_range * radio_range
    i, j = np.nonzero(np.triu(linked & settled & settled[:, None], 1)[:unknowns])
    draws = instance_generator(seed, "noise").random((unknowns, len(nodes), 2))[i, j]
    spread = noise * _LN10 / (10 * exponent)
    log_ranges = np.empty(len(i))
    _measure(squares[i, j], spread, draws, log_ranges)
    return Network(nodes[unknowns:], positions, settled[:unknowns], np.c_[i, j], log_ranges, spread, radio_range)


@inlined
def _log_distance(square: Lanes) -> Lanes:
    """ln max(d, 1): the signal is no stronger inside the reference distance of 1 m."""
    return 0.5 * log_of_normal(maximum(square, 1.0))


@compiled
def _measure(squares: Vector, spread: float, uniforms: Matrix, log_ranges: Vector) -> None:
    """Add normal noise by the Box-Muller transform; NumPy's normal draws call the C library."""
    for k in range(squares.size):
        normal = math.sqrt(-2.0 * log_of_normal(1.0 - uniforms[k, 0])) * cospi(2.0 * uniforms[k, 1])
        log_ranges[k] = _log_distance(squares[k]) + spread * normal


class _Links(Struct):
    coordinates: Vector  # room for the variables, followed by the anchors
    first: Indices  # where each link's ends begin in `coordinates`
    second: Indices
    log_ranges: Vector
    squares: Vector  # room for the squared lengths


@compiled
def _misfit(x: Vector, links: _Links) -> float:
    """The mean squared difference between the links' log lengths and their measured log ranges."""
    coordinates, first, second, squares = links.coordinates, links.first, links.second, links.squares
    variables, one = coordinates[: x.size], np.uint64(1)
    for j in range(0, x.size, WIDTH):
        store(variables, j, load(x, j))
    for k in range(squares.size):
        a, b = np.uint64(first[k]), np.uint64(second[k])  # unsigned, to spare the test for a negative index
        dx, dy = coordinates[a] - coordinates[b], coordinates[a + one] - coordinates[b + one]
        squares[k] = dx * dx + dy * dy
    sums = splat(0.0)
    for k in range(0, squares.size, WIDTH):
        residual = _log_distance(load(squares, k)) - load(links.log_ranges, k)  # 0 past the end
        sums = fma(residual, residual, sums)
    return total(sums) / max(squares.size, 1)


def _localisation(
    width: Metres,
    anchors: Nodes,
    unknowns: Nodes,
    radio_range: Metres,
    noise: Decibels = 4.0,
    exponent: Exponent = 3.0,
    bounds: Bounds = Bounds.HOPS,
    seed: Seed = 1,
) -> Problem:
    net = draw_network(width, anchors, unknowns, radio_range, noise, exponent, seed)
    truth, ends = net.positions[net.settled], _renumbered_links(net)
    size = max(truth.size, 1)  # with no settled node: one idle variable and no links, so the value is 0
    lower, upper = np.zeros(size), np.full(size, width)
    if bounds is Bounds.HOPS and truth.size:
        lower, upper = box_within(radio_range * _hops(net), net.anchors, width)
    links = _Links(
        coordinates=np.concatenate([np.zeros(size), net.anchors.ravel()]),
        first=2 * ends[:, 0],
        second=2 * ends[:, 1],
        log_ranges=net.log_ranges,
        squares=np.zeros(len(ends)),
    )

    def measures(x: Vector) -> dict[str, float]:
        share = float(net.settled.mean())
        return {**errors(x, truth, radio_range), "settled_share": share, "cramer_rao": cramer_rao(net)}

    return Problem((_misfit, links), lower, upper, measures=measures, variables_per_group=2 if truth.size else 1)


def box_within(reach: Matrix, anchors: Matrix, width: float) -> tuple[Vector, Vector]:
    """The bounds of nodes in the field that lie, on each axis, within `reach[node, anchor]` of every anchor."""
    lower, upper = (anchors - reach[:, :, None]).max(axis=1), (anchors + reach[:, :, None]).min(axis=1)
    return np.maximum(lower, 0.0).ravel(), np.minimum(upper, width).ravel()


def _renumbered_links(net: Network) -> IndexMatrix:
    """The links when the nodes that are not settled have been dropped."""
    return (np.cumsum(np.r_[net.settled, np.ones(len(net.anchors), bool)]) - 1)[net.links]


def _hops(net: Network) -> Matrix:
    """The fewest hops from each settled unknown node to each anchor; infinite where there is no path."""
    from scipy.sparse.csgraph import shortest_path  # slow to import, and every job loads this module

    graph = np.zeros((len(net.nodes),) * 2)
    graph[tuple(net.links.T)] = 1
    return shortest_path(graph, directed=False, indices=np.flatnonzero(net.settled))[:, len(net.positions) :]


def errors(x: Vector, truth: Matrix, radio_range: float) -> dict[str, float]:
    if not truth.size:
        return {"location_error": math.nan, "rms_error": math.nan}
    gaps = np.linalg.norm(np.reshape(x, truth.shape) - truth, axis=1) / radio_range
    return {"location_error": float(gaps.mean()), "rms_error": math.sqrt(np.mean(gaps**2))}


def cramer_rao(net: Network) -> float:
    """The least RMS error of an unbiased estimate from the ranges alone, relative to the radio range."""
    count = int(net.settled.sum())
    if not count:
        return math.nan
    offsets = net.nodes[net.links[:, 0]] - net.nodes[net.links[:, 1]]
    gradients = offsets / np.maximum(np.square(offsets).sum(axis=1, keepdims=True), 1.0)
    blocks = gradients[:, :, None] * gradients[:, None, :]
    # G'G, summed link by link, since G itself has a row for each of them.
    information = np.zeros((count + len(net.anchors),) * 2 + (2, 2))
    i, j = _renumbered_links(net).T
    for row, column, sign in ((i, i, 1), (j, j, 1), (i, j, -1), (j, i, -1)):
        np.add.at(information, (row, column), sign * blocks)
    information = information[:count, :count].swapaxes(1, 2).reshape(2 * count, 2 * count)
    return net.spread * math.sqrt(np.trace(np.linalg.inv(information)) / count) / net.radio_range


class _Anchors(Struct):
    x: Vector
    y: Vector
    constant: float


@compiled
def _printed_objective(x: Vector, anchors: _Anchors) -> float:
    """Eq. 15-20: the mean of 1/E(d) over all pairs of a node and an anchor, plus constants."""
    sums, nodes = splat(0.0), x.size // 2
    for k in range(0, anchors.x.size, WIDTH):
        for node in range(nodes):
            dx, dy = load(anchors.x, k) - x[2 * node], load(anchors.y, k) - x[2 * node + 1]
            energy = 4e-8 * (dx * dx + dy * dy) + 2.004e-5  # ρ Fsl d² + ρ (TX + AD), from Table 3
            sums += where(ramp(k) < anchors.x.size, 1.0 / energy, 0.0)
    return total(sums) / (nodes * anchors.x.size) + anchors.constant


def _printed(
    width: Metres,
    anchors: Nodes,
    unknowns: Nodes,
    radio_range: Metres,
    noise: Decibels = 4.0,
    exponent: Exponent = 3.0,
    communication_range: Metres = 10.0,
    seed: Seed = 1,
) -> Problem:
    net = draw_network(width, anchors, unknowns, radio_range, noise, exponent, seed)
    # 1/RSS from Table 3's two powers, and PL = ln Rc. The paper gives the delay no value.
    data = _Anchors(x=net.anchors[:, 0], y=net.anchors[:, 1], constant=95 / 35 + log(communication_range))
    lower, upper = np.zeros(2 * unknowns), np.full(2 * unknowns, width)

    def measures(x: Vector) -> dict[str, float]:
        return errors(x, net.positions, radio_range)

    return Problem((_printed_objective, data), lower, upper, measures=measures, variables_per_group=2)


def _size(settings: Mapping[str, Any]) -> int:
    return 2 * settings["unknowns"]


KINDS = [
    ProblemKind(
        "localisation",
        _localisation,
        suite="localisation",
        label="Localisation",
        description="Fit the positions of a random network's nodes to noisy ranges.",
        size=_size,
    ),
    ProblemKind(
        "localisation-printed",
        _printed,
        suite="localisation",
        label="Localisation, as printed",
        description="The localisation objective that Nguyen et al. print. It uses no measurement.",
        size=_size,
    ),
]
