"""Rank hundreds or thousands of members in linear time, in exactly the order that `rank` gives."""

import math

from wsnlab.algorithms.operators.ranking import rank
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.run import Run
from wsnlab.core.simd import from_bits, to_bits, where
from wsnlab.core.struct import Indices, Vector

_FEWEST = 48  # below this, `rank` is the faster
_DIGITS = 256
_INDEX = 0xFFFFFFFF  # a word holds a member's index in these bits, and its key of two digits above them


@inlined
def ranking_space(run: Run, size: int) -> Indices:
    """Work space for `rank_many` on up to `size` values. Call it before the loop."""
    return run.integers(size + 2 * _DIGITS)


@compiled
def rank_many(values: Vector, order: Indices, space: Indices) -> None:
    """Fill order[:n] with the indices of the n values, best first. The values must not be NaN."""
    if values.size >= _FEWEST:
        _make_keys(values, order)
        _sort_by_key(order[: values.size], space)
        if _finish_by_insertion(values, order):
            return
    rank(values, order)


@inlined
def _make_keys(values: Vector, words: Indices) -> None:
    """The bits of a value's lead over the lowest are nearly its logarithm, which spreads skewed values well."""
    lowest = to_bits(math.inf)
    for i in range(values.size):
        lowest = min(lowest, _ordered(to_bits(values[i])))
    base, nearest, farthest = from_bits(_ordered(lowest)), to_bits(math.inf), 0
    for i in range(values.size):
        lead = to_bits(where(values[i] > base, values[i] - base, 0.0))
        words[i] = lead
        nearest, farthest = min(nearest, where(lead > 0, lead, to_bits(math.inf))), max(farthest, lead)
    shift = 0
    while (farthest - nearest) >> shift >= _DIGITS**2 - 1:
        shift += 1
    for i in range(values.size):
        words[i] = max(((words[i] - nearest) >> shift) + 1, 0) << 32 | i


@inlined
def _ordered(bits: int) -> int:
    """Integers that order as the floats do, since a search among integers vectorises. Its own inverse."""
    return bits ^ ((bits >> 63) & 0x7FFFFFFFFFFFFFFF)


@inlined
def _sort_by_key(words: Indices, space: Indices) -> None:
    """A stable counting sort on each digit, which leaves the bare indices."""
    low, high, between = space[:_DIGITS], space[_DIGITS : 2 * _DIGITS], space[2 * _DIGITS :]
    for digit in range(_DIGITS):
        low[digit] = high[digit] = 0
    for i in range(words.size):
        low[words[i] >> 32 & 255] += 1
        high[words[i] >> 40 & 255] += 1
    low_start = high_start = 0
    for digit in range(_DIGITS):
        low[digit], low_start = low_start, low_start + low[digit]
        high[digit], high_start = high_start, high_start + high[digit]
    for i in range(words.size):
        word = words[i]
        place = low[word >> 32 & 255]
        between[place & _INDEX], low[word >> 32 & 255] = word, place + 1
    for i in range(words.size):
        word = between[i]
        place = high[word >> 40 & 255]
        words[place & _INDEX], high[word >> 40 & 255] = word & _INDEX, place + 1


@inlined
def _finish_by_insertion(values: Vector, order: Indices) -> bool:
    """Order the members that share a key. Gives up, with False, if they are too many."""
    allowance = 16 * values.size
    for i in range(1, values.size):
        member, place = order[i] & _INDEX, i
        while place > 0 and values[member] < values[order[place - 1] & _INDEX]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = member
        allowance -= i - place
        if allowance < 0:
            return False
    return True
