"""A problem: an objective with bounds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from wsnlab.core.calls import borrowed, call_kernel, kernel_address
from wsnlab.core.compiler import compiled
from wsnlab.core.driver import as_value, checked_group_size
from wsnlab.core.errors import InputError
from wsnlab.core.struct import Matrix, Struct, Vector


def _no_measures(x: Vector) -> dict[str, float]:
    return {}


@dataclass(frozen=True, eq=False)
class Problem:
    """Call it on a point for a float, or on a matrix with a point in each row for an array."""

    # A Python function of x, or a compiled kernel(x, data) with its data.
    objective: Callable[[Vector], float] | tuple[Any, Struct] = field(repr=False)
    lower: Vector
    upper: Vector
    optimum: float | None = None  # the least value, where it is known
    # What else to record about a run's best point, as named numbers.
    measures: Callable[[Vector], dict[str, float]] = field(default=_no_measures, repr=False)
    # For a problem of your own: see `define_problem`.
    quantity: str = "objective value"
    negated: bool = False  # the value is minus the quantity, which is to be maximised
    draw: Callable[[Any, Vector], object] | None = field(default=None, repr=False)
    variables_per_group: int = 1  # so many in a row belong together, such as a node's x and y
    # What a yardstick may read as `run.problem_data`. By default it is the data of a compiled objective.
    data: Any = field(default=None, repr=False)
    # A call that builds it anew. Built-in problems are pickled as this, since their parts may be local functions.
    recipe: Callable[[], "Problem"] | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables_per_group", checked_group_size(self.variables_per_group, self.dimension))
        if self.data is None and isinstance(self.objective, tuple):
            object.__setattr__(self, "data", self.objective[1])

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        return (self.recipe, ()) if self.recipe else super().__reduce_ex__(protocol)

    @property
    def dimension(self) -> int:
        return len(self.lower)

    def __call__(self, x: ArrayLike) -> Any:
        points = np.require(x, np.float64, ("C", "A", "W", "E"))  # copies only what compiled code could not take
        if points.ndim not in (1, 2) or points.shape[-1] != self.dimension:
            raise InputError(f"a point has {self.dimension} variables here, but x has shape {points.shape}")
        rows = np.atleast_2d(points)
        if isinstance(self.objective, tuple):
            values = np.empty(len(rows))
            _evaluate_rows(kernel_address(*self.objective), self.objective[1].address, rows, values)
        else:
            values = np.array([as_value(self.objective(row.copy())) for row in rows])
        return values if points.ndim == 2 else float(values[0])


@compiled
def _evaluate_rows(kernel: int, data: int, points: Matrix, values: Vector) -> None:
    rows = borrowed(points)
    for i in range(len(rows)):
        values[i] = call_kernel(kernel, rows[i], data)
