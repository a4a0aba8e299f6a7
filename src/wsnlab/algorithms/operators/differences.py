"""Make a trial point as differential evolution does. A difference (F, a, b) stands for F (a - b)."""

from wsnlab.core.compiler import inlined
from wsnlab.core.maths import clamp
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.simd import WIDTH, Lanes, fma, load, ramp, store, where
from wsnlab.core.struct import Vector

Difference = tuple[float, Vector, Vector]


@inlined
def _mutant(base: Vector, first: Difference, second: Difference, j: int) -> Lanes:
    moved = fma(first[0], load(first[1], j) - load(first[2], j), load(base, j))
    return fma(second[0], load(second[1], j) - load(second[2], j), moved)


@inlined
def add_differences(base: Vector, first: Difference, second: Difference, out: Vector) -> None:
    """out = base + first + second."""
    for j in range(0, out.size, WIDTH):
        store(out, j, _mutant(base, first, second, j))


@inlined
def breed(
    run: Run, parent: Vector, rate: float, base: Vector, first: Difference, second: Difference, out: Vector
) -> None:
    """`add_differences`, `binomial_crossover` with `parent` and `halfway` to it, in one pass."""
    forced, lower, upper = run.integer(out.size), run.lower, run.upper
    for j in range(0, out.size, WIDTH):
        own, low, high = load(parent, j), load(lower, j), load(upper, j)
        value = where((uniform_lanes(run) < rate) | (ramp(j) == forced), _mutant(base, first, second, j), own)
        edge = clamp(value, low, high)
        store(out, j, where(value == edge, value, clamp(0.5 * (edge + own), low, high)))
