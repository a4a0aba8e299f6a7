"""The exact area of a site that equal discs cover, and its gradient.

The covered ground is bounded by exposed arcs (inside the site, outside other discs) and by the covered
stretches of the site's edges. By Green's theorem its area is the integral of (x dy - y dx) / 2 along
them. The gradient for a disc is the integral of the outward normal over its exposed arcs. Each disc
keeps its term of the sum, so that a measurement redoes only the discs near one that has moved.

A direction is held as a "turn" from 0 to 4, which grows with the angle and needs no trigonometry.
"""

import math

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import PI, atan
from wsnlab.core.struct import Indices, Matrix, Struct, Vector
from wsnlab.geometry.region import Grid, Region, column_and_row, contains, entries, new_grid

_HAIR = 1e-9  # of the radius: a near miss cuts an arc too, for a needless cut does no harm


class Discs(Struct):
    """Write to `centres`, then call `covered_area`, which brings the other fields up to date."""

    site: Region
    radius: float
    centres: Matrix
    gradient: Matrix
    exposed: Vector  # the angle of each disc's exposed arcs
    outward: Matrix  # the direction of the middle of its longest one
    measurements: int

    _terms: Vector
    _measured: Matrix  # the centres at the last measurement
    _stale: Indices
    _grid: Grid  # no cell is narrower than a disc
    _first: Indices  # the first disc in each cell, or -1
    _next: Indices  # the next in the same cell
    _near: Indices
    _arcs: Matrix  # a row (from, to) of turns for each arc of the disc in hand


def new_discs(site: Region, radius: float, count: int) -> Discs:
    size = site.box[2:] - site.box[:2]
    grid = new_grid(site.box, *np.minimum(size / (2 * radius), 2 * math.sqrt(count)))
    return Discs(
        site=site,
        radius=radius,
        centres=np.zeros((count, 2)),
        gradient=np.zeros((count, 2)),
        exposed=np.zeros(count),
        outward=np.zeros((count, 2)),
        measurements=0,
        _terms=np.zeros(count),
        _measured=np.full((count, 2), np.inf),
        _stale=np.zeros(count),
        _grid=grid,
        _first=np.zeros(grid.columns * grid.rows),
        _next=np.zeros(count),
        _near=np.zeros(count),
        _arcs=np.zeros((2 * (count + len(site.edges)) + 1, 2)),
    )


@compiled
def covered_area(discs: Discs) -> float:
    centres, measured, stale, first = discs.centres, discs._measured, discs._stale, discs._first
    count, moved = len(centres), 0
    for cell in range(len(first)):
        first[cell] = -1
    for i in range(count):
        column, row = column_and_row(discs._grid, centres[i, 0], centres[i, 1])
        cell = row * discs._grid.columns + column
        discs._next[i], first[cell] = first[cell], i
        moved += (centres[i, 0] != measured[i, 0]) | (centres[i, 1] != measured[i, 1])
    redo_all = 3 * moved > count
    for i in range(count):
        if not redo_all and (centres[i, 0] != measured[i, 0] or centres[i, 1] != measured[i, 1]):
            stale[i] = 1
            for places in (measured, centres):
                for k in range(_find_near(discs, i, places[i, 0], places[i, 1])):
                    stale[discs._near[k]] = 1
        measured[i, 0], measured[i, 1] = centres[i, 0], centres[i, 1]
    area = 0.0
    for i in range(count):
        if redo_all or stale[i]:
            discs._terms[i], stale[i] = _term(discs, i), 0
        area += discs._terms[i]
    discs.measurements += 1
    return area


@compiled
def _find_near(discs: Discs, i: int, x: float, y: float) -> int:
    """List in `_near` the other discs that overlap disc i if it stands at (x, y), and count them."""
    grid, centres, near, found = discs._grid, discs.centres, discs._near, 0
    limit = 4 * discs.radius**2 * (1 - 1e-12)  # rounding could swap the ends of a thinner overlap
    column, row = column_and_row(grid, x, y)
    for up in range(max(row - 1, 0), min(row + 2, grid.rows)):
        for across in range(max(column - 1, 0), min(column + 2, grid.columns)):
            j = discs._first[up * grid.columns + across]
            while j >= 0:
                near[found] = j
                found += (j != i) & ((centres[j, 0] - x) ** 2 + (centres[j, 1] - y) ** 2 < limit)
                j = discs._next[j]
    return found


@compiled
def _term(discs: Discs, i: int) -> float:
    """Disc i's part of the boundary integral."""
    x, y, radius, edges = discs.centres[i, 0], discs.centres[i, 1], discs.radius, discs.site.edges
    neighbours = _find_near(discs, i, x, y)
    arcs = _arcs_outside_neighbours(discs, i, neighbours)
    integral = 0.0
    start, stop = entries(discs.site.nearby, x, y)
    for k in range(start, stop):
        e = discs.site.nearby.edges[k]
        middle, half_square = _chord(edges, e, x, y, radius)
        if half_square < -_HAIR * radius**2:
            continue
        half = math.sqrt(max(half_square, 0.0))
        for along in (middle - half, middle + half):
            if -_HAIR * radius <= along <= edges[e, 4] + _HAIR * radius:
                crossing = _turn(edges[e, 0] + along * edges[e, 2] - x, edges[e, 1] + along * edges[e, 3] - y)
                arcs = _remove(discs._arcs, arcs, crossing, crossing)
        if middle + half > 0 and middle - half < edges[e, 4]:
            length = _own_stretch(discs, i, neighbours, e, middle - half, middle + half)
            integral += length * (edges[e, 0] * edges[e, 3] - edges[e, 1] * edges[e, 2])
    return (integral + _integrate_arcs(discs, i, arcs)) / 2


@inlined
def _arcs_outside_neighbours(discs: Discs, i: int, neighbours: int) -> int:
    centres, arcs, count = discs.centres, discs._arcs, 1
    arcs[0, 0], arcs[0, 1] = 0.0, 4.0
    for k in range(neighbours):
        j = discs._near[k]
        dx, dy = centres[j, 0] - centres[i, 0], centres[j, 1] - centres[i, 1]
        square = dx * dx + dy * dy
        if square > 1e-200:
            spread = math.sqrt(4 * discs.radius**2 / square - 1)  # the tangent of half the hidden angle
            start, end = _turn(dx + spread * dy, dy - spread * dx), _turn(dx - spread * dy, dy + spread * dx)
            if start > end:
                count, start = _remove(arcs, count, start, 4.0), 0.0
            count = _remove(arcs, count, start, end)
        elif j < i:  # of discs in one place, only the first counts
            count = 0
        if count == 0:
            break
    return count


@inlined
def _remove(arcs: Matrix, count: int, start: float, end: float) -> int:
    """Take the turns from `start` to `end` out of the arcs, and give their new number."""
    for k in range(count - 1, -1, -1):
        low, high = arcs[k, 0], arcs[k, 1]
        if start < high and end > low:
            if start > low:
                arcs[k, 1] = start
                if end < high:
                    arcs[count, 0], arcs[count, 1] = end, high
                    count += 1
            elif end < high:
                arcs[k, 0] = end
            else:
                count -= 1
                arcs[k, 0], arcs[k, 1] = arcs[count, 0], arcs[count, 1]
    return count


@inlined
def _chord(edges: Matrix, e: int, x: float, y: float, radius: float) -> tuple[float, float]:
    """How far along the edge's line a disc's chord has its middle, and the square of half its length."""
    dx, dy = x - edges[e, 0], y - edges[e, 1]
    return dx * edges[e, 2] + dy * edges[e, 3], radius**2 - (dx * edges[e, 3] - dy * edges[e, 2]) ** 2


@inlined
def _own_stretch(discs: Discs, i: int, neighbours: int, e: int, start: float, end: float) -> float:
    """The length of edge e that counts for disc i: where chords overlap, the one that starts first has it."""
    own_start, end = max(start, 0.0), min(end, discs.site.edges[e, 4])
    for k in range(neighbours):
        j = discs._near[k]
        middle, half_square = _chord(discs.site.edges, e, discs.centres[j, 0], discs.centres[j, 1], discs.radius)
        if half_square > 0:
            half = math.sqrt(half_square)
            if middle - half < start or (middle - half == start and j < i):
                own_start = max(own_start, middle + half)
                if own_start >= end:
                    break
    return max(end - own_start, 0.0)


@inlined
def _integrate_arcs(discs: Discs, i: int, count: int) -> float:
    """The integral of x dy - y dx over the arcs that lie in the site. It also sets the disc's gradient."""
    x, y, radius = discs.centres[i, 0], discs.centres[i, 1], discs.radius
    angle = normal_x = normal_y = longest = 0.0
    for k in range(count):
        start, end = discs._arcs[k, 0], discs._arcs[k, 1]
        out_x, out_y = _direction((start + end) / 2)
        if contains(discs.site, x + radius * out_x, y + radius * out_y):
            (ux, uy), (vx, vy) = _direction(start), _direction(end)
            shorter = 2 * atan(math.sqrt(((vx - ux) ** 2 + (vy - uy) ** 2) / ((vx + ux) ** 2 + (vy + uy) ** 2)))
            angle += shorter if end - start <= 2 else 2 * PI - shorter
            normal_x += vy - uy
            normal_y += ux - vx
            if end - start > longest:
                longest, discs.outward[i, 0], discs.outward[i, 1] = end - start, out_x, out_y
    discs.exposed[i], discs.gradient[i, 0], discs.gradient[i, 1] = angle, radius * normal_x, radius * normal_y
    return radius * (radius * angle + x * normal_x + y * normal_y)


@inlined
def _turn(dx: float, dy: float) -> float:
    cosine = dx / (abs(dx) + abs(dy))
    return 1 - cosine if dy >= 0 else 3 + cosine


@inlined
def _direction(turn: float) -> tuple[float, float]:
    dx = abs(turn - 2) - 1
    dy = math.copysign(1 - abs(dx), 2 - turn)
    scale = 1 / math.sqrt(dx * dx + dy * dy)
    return dx * scale, dy * scale
