"""What all designs share: rounding before the formulas, and the penalty after them."""

import math

from wsnlab.core.compiler import compiled
from wsnlab.core.simd import floor
from wsnlab.core.struct import Struct, Vector

UNDEFINED = 1e30  # the value of a design for which a formula is not finite


class Case(Struct):
    """One design problem in one formulation, and what its last evaluation found."""

    as_published: bool
    weight: float  # of the penalty
    steps: Vector  # 0 for a continuous variable
    design: Vector
    objective: float
    violation: float


@compiled
def rounded(x: Vector, case: Case) -> Vector:
    """x with each stepped variable at its nearest allowed value, halves upward."""
    for j in range(x.size):
        step = case.steps[j]
        case.design[j] = step * floor(x[j] / step + 0.5) if step else x[j]
    return case.design


@compiled
def penalised(case: Case, objective: float, constraints: tuple[float, ...]) -> float:
    """The objective plus a penalty for each g > 0.

    The standard penalty is linear, so that its minimum is feasible. A squared one settles just outside.
    """
    penalty, violation, finite = 0.0, 0.0, math.isfinite(objective)
    for g in constraints:
        excess = max(g, 0.0)
        penalty += excess * excess if case.as_published else excess
        violation = max(violation, excess)
        finite &= math.isfinite(g)
    case.objective, case.violation = objective, violation if finite else math.inf
    return objective + case.weight * penalty if finite else UNDEFINED
