"""A polygon with holes and parts, indexed so that compiled code looks only at the edges near a point."""

import math
from collections.abc import Iterable

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.struct import Indices, Matrix, Struct, Vector

_MOST_CELLS_ACROSS = 256
_MOST_ENTRIES = 4_000_000


class Grid(Struct):
    """Cells over a box. A point beyond the box counts as in the nearest cell."""

    left: float
    bottom: float
    columns_per_metre: float
    rows_per_metre: float
    columns: int
    rows: int


class EdgeIndex(Struct):
    """The edges of cell c are edges[start[c]:start[c + 1]]."""

    grid: Grid
    start: Indices
    edges: Indices


class Region(Struct):
    edges: Matrix  # a row (x, y of its start; x, y of its unit direction; length; y of its end) for each
    area: float
    box: Vector  # left, bottom, right, top
    reach: float
    nearby: EdgeIndex  # every edge within `reach` of the cell
    strips: EdgeIndex  # every edge that meets a horizontal strip


def new_grid(box: Vector, columns: float, rows: float) -> Grid:
    columns, rows = max(1, int(columns)), max(1, int(rows))
    width, height = box[2:] - box[:2]
    return Grid(
        left=box[0],
        bottom=box[1],
        columns_per_metre=columns / width,
        rows_per_metre=rows / height,
        columns=columns,
        rows=rows,
    )


def new_region(rings: Iterable[Matrix], reach: float) -> Region:
    """The region to the left of these closed rings: outlines run anticlockwise and holes clockwise."""
    ends = np.concatenate([np.c_[ring[:-1], ring[1:]] for ring in rings])
    ends = ends[(ends[:, :2] != ends[:, 2:]).any(axis=1)]
    a, b = ends[:, :2], ends[:, 2:]
    dx, dy = (b - a).T
    length = np.sqrt(dx * dx + dy * dy)
    low, high = np.minimum(a, b), np.maximum(a, b)
    box = np.r_[low.min(axis=0), high.max(axis=0)]
    size = box[2:] - box[:2]
    cells = np.minimum(3 * size / reach, _MOST_CELLS_ACROSS)
    return Region(
        edges=np.c_[a, dx / length, dy / length, length, b[:, 1]],
        area=math.fsum(a[:, 0] * dy - a[:, 1] * dx) / 2,
        box=box,
        reach=reach,
        nearby=_index(box, cells, low - 1.001 * reach, high + 1.001 * reach),
        strips=_index(box, np.array([1, len(ends)]), low, high),
    )


def new_rectangle(low: Vector, high: Vector, reach: float) -> Region:
    """The region between a lower left and an upper right corner."""
    return new_region([np.array([low, (high[0], low[1]), high, (low[0], high[1]), low])], reach)


def _index(box: Vector, shape: Vector, low: Matrix, high: Matrix) -> EdgeIndex:
    """List each edge in all the cells that its box, from `low` to `high`, overlaps."""
    grid = new_grid(box, *shape)
    scale, limit = (grid.columns_per_metre, grid.rows_per_metre), (grid.columns - 1, grid.rows - 1)
    first, last = (np.clip((corner - box[:2]) * scale, 0, limit).astype(np.int64) for corner in (low, high))
    wide, tall = (last - first + 1).T
    counts = wide * tall
    if counts.sum() > max(_MOST_ENTRIES, len(counts)):
        return _index(box, shape / 2, low, high)
    edge = np.repeat(np.arange(len(counts)), counts)
    up, across = np.divmod(np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge], wide[edge])
    cell = (first[edge, 1] + up) * grid.columns + first[edge, 0] + across
    start = np.r_[0, np.cumsum(np.bincount(cell, minlength=grid.columns * grid.rows))]
    return EdgeIndex(grid=grid, start=start, edges=edge[np.argsort(cell, kind="stable")])


@inlined
def column_and_row(grid: Grid, x: float, y: float) -> tuple[int, int]:
    column, row = (x - grid.left) * grid.columns_per_metre, (y - grid.bottom) * grid.rows_per_metre
    return (
        int(min(column, grid.columns - 1.0)) if column > 0 else 0,
        int(min(row, grid.rows - 1.0)) if row > 0 else 0,
    )


@inlined
def entries(index: EdgeIndex, x: float, y: float) -> tuple[int, int]:
    """Where the edges of this point's cell start and stop in `index.edges`."""
    column, row = column_and_row(index.grid, x, y)
    cell = row * index.grid.columns + column
    return index.start[cell], index.start[cell + 1]


@compiled
def contains(region: Region, x: float, y: float) -> bool:
    """Whether a ray to the right crosses the boundary an odd number of times."""
    edges, listed = region.edges, region.strips.edges
    start, stop = entries(region.strips, x, y)
    inside = False
    for k in range(start, stop):
        e = listed[k]
        on_left = edges[e, 2] * (y - edges[e, 1]) > edges[e, 3] * (x - edges[e, 0])
        ends_above = edges[e, 5] > y
        inside ^= ((edges[e, 1] > y) != ends_above) & (on_left == ends_above)
    return inside


@compiled
def nearest_point(region: Region, x: float, y: float) -> tuple[float, float]:
    """The point of the region that is nearest to (x, y)."""
    if contains(region, x, y):
        return x, y
    edges = region.edges
    least, best_x, best_y = math.inf, x, y
    start, stop = entries(region.nearby, x, y)
    for everywhere in (False, True):
        for k in range(len(edges) if everywhere else stop - start):
            e = k if everywhere else region.nearby.edges[start + k]
            along = min(max((x - edges[e, 0]) * edges[e, 2] + (y - edges[e, 1]) * edges[e, 3], 0.0), edges[e, 4])
            foot_x, foot_y = edges[e, 0] + along * edges[e, 2], edges[e, 1] + along * edges[e, 3]
            square = (foot_x - x) ** 2 + (foot_y - y) ** 2
            if square < least:
                least, best_x, best_y = square, foot_x, foot_y
        if least <= region.reach**2:
            break
    return best_x, best_y


@compiled
def move_inside(region: Region, points: Matrix) -> None:
    for i in range(len(points)):
        points[i, 0], points[i, 1] = nearest_point(region, points[i, 0], points[i, 1])
