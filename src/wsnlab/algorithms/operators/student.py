"""Draws from Student's t distribution."""

from wsnlab.core.compiler import compiled
from wsnlab.core.equation import RunHere, equation
from wsnlab.core.maths import cospi, exp, log_of_normal, maximum
from wsnlab.core.run import Run
from wsnlab.core.simd import sqrt
from wsnlab.core.struct import Vector


@equation
def student(run: RunHere, freedom: float) -> float:
    """Bailey's (1994) form of the Box-Muller transform: exact, and with nothing to reject."""
    excess = exp(log_of_normal(1.0 - run.uniform()) * (-2 / freedom)) - 1.0
    return sqrt(freedom * maximum(excess, 0.0)) * cospi(2 * run.uniform())


@compiled
def fill_student(run: Run, freedom: float, out: Vector) -> None:
    student(run, freedom, out=out)
