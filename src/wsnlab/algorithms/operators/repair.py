"""Ways back into the bounds, in place. Each treats NaN as out of bounds, so the result is always valid."""

from wsnlab.core.compiler import inlined
from wsnlab.core.equation import RunHere, equation
from wsnlab.core.maths import clamp
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.simd import WIDTH, fma, lane_bits, load, store, where
from wsnlab.core.struct import Vector


@equation
def clipped(run: RunHere, x: float) -> float:
    return clamp(x, run.lower, run.upper)


@inlined
def clip(run: Run, x: Vector) -> None:
    clipped(run, x, out=x)


@inlined
def redraw(run: Run, x: Vector) -> None:
    """Draw each stray coordinate afresh in its range."""
    for j in range(0, x.size, WIDTH):
        value, low, high = load(x, j), load(run.lower, j), load(run.upper, j)
        inside = (value >= low) & (value <= high)
        if lane_bits(inside) != 255:
            store(x, j, where(inside, value, clamp(fma(uniform_lanes(run), high - low, low), low, high)))


@inlined
def clip_or_redraw(run: Run, x: Vector) -> None:
    """A fair coin chooses for each stray coordinate."""
    for j in range(0, x.size, WIDTH):
        value, low, high = load(x, j), load(run.lower, j), load(run.upper, j)
        stray = value != clamp(value, low, high)
        if lane_bits(stray):
            value = where(stray & (uniform_lanes(run) < 0.5), low + (high - low) * uniform_lanes(run), value)
        store(x, j, clamp(value, low, high))


@equation(updates="x")
def halfway(run: RunHere, x: float, anchor: float) -> float:
    """Put each stray coordinate midway between the bound that it crossed and `anchor`."""
    edge = clipped(run, x)
    return where(x == edge, x, clipped(run, 0.5 * (edge + anchor)))
