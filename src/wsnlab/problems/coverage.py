"""The share of a rectangle's grid points that lie within some node's sensing disc.

A disc covers one unbroken span of each grid row, and a row is a bitset. So the work for a node grows with
the rows that it reaches and not with the points, and eight rows are done at once.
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
    load_padded,
    rint,
    splat,
    sqrt,
    store_padded,
    to_integer,
    total,
    where,
)
from wsnlab.core.struct import IndexMatrix, Struct, Vector
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem

MOST_POINTS = 10**8
MOST_STEPS = 10**6  # along a side or a radius; it keeps rounding errors far below half a step
_SLACK = 1e-6  # of a step, for rounding: 0.3 / 0.1 is below 3
_WORD = 63  # columns in a word; with one bit spare, a span is the difference of two powers of two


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
    words_per_disc: int
    covered: IndexMatrix  # [word, row]; all zero between evaluations


@inlined
def _span(field: _Field, x: float, dy: Lanes) -> tuple[Lanes, Lanes]:
    """The first covered column and the one after the last, in rows at a distance dy from a node."""
    limit, scale = field.radius * field.radius, 1.0 / field.step
    centre, half = x * scale - field.offset, sqrt(maximum(limit - dy * dy, 0.0)) * scale
    # The root only finds the column nearest to each end. The definition itself decides whether that is covered.
    left, right = rint(centre - half), rint(centre + half)
    dx_left, dx_right = (left + field.offset) * field.step - x, (right + field.offset) * field.step - x
    start = clamp(where(dx_left * dx_left + dy * dy <= limit, left, left + 1.0), 0.0, float(field.columns))
    stop = clamp(where(dx_right * dx_right + dy * dy <= limit, right + 1.0, right), start, float(field.columns))
    return to_integer(start), to_integer(stop)


@inlined
def _cover(field: _Field, x: float, y: float) -> None:
    """Mark one disc. Its window slides in from the edges and keeps its size, so the loops are predictable."""
    scale, reach = 1.0 / field.step, field.radius * (1.0 / field.step) + _SLACK
    column, row = x * scale - field.offset, y * scale - field.offset
    rows = int(clamp(floor(row + reach) - floor(row - reach), 0.0, float(field.rows)))
    first_row = int(clamp(floor(row - reach) + 1.0, 0.0, float(field.rows - rows)))
    first_word = int(clamp((column - reach) * (1 / _WORD), 0.0, float(len(field.covered) - field.words_per_disc)))
    for i in range(first_row, first_row + rows, WIDTH):
        start, stop = _span(field, x, load_padded(field.row_y, i) - y)
        for word in range(first_word, first_word + field.words_per_disc):
            bits, base = field.covered[np.uint64(word)], word * _WORD
            span = (1 << clamp(stop - base, 0, _WORD)) - (1 << clamp(start - base, 0, _WORD))
            store_padded(bits, i, load_padded(bits, i) | span)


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
    for node in range(x.size // 2):
        _cover(field, x[2 * node], x[2 * node + 1])
    return 1.0 - _count_and_clear(field.covered) / (field.columns * field.rows)


def grid_axis(length: float, step: float, grid: Grid) -> Vector:
    """The coordinates of the test points along one side."""
    return (np.arange(math.floor(length / step - grid.value + _SLACK) + 1) + grid.value) * step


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
    field = _Field(
        radius=radius,
        step=step,
        offset=grid.value,
        columns=columns,
        rows=len(row_y),
        row_y=np.pad(row_y, (0, padded_rows - len(row_y)), constant_values=np.inf),
        words_per_disc=min(words, math.ceil((2 * radius / step + 1) / _WORD) + 1),
        covered=np.zeros((words, padded_rows), np.int64),
    )
    return Problem((_uncovered_share, field), np.zeros(2 * nodes), np.tile([width, height], nodes))


def _checked_size(settings: Mapping[str, Any]) -> int:
    """The dimension. The grid is checked here, so that a study is refused before any of it runs."""
    step, points = settings["step"], 1
    for name in ("width", "height", "radius"):
        if settings[name] / step > MOST_STEPS:
            raise InputError(f"{name} {settings[name]:g} is over {MOST_STEPS:,} steps of {step:g}; use a larger step")
    for name in ("width", "height"):
        points *= len(grid_axis(settings[name], step, settings["grid"]))
        if points == 0:
            raise InputError(f"{name} {settings[name]:g} holds no grid point at step {step:g}; use a smaller step")
    if points > MOST_POINTS:
        raise InputError(f"the grid has {points:,} points, and the limit is {MOST_POINTS:,}; use a larger step")
    return 2 * settings["nodes"]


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
