"""What the three suites have in common as problems."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wsnlab.core.struct import Struct
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem


def boxed(kernel: Any, data: Struct, dimension: int, optimum: float) -> Problem:
    return Problem((kernel, data), np.full(dimension, -100.0), np.full(dimension, 100.0), float(optimum))


def kind(
    suite: str, number: int, build: Callable[..., Problem], description: str, dimensions: tuple[int, ...]
) -> ProblemKind:
    return ProblemKind(f"{suite}-f{number}", build, suite, f"F{number}", description, {"number": number}, dimensions)
