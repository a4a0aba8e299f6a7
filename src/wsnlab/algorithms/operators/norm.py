"""The size of a list of objective values."""

import math

from wsnlab.core.compiler import compiled
from wsnlab.core.struct import Vector


@compiled
def norm(values: Vector) -> float:
    """√Σf², scaled so that the squares neither overflow nor vanish. It is NaN if a value is infinite."""
    unit, squares = 1e-300, 0.0
    for value in values:
        unit = max(unit, abs(value))
    for value in values:
        squares += (value / unit) ** 2
    return unit * math.sqrt(squares)
