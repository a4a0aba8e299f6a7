"""Mix two points."""

from wsnlab.core.compiler import inlined
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.simd import WIDTH, load, ramp, store, where
from wsnlab.core.struct import Vector


@inlined
def binomial_crossover(run: Run, mutant: Vector, parent: Vector, rate: float) -> None:
    """In place, keep each coordinate of `mutant` with probability `rate`, and one for certain."""
    forced = run.integer(mutant.size)
    for j in range(0, mutant.size, WIDTH):
        kept = (uniform_lanes(run) < rate) | (ramp(j) == forced)
        store(mutant, j, where(kept, load(mutant, j), load(parent, j)))
