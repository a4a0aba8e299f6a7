"""Draws from distributions other than the run's own uniform and normal."""

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import exp, log_of_normal, maximum
from wsnlab.core.run import Run, normal_lanes
from wsnlab.core.simd import WIDTH, store
from wsnlab.core.struct import Vector

# Mantegna's scale for the exponent 1.5: [Γ(2.5) sin(0.75π) / (Γ(1.25) 1.5 2^0.25)]^(2/3).
LEVY_SCALE = 0.6965745025576968


@inlined
def between(run: Run, low: float, high: float) -> float:
    return low + (high - low) * run.uniform()


@inlined
def cauchy(run: Run) -> float:
    """A standard Cauchy draw, as the ratio of two normal ones."""
    return run.normal() / maximum(abs(run.normal()), 1e-300)


@compiled
def fill_levy(run: Run, out: Vector) -> None:
    """Mantegna's Lévy steps with exponent 1.5, and no further factor."""
    for j in range(0, out.size, WIDTH):
        divisor = maximum(abs(normal_lanes(run)), 1e-300)
        store(out, j, LEVY_SCALE * normal_lanes(run) * exp(log_of_normal(divisor) * (-2 / 3)))
