"""Follow the gradient of covered area: L-BFGS, with every step projected onto allowed ground.

SciPy's L-BFGS-B knows only box bounds, and its BLAS calls would make the result depend on the CPU.
"""

import math

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.struct import Indices, Matrix, Struct, Vector
from wsnlab.geometry.area import Discs, covered_area
from wsnlab.geometry.region import Region, nearest_point

MEMORY = 6  # steps that shape the next one
_HALVINGS = 6
_FEELER = 1e-4  # a step of this times the gradient shows whether a wall is in the way


class Descent(Struct):
    discs: Discs
    ground: Region  # where a sensor may stand
    ceiling: float  # an area that leaves nothing to gain

    # If the stiffness is above 0, a spring pulls each sensor to within `slack` of its parent.
    parents: Indices
    slack: float
    stiffness: float

    _force: Matrix
    _work: Matrix
    _steps: Matrix
    _changes: Matrix  # the fall in the gradient over each step
    _curvatures: Vector
    _weights: Vector


def new_descent(discs: Discs, ground: Region, ceiling: float) -> Descent:
    count = len(discs.centres)
    return Descent(
        discs=discs,
        ground=ground,
        ceiling=ceiling,
        parents=np.arange(count),
        slack=0.0,
        stiffness=0.0,
        _force=np.zeros((count, 2)),
        _work=np.zeros((4, 2 * count)),
        _steps=np.zeros((MEMORY, 2 * count)),
        _changes=np.zeros((MEMORY, 2 * count)),
        _curvatures=np.zeros(MEMORY),
        _weights=np.zeros(MEMORY),
    )


@compiled
def descend(descent: Descent, movers: Indices, tolerance: float, most_steps: int) -> float:
    """Move these sensors until steps gain too little, and give the area covered, less the springs' energy.

    Too little is `tolerance` times the squared radius or, if that is less, times the area still to gain.
    """
    size, centres, radius = 2 * len(movers), descent.discs.centres, descent.discs.radius
    origin, slope = descent._work[0, :size], descent._work[1, :size]
    new_slope, direction = descent._work[2, :size], descent._work[3, :size]
    value = _value_and_slope(descent, movers, slope)
    remembered = small_gains = 0
    for _ in range(most_steps):
        if value >= descent.ceiling or small_gains == 2:
            break
        _quasi_newton_direction(descent, remembered, slope, direction)
        longest = 0.0
        for j in range(size):
            origin[j], longest = centres[movers[j >> 1], j & 1], max(longest, abs(direction[j]))
        if not 1e-12 * radius < longest < math.inf:
            break
        length, new_value = min(1.0, 0.5 * radius / longest), value
        for _ in range(_HALVINGS):
            _step(descent, movers, origin, direction, length)
            new_value = _value_and_slope(descent, movers, new_slope)
            if new_value > value:
                break
            length *= 0.35
        if new_value > value:
            enough = tolerance * min(radius**2, descent.ceiling - value)
            small_gains = small_gains + 1 if new_value - value < enough else 0
            value, slot = new_value, remembered % MEMORY
            step, change = descent._steps[slot, :size], descent._changes[slot, :size]
            for j in range(size):
                step[j], change[j] = centres[movers[j >> 1], j & 1] - origin[j], slope[j] - new_slope[j]
                slope[j] = new_slope[j]
            descent._curvatures[slot] = _dot(step, change)
            remembered = remembered + 1 if descent._curvatures[slot] > 1e-8 * _dot(step, step) else 0
        else:
            for j in range(size):
                centres[movers[j >> 1], j & 1] = origin[j]
            if remembered == 0:  # not even the plain gradient leads uphill
                return _value_and_slope(descent, movers, slope)
            remembered = 0
    return value


@inlined
def _step(descent: Descent, movers: Indices, origin: Vector, direction: Vector, length: float) -> None:
    centres = descent.discs.centres
    for k in range(len(movers)):
        x, y = origin[2 * k] + length * direction[2 * k], origin[2 * k + 1] + length * direction[2 * k + 1]
        centres[movers[k], 0], centres[movers[k], 1] = nearest_point(descent.ground, x, y)


@compiled
def _value_and_slope(descent: Descent, movers: Indices, slope: Vector) -> float:
    """The objective, and its gradient for the movers without any part that points into a wall."""
    centres, gradient = descent.discs.centres, descent.discs.gradient
    value = covered_area(descent.discs)
    if descent.stiffness > 0:
        value -= _add_springs(descent)
        gradient = descent._force
    for k in range(len(movers)):
        i = movers[k]
        slope[2 * k], slope[2 * k + 1] = gradient[i, 0], gradient[i, 1]
        x, y = centres[i, 0] + _FEELER * gradient[i, 0], centres[i, 1] + _FEELER * gradient[i, 1]
        allowed_x, allowed_y = nearest_point(descent.ground, x, y)
        slope[2 * k] += (allowed_x - x) / _FEELER
        slope[2 * k + 1] += (allowed_y - y) / _FEELER
    return value


@inlined
def _add_springs(descent: Descent) -> float:
    """Set `_force` to the area's gradient plus the springs' pull, and give the springs' energy."""
    centres, force, energy = descent.discs.centres, descent._force, 0.0
    for i in range(len(centres)):
        force[i, 0], force[i, 1] = descent.discs.gradient[i, 0], descent.discs.gradient[i, 1]
    for i in range(len(centres)):
        j = descent.parents[i]
        dx, dy = centres[j, 0] - centres[i, 0], centres[j, 1] - centres[i, 1]
        distance = math.sqrt(dx * dx + dy * dy)
        if distance > descent.slack:
            energy += descent.stiffness * (distance - descent.slack) ** 2 / 2
            pull = descent.stiffness * (distance - descent.slack) / distance
            force[i, 0], force[i, 1] = force[i, 0] + pull * dx, force[i, 1] + pull * dy
            force[j, 0], force[j, 1] = force[j, 0] - pull * dx, force[j, 1] - pull * dy
    return energy


@inlined
def _quasi_newton_direction(descent: Descent, remembered: int, slope: Vector, direction: Vector) -> None:
    """The two-loop recursion (Nocedal, Mathematics of Computation 35 (1980) 773-782)."""
    size, steps, changes, weights = len(slope), descent._steps, descent._changes, descent._weights
    oldest, scale = max(0, remembered - MEMORY), 0.5 / (1 + descent.stiffness)
    for j in range(size):
        direction[j] = slope[j]
    for age in range(remembered - 1, oldest - 1, -1):
        k = age % MEMORY
        weights[k] = _dot(steps[k, :size], direction) / descent._curvatures[k]
        for j in range(size):
            direction[j] -= weights[k] * changes[k, j]
        if age == remembered - 1:
            scale = descent._curvatures[k] / _dot(changes[k, :size], changes[k, :size])
    for j in range(size):
        direction[j] *= scale
    for age in range(oldest, remembered):
        k = age % MEMORY
        weight = weights[k] - _dot(changes[k, :size], direction) / descent._curvatures[k]
        for j in range(size):
            direction[j] += weight * steps[k, j]


@compiled
def _dot(a: Vector, b: Vector) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total
