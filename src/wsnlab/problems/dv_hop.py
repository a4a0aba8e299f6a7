"""Locate nodes from hop counts alone: the ranges of Niculescu and Nath's DV-Hop, as a fit for any optimiser."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wsnlab.core.compiler import compiled
from wsnlab.core.simd import WIDTH, fma, load, splat, sqrt, total
from wsnlab.core.struct import Matrix, Struct, Vector
from wsnlab.problems import localisation as base
from wsnlab.problems.kind import ProblemKind, Traits
from wsnlab.problems.localisation import Bounds, place_nodes
from wsnlab.problems.problem import Problem


@dataclass(frozen=True, eq=False)
class HopNetwork:
    anchors: Matrix
    positions: Matrix  # where the unknown nodes truly are
    hops: Matrix  # by unknown node and anchor; infinite where there is no path
    ranges: Matrix  # the same, times the node's hop size; 0 where there is none
    settled: NDArray[np.bool_]  # which unknown nodes reach three anchors


def hop_network(width: float, anchors: int, unknowns: int, radio_range: float, seed: int) -> HopNetwork:
    """The nodes are those of `localisation` with the same settings. It compiles nothing."""
    from scipy.sparse.csgraph import shortest_path  # slow to import, and every job loads this module

    nodes, squares, _ = place_nodes(width, anchors, unknowns, radio_range, seed)
    linked = squares <= radio_range * radio_range
    hops, among = np.split(shortest_path(linked, unweighted=True, indices=unknowns + np.arange(anchors)).T, [unknowns])
    joined = np.isfinite(among)
    distances, counts = (
        np.where(joined, each, 0).sum(axis=1) for each in (np.sqrt(squares[unknowns:, unknowns:]), among)
    )
    hop_sizes = distances / np.maximum(counts, 1)
    settled = np.isfinite(hops).sum(axis=1) >= 3
    ranges = np.where(np.isfinite(hops) & settled[:, None], hops, 0) * hop_sizes[hops.argmin(axis=1), None]
    return HopNetwork(nodes[unknowns:], nodes[:unknowns], hops, ranges, settled)


class HopRanges(Struct):
    anchor_x: Vector
    anchor_y: Vector
    ranges: Matrix
    known: Matrix  # 1 where there is a range
    scale: float


@compiled
def _misfit(x: Vector, data: HopRanges) -> float:
    sums = splat(0.0)
    for k in range(0, data.anchor_x.size, WIDTH):
        anchor_x, anchor_y = load(data.anchor_x, k), load(data.anchor_y, k)
        for node in range(x.size // 2):
            dx, dy = anchor_x - x[2 * node], anchor_y - x[2 * node + 1]
            residual = (sqrt(dx * dx + dy * dy) - load(data.ranges[node], k)) * load(data.known[node], k)
            sums = fma(residual, residual, sums)
    return total(sums) * data.scale


def _dv_hop(
    width: base.Metres,
    anchors: base.Nodes,
    unknowns: base.Nodes,
    radio_range: base.Metres,
    noise: base.Decibels = 4.0,
    exponent: base.Exponent = 3.0,
    bounds: Bounds = Bounds.FIELD,
    seed: base.Seed = 1,
) -> Problem:
    net = hop_network(width, anchors, unknowns, radio_range, seed)
    known = net.ranges > 0
    data = HopRanges(
        anchor_x=net.anchors[:, 0],
        anchor_y=net.anchors[:, 1],
        ranges=net.ranges,
        known=known,
        scale=1 / (max(known.sum(), 1) * radio_range * radio_range),
    )
    reach = radio_range * (net.hops if bounds is Bounds.HOPS else np.full_like(net.hops, np.inf))

    def measures(x: Vector) -> dict[str, float]:
        errors = base.errors(np.reshape(x, (-1, 2))[net.settled], net.positions[net.settled], radio_range)
        ranging = base.draw_network(width, anchors, unknowns, radio_range, noise, exponent, seed)
        return {**errors, "settled_share": float(net.settled.mean()), "cramer_rao": base.cramer_rao(ranging)}

    lower, upper = base.box_within(reach, net.anchors, width)
    return Problem((_misfit, data), lower, upper, measures=measures, variables_per_group=2)


KINDS = [
    ProblemKind(
        "dv-hop",
        _dv_hop,
        suite="dv-hop",
        label="DV-Hop",
        description="Fit the positions of a random network's nodes to the ranges that hop counts give.",
        size=lambda settings: 2 * settings["unknowns"],
        traits=lambda settings: Traits(measures=("location_error", "rms_error", "settled_share")),
    )
]
