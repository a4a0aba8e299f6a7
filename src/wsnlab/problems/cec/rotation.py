"""Matrix products inside the work vector.

Most CEC2017 matrices are block-diagonal up to a permutation. So a matrix is kept as dense panels: up to 32 rows,
and only the columns that those rows use. A dense matrix is the case of one block.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from wsnlab.core.compiler import inlined
from wsnlab.core.instructions import is_narrow_x86
from wsnlab.core.simd import WIDTH, fma, load_padded, splat, store_padded
from wsnlab.core.struct import IndexMatrix, Indices, Matrix, Struct, Vector
from wsnlab.problems.cec.lanes import padded, pick

# In lanes, with two sums for each. Four keep two multipliers with a delay of four cycles busy, but AVX2's registers
# hold only three. The height changes no value.
_TALLEST = 3 if is_narrow_x86() else 4


class Block(NamedTuple):
    """work[target : target + len(entries)] = entries · work[sources]."""

    entries: Matrix
    sources: Indices
    target: int


class Rotation(Struct):
    panels: IndexMatrix  # a row for each: its height in lanes, the end of its `sources`, and its target
    sources: Indices
    entries: Vector  # in the order of use


def row_groups(matrix: Matrix) -> list[list[int]]:
    """Rows that use the same columns. A group of under eight is filled with the rows that are most like it."""
    alike = defaultdict(list)
    for row, pattern in enumerate(np.packbits(matrix != 0, axis=1)):
        alike[int.from_bytes(pattern.tobytes())].append(row)
    waiting = dict(sorted(alike.items(), key=lambda each: -each[0].bit_count()))  # by their columns, a bit for each
    groups = []
    while waiting:
        used = next(iter(waiting))
        rows = waiting.pop(used)
        while fitting := [columns for columns, others in waiting.items() if len(rows) + len(others) <= WIDTH]:
            nearest = min(fitting, key=lambda columns: (columns & ~used).bit_count() - (columns & used).bit_count())
            rows += waiting.pop(nearest)
            used |= nearest
        groups.append(rows)
    return groups


def rotation_of(blocks: list[Block]) -> Rotation:
    panels, sources, entries = [], [], [np.zeros(0)]
    for block in blocks:
        columns = np.flatnonzero(block.entries.any(axis=0))
        tall = padded(block.entries[:, columns]).T
        if len(columns) % 2:  # columns are taken in pairs
            columns, tall = np.append(columns, columns[0]), np.vstack([tall, np.zeros_like(tall[0])])
        lanes = tall.reshape(len(columns), -1, WIDTH)
        target = block.target
        for panel in np.array_split(lanes, -(-lanes.shape[1] // _TALLEST), axis=1):
            sources += block.sources[columns].tolist()
            entries.append(panel.ravel())
            panels.append((panel.shape[1], len(sources), target))
            target += panel[0].size
    return Rotation(panels=np.reshape(panels, (-1, 3)), sources=sources, entries=np.concatenate(entries))


@inlined
def rotate(rotation: Rotation, work: Vector) -> None:
    panels, sources, entries = rotation.panels, rotation.sources, rotation.entries
    first = at = 0
    for p in range(len(panels)):
        height, end, target = panels[p, 0], panels[p, 1], panels[p, 2]
        # Each call is compiled for its own height, with every sum in a register.
        if height == 1:
            at = _panel(1, entries, at, sources, first, end, work, target)
        elif height == 2:
            at = _panel(2, entries, at, sources, first, end, work, target)
        elif height == 3:
            at = _panel(3, entries, at, sources, first, end, work, target)
        else:
            at = _panel(4, entries, at, sources, first, end, work, target)
        first = end


@inlined
def _panel(
    height: int, entries: Vector, at: int, sources: Indices, column: int, end: int, work: Vector, target: int
) -> int:
    """Multiply by the panel that begins at entries[at], and give where the next begins."""
    even0 = even1 = even2 = even3 = odd0 = odd1 = odd2 = odd3 = splat(0.0)
    while True:
        even, odd = pick(work, sources, column), pick(work, sources, column + 1)
        beside = at + height * WIDTH
        even0 = fma(load_padded(entries, at), even, even0)
        odd0 = fma(load_padded(entries, beside), odd, odd0)
        if height > 1:
            even1 = fma(load_padded(entries, at + WIDTH), even, even1)
            odd1 = fma(load_padded(entries, beside + WIDTH), odd, odd1)
        if height > 2:
            even2 = fma(load_padded(entries, at + 2 * WIDTH), even, even2)
            odd2 = fma(load_padded(entries, beside + 2 * WIDTH), odd, odd2)
        if height > 3:
            even3 = fma(load_padded(entries, at + 3 * WIDTH), even, even3)
            odd3 = fma(load_padded(entries, beside + 3 * WIDTH), odd, odd3)
        at = beside + height * WIDTH
        column += 2
        if column >= end:
            break
    store_padded(work, target, even0 + odd0)
    if height > 1:
        store_padded(work, target + WIDTH, even1 + odd1)
    if height > 2:
        store_padded(work, target + 2 * WIDTH, even2 + odd2)
    if height > 3:
        store_padded(work, target + 3 * WIDTH, even3 + odd3)
    return at
