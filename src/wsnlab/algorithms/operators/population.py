"""Start a population, and replace its members."""

from wsnlab.algorithms.operators.vectors import copy
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.equation import RunHere, equation
from wsnlab.core.maths import minimum
from wsnlab.core.run import Run
from wsnlab.core.simd import fma
from wsnlab.core.struct import Matrix, Vector


@equation
def point_at(run: RunHere, share: float) -> float:
    """This share of the way from the lower bound to the upper."""
    return minimum(fma(share, run.upper - run.lower, run.lower), run.upper)


@equation
def anywhere(run: RunHere) -> float:
    return point_at(run, run.uniform())


@compiled
def uniform_point(run: Run, out: Vector) -> None:
    anywhere(run, out=out)


@compiled
def uniform_points(run: Run, size: int) -> Matrix:
    """A new population, not yet evaluated. Call it before the loop."""
    x = run.matrix(size)
    for i in range(size):
        uniform_point(run, x[i])
    return x


@compiled
def evaluate_all(run: Run, x: Matrix, f: Vector) -> None:
    for i in range(len(x)):
        f[i] = run.evaluate(x[i])


@compiled
def uniform_start(run: Run, size: int) -> tuple[Matrix, Vector]:
    """A new population and its values. Call it before the loop."""
    x, f = uniform_points(run, size), run.floats(size)
    evaluate_all(run, x, f)
    return x, f


@inlined
def replace(x: Matrix, f: Vector, i: int, point: Vector, value: float) -> None:
    copy(point, x[i])
    f[i] = value


@inlined
def keep_if_better(run: Run, x: Matrix, f: Vector, i: int, trial: Vector) -> bool:
    """Evaluate `trial`; it replaces member i if it is strictly better."""
    value = run.evaluate(trial)
    wins = value < f[i]
    if wins:
        replace(x, f, i, trial, value)
    return wins


@inlined
def keep_if_no_worse(run: Run, x: Matrix, f: Vector, i: int, trial: Vector) -> bool:
    value = run.evaluate(trial)
    wins = value <= f[i]
    if wins:
        replace(x, f, i, trial, value)
    return wins
