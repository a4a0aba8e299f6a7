"""Order members by value, best first. Ties keep their order, and NaN comes last."""

import math

import numpy as np

from wsnlab.algorithms.operators.vectors import copy
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import minimum
from wsnlab.core.simd import WIDTH, load, ramp, splat, store, where
from wsnlab.core.struct import Indices, Matrix, Vector

# Counting the better members takes n² steps, but eight at once and with no branch to mispredict.
_MOST_TO_COUNT = 512


@compiled
def best_index(values: Vector) -> int:
    best = 0
    for i in range(1, values.size):
        if values[i] < values[best]:
            best = i
    return best


@compiled
def worst_index(values: Vector) -> int:
    worst = 0
    for i in range(1, values.size):
        if values[i] > values[worst]:
            worst = i
    return worst


@compiled
def rank(values: Vector, order: Indices) -> None:
    """Fill order[:n] with the indices of the n values, best first."""
    n = values.size
    if n > _MOST_TO_COUNT:
        _merge_sort(values, order)
        return
    for first in range(0, n, WIDTH):
        own, index, ahead = minimum(load(values, first), math.inf), ramp(first), splat(0)
        for k in range(n):
            other = minimum(values[k], math.inf)
            ahead += where((other < own) | ((other == own) & (index > k)), 1, 0)
        store(order[:n], first, ahead)
    _invert(order[:n])


@inlined
def _invert(places: Indices) -> None:
    """Turn each member's place into each place's member, using the upper halves of the same words."""
    for i in range(places.size):
        places[places[i] & 0xFFFFFFFF] |= i << 32
    for i in range(places.size):
        places[i] >>= 32


@compiled
def _merge_sort(values: Vector, order: Indices) -> None:
    """Bottom up. The two halves of `order`, as 32-bit words, take turns as source and target."""
    n, words = values.size, order.view(np.int32)
    source, target, width = 0, n, 1
    for i in range(n):
        words[i] = i
    while width < n:
        for start in range(0, n, 2 * width):
            middle, end = min(start + width, n), min(start + 2 * width, n)
            left, right = start, middle
            for out in range(start, end):
                a, b = words[source + min(left, middle - 1)], words[source + min(right, end - 1)]
                ahead = minimum(values[b], math.inf) < minimum(values[a], math.inf)
                from_right = (left == middle) | ((right < end) & ahead)
                words[target + out] = where(from_right, b, a)
                left, right = left + 1 - from_right, right + from_right
        source, target, width = target, source, 2 * width
    for i in range(n):
        words[i] = words[source + i]
    for i in range(n - 1, -1, -1):
        order[i] = words[i]


@compiled
def sort_members(x: Matrix, f: Vector, order: Indices, spare: Vector) -> None:
    """Sort the rows of x and their values in place. `order` and the point `spare` are work space."""
    rank(f, order)
    rearrange(x, f, order, spare)


@compiled
def rearrange(x: Matrix, f: Vector, order: Indices, spare: Vector) -> None:
    """Move member order[i] to place i, for all of f, cycle by cycle. This uses up `order`."""
    for start in range(f.size):
        if order[start] != start:
            copy(x[start], spare)
            value, place = f[start], start
            while order[place] != start:
                source = order[place]
                copy(x[source], x[place])
                f[place], order[place] = f[source], place
                place = source
            copy(spare, x[place])
            f[place], order[place] = value, place
