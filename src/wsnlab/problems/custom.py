"""A user's own objective as a problem."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wsnlab.core.driver import as_value
from wsnlab.core.errors import InputError
from wsnlab.core.settings import Count
from wsnlab.core.struct import Vector
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem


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


def custom_kind(
    objective: Callable[..., float],
    bounds: Any,
    constraints: Callable[[Vector], Any] | None,
    penalty: float,
    optimum: float | None,
    arguments: dict[str, Any],
) -> ProblemKind:
    """A single pair of bounds serves any dimension. Constraints g <= 0 are met by a linear penalty."""
    any_dimension = np.ndim(bounds) == 1
    read_bounds([bounds] if any_dimension else bounds)

    def plain(x: Vector) -> float:
        return as_value(objective(x.copy(), **arguments))

    def violations(x: Vector) -> Vector:
        return np.maximum(np.asarray(constraints(x) if constraints else [], dtype=float), 0.0)

    def penalised(x: Vector) -> float:
        return plain(x) + penalty * float(violations(x).sum())

    def measures(x: Vector) -> dict[str, float]:
        return {"objective": plain(x), "violation": float(violations(x).max(initial=0.0))} if constraints else {}

    def build(dimension: Count) -> Problem:
        limits = read_bounds([bounds] * dimension if any_dimension else bounds)
        return Problem(penalised if constraints else plain, *limits, optimum, measures)

    return ProblemKind("your problem", build, "own", "", dimensions=() if any_dimension else (len(bounds),))
