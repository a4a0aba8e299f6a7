"""Make a trial point as differential evolution does. A difference (F, a, b) stands for F (a - b)."""

from wsnlab.algorithms.operators.crossover import crossed
from wsnlab.algorithms.operators.repair import halfway
from wsnlab.algorithms.operators.vectors import add_difference
from wsnlab.core.compiler import inlined
from wsnlab.core.equation import RunHere, equation
from wsnlab.core.run import Run
from wsnlab.core.struct import Vector

Difference = tuple[float, Vector, Vector]


@equation
def add_differences(base: float, first: Difference, second: Difference) -> float:
    """base + first + second."""
    return add_difference(add_difference(base, *first), *second)


@inlined
def breed(
    run: Run, parent: Vector, rate: float, base: Vector, first: Difference, second: Difference, out: Vector
) -> None:
    """`add_differences`, `binomial_crossover` with `parent` and `halfway` to it, in one pass."""
    _trial(run, parent, rate, run.integer(out.size), base, first, second, out=out)


@equation
def _trial(
    run: RunHere, parent: float, rate: float, forced: int, base: float, first: Difference, second: Difference
) -> float:
    mutant = add_differences(base, first, second)
    return halfway(run, crossed(run, mutant, parent, rate, forced), parent)
