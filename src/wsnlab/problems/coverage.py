"""The share of a rectangle's grid points that lie within some node's sensing disc.

A disc covers one unbroken span of each grid row, and a row is a bitset. So the work for a node grows with
the rows that it reaches and not with the points, and eight rows are done at once. Each disc's bits are kept
until its node moves, which helps the methods that move one node at a time and never changes a value.
"""

import math
from collections.abc import Mapping
from enum import Enum
from typing import Annotated, Any

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.errors import InputError
from wsnlab.core.maths import clamp, maximum
from wsnlab.core.settings import Positive
from wsnlab.core.simd import (
    WIDTH,
    Lanes,
    count_bits,
    floor,
    fma,
    load,
    load_padded,
    rint,
    splat,
    sqrt,
    store,
    store_padded,
    to_integer,
    total,
)
from wsnlab.core.struct import IndexMatrix, Indices, Struct, Vector
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem

MOST_POINTS = 10**8
MOST_MEGABYTES = 200  # for the discs' bits
MOST_STEPS = 10**6  # along a side or a radius; it keeps rounding errors far below half a step
_SLACK = 1e-6  # of a step, for rounding: 0.3 / 0.1 is below 3
_FAR = 4.0 * MOST_STEPS  # a node this many steps away covers nothing, and its column still fits an integer
_WORD = 63  # columns in a word; a shift by 64 is undefined


class Grid(Enum):
    """Where the test points lie. The value is the first point's coordinate, in steps."""

    CENTRES = 0.5
    EDGES = 0.0
    WHOLE = 1.0


class _Field(Struct):
    radius: float
    step: float
    offset: float  # column c lies at (c + offset) * step
    columns: int
    rows: int
    row_y: Vector  # padded with infinity, which no disc reaches
    covered: IndexMatrix  # [word, row]; all zero between evaluations
    # The window of `covered` around each disc. Rows stand at the place of the node's y, and words at that of its x.
    first_row: Indices
    row_count: Indices
    first_word: Indices
    word_count: int
    discs: IndexMatrix  # the bits of each node's window
    drawn_at: Vector  # the x that `discs` shows


@inlined
def _place_windows(x: Vector, field: _Field) -> None:
    """A window slides in from the edges and keeps its size, so that the loops over it are predictable."""
    scale, rows, last_word = 1.0 / field.step, float(field.rows), float(len(field.covered) - field.word_count)
    reach = field.radius * scale + _SLACK
    for j in range(0, x.size, WIDTH):
        centre = load(x, j) * scale - field.offset
        count = clamp(floor(centre + reach) - floor(centre - reach), 0.0, rows)
        store(field.row_count, j, to_integer(count))
        store(field.first_row, j, to_integer(clamp(floor(centre - reach) + 1.0, 0.0, rows - count)))
        store(field.first_word, j, to_integer(clamp((centre - reach) * (1 / _WORD), 0.0, last_word)))


@inlined
def _window(field: _Field, node: int) -> tuple[int, int, int]:
    """A disc's first row, the row after its last, and its first word."""
    row = field.first_row[2 * node + 1]
    return row, row + field.row_count[2 * node + 1], field.first_word[2 * node]


@inlined
def _span(x: float, dy: Lanes, radius: float, step: float, offset: float) -> tuple[Lanes, Lanes]:
    """The first covered column and the one after the last, in rows at a distance dy from a node."""
    limit, scale = radius * radius, 1.0 / step
    centre, half = x * scale - offset, sqrt(maximum(limit - dy * dy, 0.0))
    # The root only finds the column nearest to each end. The definition itself decides whether that is covered.
    left, right = rint(fma(half, -scale, centre)), rint(fma(half, scale, centre))
    dx_left, dx_right = (left + offset) * step - x, (right + offset) * step - x
    start = to_integer(left) + (dx_left * dx_left + dy * dy > limit)
    return start, to_integer(right) + (dx_right * dx_right + dy * dy <= limit)


@inlined
def _draw_moved_discs(x: Vector, field: _Field) -> None:
    # Read once: the compiler cannot tell that the stores below leave these alone.
    radius, step, offset, columns, row_y = field.radius, field.step, field.offset, field.columns, field.row_y
    word_count, drawn_at = field.word_count, field.drawn_at
    for node in range(x.size // 2):
        node_x, node_y = x[2 * node], x[2 * node + 1]
        if node_x == drawn_at[2 * node] and node_y == drawn_at[2 * node + 1]:
            continue
        drawn_at[2 * node], drawn_at[2 * node + 1] = node_x, node_y
        node_x = clamp(node_x, -_FAR * step, _FAR * step)
        row, end, first_word = _window(field, node)
        disc, k = field.discs[node], 0
        while row < end:
            start, stop = _span(node_x, load_padded(row_y, row) - node_y, radius, step, offset)
            for word in range(first_word, first_word + word_count):
                base = word * _WORD
                size = min(_WORD, columns - base)
                store_padded(disc, k, (-1 << clamp(start - base, 0, size)) & ~(-1 << clamp(stop - base, 0, size)))
                k += WIDTH
            row += WIDTH


@inlined
def _unite_discs(field: _Field) -> None:
    covered, word_count = field.covered, field.word_count
    for node in range(len(field.discs)):
        row, end, first_word = _window(field, node)
        disc, k = field.discs[node], 0
        while row < end:
            for word in range(first_word, first_word + word_count):
                bits = covered[np.uint64(word)]
                store_padded(bits, row, load_padded(bits, row) | load_padded(disc, k))
                k += WIDTH
            row += WIDTH


@inlined
def _count_and_clear(covered: IndexMatrix) -> int:
    counts = splat(0)
    for word in range(len(covered)):
        bits = covered[word]
        for i in range(0, bits.size, WIDTH):
            counts += count_bits(load_padded(bits, i))
            store_padded(bits, i, 0)
    return total(counts)


@compiled
def _uncovered_share(x: Vector, field: _Field) -> float:
    _place_windows(x, field)
    _draw_moved_discs(x, field)
    _unite_discs(field)
    return 1.0 - _count_and_clear(field.covered) / (field.columns * field.rows)


def grid_axis(length: float, step: float, grid: Grid) -> Vector:
    """The coordinates of the test points along one side."""
    return (np.arange(math.floor(length / step - grid.value + _SLACK) + 1) + grid.value) * step


def _window_shape(columns: int, rows: int, reach: float) -> tuple[int, int]:
    """The most words and rows that a disc's window needs, for a radius of `reach` steps."""
    across = 2 * reach + 1
    words = min(math.ceil(columns / _WORD), math.ceil(across / _WORD) + 1)
    return words, WIDTH * math.ceil(min(rows, across + 1) / WIDTH)


def _coverage(
    nodes: Annotated[int, ("at least", 1), ("at most", 100_000)],
    width: Positive,
    height: Positive,
    radius: Positive,
    step: Annotated[float, ("at least", 1e-9), ("at most", 1e9)] = 1.0,
    grid: Grid = Grid.CENTRES,
) -> Problem:
    columns, row_y = len(grid_axis(width, step, grid)), grid_axis(height, step, grid)
    words, padded_rows = math.ceil(columns / _WORD), WIDTH * (math.ceil(len(row_y) / WIDTH) + 1)
    window_words, window_rows = _window_shape(columns, len(row_y), radius / step)
    field = _Field(
        radius=radius,
        step=step,
        offset=grid.value,
        columns=columns,
        rows=len(row_y),
        row_y=np.pad(row_y, (0, padded_rows - len(row_y)), constant_values=np.inf),
        covered=np.zeros((words, padded_rows), np.int64),
        first_row=np.zeros(2 * nodes),
        row_count=np.zeros(2 * nodes),
        first_word=np.zeros(2 * nodes),
        word_count=window_words,
        discs=np.zeros((nodes, window_words * window_rows), np.int64),
        drawn_at=np.full(2 * nodes, np.nan),
    )
    return Problem((_uncovered_share, field), np.zeros(2 * nodes), np.tile([width, height], nodes))


def _checked_size(settings: Mapping[str, Any]) -> int:
    """The dimension. The grid is checked here, so that a study is refused before any of it runs."""
    nodes, radius, step = settings["nodes"], settings["radius"], settings["step"]
    for name in ("width", "height", "radius"):
        if settings[name] / step > MOST_STEPS:
            raise InputError(f"{name} {settings[name]:g} is over {MOST_STEPS:,} steps of {step:g}; use a larger step")
    columns, rows = (len(grid_axis(settings[name], step, settings["grid"])) for name in ("width", "height"))
    if not (columns and rows):
        name = "height" if columns else "width"
        raise InputError(f"{name} {settings[name]:g} holds no grid point at step {step:g}; use a smaller step")
    if columns * rows > MOST_POINTS:
        raise InputError(f"the grid has {columns * rows:,} points, and the limit is {MOST_POINTS:,}; use a larger step")
    megabytes = 8e-6 * nodes * math.prod(_window_shape(columns, rows, radius / step))
    if megabytes > MOST_MEGABYTES:
        raise InputError(
            f"{nodes:,} discs of radius {radius:g} need {megabytes:,.0f} MB at step {step:g}, "
            f"and the limit is {MOST_MEGABYTES} MB; use a larger step"
        )
    return 2 * nodes


KINDS = [
    ProblemKind(
        "coverage",
        _coverage,
        suite="coverage",
        label="Coverage",
        description="Place sensing discs in a rectangle so that they cover the most grid points.",
        complement="coverage",
        size=_checked_size,
    )
]
