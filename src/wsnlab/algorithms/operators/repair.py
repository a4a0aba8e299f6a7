"""Ways back into the bounds, in place. Each treats NaN as out of bounds, so the result is always valid."""

from wsnlab.core.compiler import inlined
from wsnlab.core.maths import clamp
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.simd import WIDTH, fma, lane_bits, load, store, where
from wsnlab.core.struct import Vector


@inlined
def clip(run: Run, x: Vector) -> None:
    for j in range(0, x.size, WIDTH):
        store(x, j, clamp(load(x, j), load(run.lower, j), load(run.upper, j)))


@inlined
def redraw(run: Run, x: Vector) -> None:
    """Draw each stray coordinate afresh in its range."""
    for j in range(0, x.size, WIDTH):
        value, low, high = load(x, j), load(run.lower, j), load(run.upper, j)
        inside = (value >= low) & (value <= high)
        if lane_bits(inside) != 255:
            store(x, j, where(inside, value, clamp(fma(uniform_lanes(run), high - low, low), low, high)))


@inlined
def halfway(run: Run, x: Vector, anchor: Vector) -> None:
    """Put each stray coordinate midway between the bound that it crossed and `anchor`."""
    for j in range(0, x.size, WIDTH):
        value, low, high = load(x, j), load(run.lower, j), load(run.upper, j)
        edge = clamp(value, low, high)
        store(x, j, where(value == edge, value, clamp(0.5 * (edge + load(anchor, j)), low, high)))
