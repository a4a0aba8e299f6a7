"""The ten classic test functions, with the boxes of Yang et al. (2025). Each has the minimum 0.

The terms are added in their textbook order. It decides how near to the optimum a value rounds to exactly 0,
and published tables count those zeros.
"""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.errors import InputError
from wsnlab.core.maths import cos, cospi, exp, sin_squared
from wsnlab.core.settings import NotNegative
from wsnlab.core.simd import WIDTH, Lanes, load, product, ramp, splat, sqrt, total, where
from wsnlab.core.struct import Struct, Vector
from wsnlab.problems.instances import instance_generator
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem

_AT_MOST = ("at most", 100_000)
_Whole = Annotated[int, ("at least", 0)]


class _Shifted(Struct):
    """A function sees (x - target) + home, which is exactly `home` at the target. Without a shift both are 0."""

    target: Vector
    home: Vector
    inverse_roots: Vector  # 1/√d, for Griewank
    pairs: int  # how many pairs of neighbouring variables a chained function sums over


@inlined
def _lanes(x: Vector, data: _Shifted, j: int) -> Lanes:
    """The shifted variables j to j + 7, and zeros past the last."""
    return load(x, j) - load(data.target, j) + load(data.home, j)


@inlined
def _pair(x: Vector, data: _Shifted) -> tuple[float, float]:
    return x[0] - data.target[0] + data.home[0], x[1] - data.target[1] + data.home[1]


@compiled
def sphere(x: Vector, data: _Shifted) -> float:
    sums = splat(0.0)
    for j in range(0, x.size, WIDTH):
        z = _lanes(x, data, j)
        sums += z * z
    return total(sums)


@compiled
def step(x: Vector, data: _Shifted) -> float:
    sums = splat(0.0)
    for j in range(0, x.size, WIDTH):
        z = _lanes(x, data, j) + 0.5
        sums += where(ramp(j) < x.size, z * z, 0.0)
    return total(sums)


@compiled
def schwefel_2_22(x: Vector, data: _Shifted) -> float:
    sums, products = splat(0.0), splat(1.0)
    for j in range(0, x.size, WIDTH):
        size = abs(_lanes(x, data, j))
        sums += size
        products *= where(ramp(j) < x.size, size, 1.0)
    return total(sums) + product(products)


@compiled
def rosenbrock(x: Vector, data: _Shifted) -> float:
    sums = splat(0.0)
    for j in range(0, data.pairs, WIDTH):
        z = _lanes(x, data, j)
        valley, slope = _lanes(x, data, j + 1) - z * z, z - 1.0
        sums += where(ramp(j) < data.pairs, 100.0 * (valley * valley) + slope * slope, 0.0)
    return total(sums)


@compiled
def ackley(x: Vector, data: _Shifted) -> float:
    squares, waves = splat(0.0), splat(0.0)
    for j in range(0, x.size, WIDTH):
        z = _lanes(x, data, j)
        squares += z * z
        waves += where(ramp(j) < x.size, cospi(2.0 * z), 0.0)
    # e comes from the same exp as the term that it must cancel.
    return (20.0 - 20.0 * exp(-0.2 * sqrt(total(squares) / x.size))) + (exp(1.0) - exp(total(waves) / x.size))


@compiled
def griewank(x: Vector, data: _Shifted) -> float:
    squares, waves = splat(0.0), splat(1.0)
    for j in range(0, x.size, WIDTH):
        z = _lanes(x, data, j)
        squares += z * z
        waves *= cos(z * load(data.inverse_roots, j))
    return total(squares) / 4000.0 - product(waves) + 1.0


@compiled
def rastrigin(x: Vector, data: _Shifted) -> float:
    sums = splat(0.0)
    for j in range(0, x.size, WIDTH):
        z = _lanes(x, data, j)
        sums += z * z - 10.0 * cospi(2.0 * z) + 10.0
    return total(sums)


@compiled
def bohachevsky(x: Vector, data: _Shifted) -> float:
    sums = splat(0.0)
    for j in range(0, data.pairs, WIDTH):
        z, following = _lanes(x, data, j), _lanes(x, data, j + 1)
        term = z * z + 2.0 * (following * following) - 0.3 * cospi(3.0 * z) - 0.4 * cospi(4.0 * following) + 0.7
        sums += where(ramp(j) < data.pairs, term, 0.0)
    return total(sums)


@compiled
def beale(point: Vector, data: _Shifted) -> float:
    x, y = _pair(point, data)
    return (1.5 - x + x * y) ** 2 + (2.25 - x + x * y**2) ** 2 + (2.625 - x + x * y**3) ** 2


@compiled
def schaffer_n2(point: Vector, data: _Shifted) -> float:
    x, y = _pair(point, data)
    return 0.5 + (sin_squared(x**2 - y**2) - 0.5) / (1.0 + 0.001 * (x**2 + y**2)) ** 2


class _Function(NamedTuple):
    kernel: Callable[[Vector, _Shifted], float]
    limit: float  # the box is ±limit
    minimiser: float | tuple[float, float] = 0.0


def _build(function: _Function, dimension: int, shift: int, limit: float, pairs: int = 0) -> Problem:
    """A `limit` of 0 keeps the function's own box."""
    upper = np.full(dimension, limit or function.limit)
    target = home = np.zeros(dimension)
    if shift:
        target = 0.8 * upper * (2.0 * instance_generator(shift, "shift").random(dimension) - 1.0)
        home = home + function.minimiser
    elif np.abs(function.minimiser).max() > upper[0]:
        raise InputError(f"limit: a box of ±{limit:g} leaves out the minimum, which is at {function.minimiser}")
    roots = np.sqrt(np.arange(1, dimension + 1))
    data = _Shifted(target=target, home=home, inverse_roots=1.0 / roots, pairs=pairs)
    return Problem((function.kernel, data), -upper, upper, optimum=0.0)


def _any_dimension(
    function: _Function,
    dimension: Annotated[int, ("at least", 1), _AT_MOST],
    shift: _Whole = 0,
    limit: NotNegative = 0.0,
) -> Problem:
    return _build(function, dimension, shift, limit)


def _chained(
    function: _Function,
    dimension: Annotated[int, ("at least", 2), _AT_MOST],
    shift: _Whole = 0,
    limit: NotNegative = 0.0,
    first_pair_only: bool = False,  # the two-variable formula, which ignores the other variables
) -> Problem:
    """For a sum over neighbouring variables, which would be empty with one."""
    return _build(function, dimension, shift, limit, 1 if first_pair_only else dimension - 1)


def _planar(function: _Function, dimension: int = 2, shift: _Whole = 0, limit: NotNegative = 0.0) -> Problem:
    return _build(function, dimension, shift, limit)


def _kind(id: str, label: str, function: _Function, build: Callable[..., Problem] = _any_dimension) -> ProblemKind:
    description = f"The {label} function in ±{function.limit:g}."
    return ProblemKind(id, build, "classic", label, description, {"function": function}, (2,) * (build is _planar))


KINDS = [
    _kind("sphere", "Sphere", _Function(sphere, 5.12)),
    _kind("step", "Step", _Function(step, 100.0, -0.5)),
    _kind("schwefel-2.22", "Schwefel 2.22", _Function(schwefel_2_22, 100.0)),
    _kind("rosenbrock", "Rosenbrock", _Function(rosenbrock, 30.0, 1.0), _chained),
    _kind("ackley", "Ackley", _Function(ackley, 32.0)),
    _kind("griewank", "Griewank", _Function(griewank, 600.0)),
    _kind("rastrigin", "Rastrigin", _Function(rastrigin, 600.0)),
    _kind("bohachevsky", "Bohachevsky", _Function(bohachevsky, 100.0), _chained),
    _kind("beale", "Beale", _Function(beale, 4.5, (3.0, 0.5)), _planar),
    _kind("schaffer-n2", "Schaffer N2", _Function(schaffer_n2, 100.0), _planar),
]
