"""Draws from Student's t distribution."""

from wsnlab.core.compiler import compiled
from wsnlab.core.maths import cospi, exp, log_of_normal, maximum
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.simd import WIDTH, sqrt, store
from wsnlab.core.struct import Vector


@compiled
def fill_student(run: Run, freedom: float, out: Vector) -> None:
    """Bailey's (1994) form of the Box-Muller transform: exact, and with nothing to reject."""
    for j in range(0, out.size, WIDTH):
        excess = exp(log_of_normal(1.0 - uniform_lanes(run)) * (-2 / freedom)) - 1.0
        store(out, j, sqrt(freedom * maximum(excess, 0.0)) * cospi(2 * uniform_lanes(run)))
