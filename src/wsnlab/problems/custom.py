"""A user's own objective as a problem."""

from typing import Any

import numpy as np

from wsnlab.core.errors import InputError
from wsnlab.core.struct import Vector


def read_bounds(bounds: Any) -> tuple[Vector, Vector]:
    """The lower and upper limits from (low, high) pairs or from scipy's Bounds."""
    expected = "bounds must be one (low, high) pair of numbers for each variable"
    try:
        pairs = np.array(np.c_[bounds.lb, bounds.ub] if hasattr(bounds, "lb") else bounds, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{expected}, not {bounds!r}") from None
    if pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise InputError(f"{expected}, not {bounds!r}")
    for j, (low, high) in enumerate(pairs.tolist()):
        if not (low <= high and np.isfinite(high - low)):
            raise InputError(f"bounds[{j}] must be finite with low <= high, not ({low}, {high})")
    return pairs[:, 0].copy(), pairs[:, 1].copy()
