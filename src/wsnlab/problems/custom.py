"""A user's own objective as a problem."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from wsnlab.core.calls import kernel_address
from wsnlab.core.compiler import Compiled, compiled
from wsnlab.core.driver import as_value, checked_group_size
from wsnlab.core.errors import InputError
from wsnlab.core.settings import Count
from wsnlab.core.struct import IndexMatrix, Indices, Matrix, Struct, Vector
from wsnlab.problems.kind import ProblemKind, Traits
from wsnlab.problems.problem import Problem

_FIELDS = {("f", 0): float, ("f", 1): Vector, ("f", 2): Matrix, ("i", 0): int, ("i", 1): Indices, ("i", 2): IndexMatrix}
_FIELDS |= {("b", 0): bool, ("b", 1): Indices, ("b", 2): IndexMatrix}


def define_problem(
    objective: Callable[..., float],
    bounds: Any,
    *,
    data: Mapping[str, Any] | None = None,
    maximise: bool = False,
    quantity: str = "objective value",
    optimum: float | None = None,
    measures: Callable[[Vector], dict[str, float]] | None = None,
    draw: Callable[[Any, Vector], object] | None = None,
    variables_per_group: int = 1,
) -> Problem:
    """A problem from `objective(x)` or, with `data`, from `objective(x, data)`, which reads them as `data.name`.

    Runs always minimise, so with `maximise` the problem's value is minus the objective; tables show the objective.
    `measures(x)` gives further named numbers about a run's best point, and `draw(axes, x)` shows it with matplotlib.
    `variables_per_group` says how many variables in a row belong together, such as 2 for x1, y1, x2, y2, ...
    """
    sign, shared = -1.0 if maximise else 1.0, _struct(data or {})
    function: Any = functools.partial(_signed, objective, sign, () if data is None else (shared,))
    if isinstance(objective, Compiled):
        function = _kernel(objective, sign, data is not None), shared
        kernel_address(*function)  # so that what numba cannot compile shows now
    least = None if optimum is None else sign * optimum
    return Problem(
        function,
        *read_bounds(bounds),
        optimum=least,
        measures=measures or Problem.measures,
        quantity=quantity,
        negated=maximise,
        draw=draw,
        variables_per_group=variables_per_group,
        data=None if data is None else shared,
    )


def _signed(objective: Callable[..., float], sign: float, arguments: tuple[Any, ...], x: Vector) -> float:
    return sign * as_value(objective(x, *arguments))


@functools.cache
def _kernel(objective: Any, sign: float, takes_data: bool) -> Any:
    """It passes a copy, since the objective may write to its x."""
    if takes_data:
        return compiled(lambda x, data: sign * objective(x.copy(), data))
    return compiled(lambda x, data: sign * objective(x.copy()))


def _struct(data: Mapping[str, Any]) -> Struct:
    kinds = {}
    for name, value in data.items():
        array = np.asarray(value)
        if (form := (array.dtype.kind.replace("u", "i"), array.ndim)) not in _FIELDS:
            raise InputError(f"data: {name} must be a number, or an array of numbers with one or two axes")
        if not str(name).isidentifier() or name.startswith("_") or name in Struct.__annotations__:
            raise InputError(f"data: {name!r} cannot be a name there")
        kinds[name] = _FIELDS[form]
    return _struct_class(tuple(kinds.items()))(**data)


@functools.cache
def _struct_class(kinds: tuple[tuple[str, Any], ...]) -> type[Struct]:
    def reduce(self: Struct) -> Any:
        return _struct, ({name: getattr(self, name) for name, _ in kinds},)

    return type("Data", (Struct,), {"__annotations__": dict(kinds), "__reduce__": reduce})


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
    maximise: bool = False,
    quantity: str = "objective value",
    variables_per_group: int = 1,
) -> ProblemKind:
    """A single pair of bounds serves any dimension. Constraints g <= 0 are met by a linear penalty."""
    any_dimension = np.ndim(bounds) == 1
    read_bounds([bounds] if any_dimension else bounds)
    if not any_dimension:
        checked_group_size(variables_per_group, len(bounds))

    def plain(x: Vector) -> float:
        return as_value(objective(x.copy(), **arguments))

    def violations(x: Vector) -> Vector:
        return np.maximum(np.asarray(constraints(x) if constraints else [], dtype=float), 0.0)

    def penalised(x: Vector) -> float:
        return plain(x) + (-penalty if maximise else penalty) * float(violations(x).sum())

    def measures(x: Vector) -> dict[str, float]:
        return {"objective": plain(x), "violation": float(violations(x).max(initial=0.0))} if constraints else {}

    def build(dimension: Count) -> Problem:
        limits, function = [bounds] * dimension if any_dimension else bounds, penalised if constraints else plain
        return define_problem(
            function,
            limits,
            maximise=maximise,
            optimum=optimum,
            measures=measures,
            variables_per_group=variables_per_group,
        )

    sizes, traits = () if any_dimension else (len(bounds),), Traits(quantity, 0.0 if maximise else None)
    return ProblemKind("your problem", build, "own", "", dimensions=sizes, traits=lambda settings: traits)


def built_kind(build: Callable[..., Problem]) -> ProblemKind:
    """From a function that returns a problem. Its parameters are the settings, as for a built-in one."""
    known: dict[str, tuple[int, Traits]] = {}

    def facts(settings: Mapping[str, Any]) -> tuple[int, Traits]:
        """From one instance, whatever the seed."""
        if (key := repr({**settings, "seed": None})) not in known:
            if not isinstance(made := build(**settings), Problem):
                raise InputError(f"{build.__name__} must return what wsnlab.define_problem gives, not {made!r}")
            middle = (made.lower + made.upper) / 2
            made(middle)
            names = _measure_names(made.measures(middle))
            known[key] = made.dimension, Traits(made.quantity, 0.0 if made.negated else None, names, bool(made.draw))
        return known[key]

    def size(settings: Mapping[str, Any]) -> int:
        return facts(settings)[0]

    return ProblemKind(build.__name__, build, "own", "", size=size, traits=lambda settings: facts(settings)[1])


def _measure_names(measures: Any) -> tuple[str, ...]:
    numbers = isinstance(measures, Mapping) and all(np.ndim(each) == 0 for each in measures.values())
    if not (numbers and all(np.asarray(each).dtype.kind in "fiu" for each in measures.values())):
        raise InputError(f"measures must give a dict of names and numbers, not {measures!r}")
    return tuple(measures)
