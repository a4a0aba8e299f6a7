"""The kernel of CEC2013: base functions of x - o after a chain of transformations."""

from collections.abc import Sequence
from enum import Enum, IntEnum, auto
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import exp, log_of_normal, sin
from wsnlab.core.simd import WIDTH, floor, fma, load_padded, ramp, sqrt, store_padded, where
from wsnlab.core.struct import Matrix, Struct, Vector
from wsnlab.problems.cec.data import numbers
from wsnlab.problems.cec.lanes import padded, part
from wsnlab.problems.cec.mixture import Composition, Mixture, Plan, mix, shift
from wsnlab.problems.cec.rotation import Block, Rotation, rotate, rotation_of
from wsnlab.problems.cec.terms import Base, flips, geometric

_TINY = 1e-300  # keeps a logarithm finite


class Transform(Enum):
    """The report's transformations. A and B are a component's first and second matrix."""

    A = auto()
    B = auto()
    LAMBDA_10 = auto()
    LAMBDA_100 = auto()
    OSZ = auto()
    ASY_02 = auto()
    ASY_05 = auto()
    STEP = auto()


class Chain(NamedTuple):
    """The base function of x - o, scaled and then transformed from left to right."""

    transforms: Sequence[Transform]
    base: Base


class _Action(IntEnum):
    ROTATE = auto()
    SCALE = auto()
    OSCILLATE = auto()
    SKEW = auto()
    ROUND = auto()


class Stage(Struct):
    """One transformation from work[source:] to work[target:]."""

    action: int
    earlier: int  # the source of the stage before
    source: int
    target: int
    constants: Vector
    rotation: Rotation


class Function2013(Struct):
    mixture: Mixture
    stages: tuple[Stage, ...]


@compiled
def evaluate(x: Vector, function: Function2013) -> float:
    mixture, n = function.mixture, len(x)
    work = mixture.work
    shift(x, mixture)
    for stage in function.stages:
        v, out = part(work, stage.source, n), part(work, stage.target, n)
        if stage.action == _Action.ROTATE:
            rotate(stage.rotation, work)
        elif stage.action == _Action.SCALE:
            _scale(v, stage.constants, out)
        elif stage.action == _Action.OSCILLATE:
            _oscillate(v, out)
        elif stage.action == _Action.SKEW:
            _skew(v, stage.constants, part(work, stage.earlier, n), out)
        else:
            _round(v, out)
    return mix(mixture)


@inlined
def _scale(v: Vector, factors: Vector, out: Vector) -> None:
    for i in range(0, len(v), WIDTH):
        store_padded(out, i, load_padded(factors, i) * load_padded(v, i))


@inlined
def _oscillate(v: Vector, out: Vector) -> None:
    """T_osz, which changes only the first and the last coordinate. No valid dimension puts both in lane 0."""
    last = len(v) - 1
    ends = where(ramp(0) == 0, v[0], v[last])
    size = log_of_normal(abs(ends) + _TINY)
    ends *= exp(0.049 * (sin(where(ends > 0.0, 10.0, 5.5) * size) + sin(where(ends > 0.0, 7.9, 3.1) * size)))
    for i in range(0, len(v), WIDTH):
        store_padded(out, i, where((ramp(i) == 0) | (ramp(i) == last), ends, load_padded(v, i)))


@inlined
def _skew(v: Vector, slopes: Vector, earlier: Vector, out: Vector) -> None:
    """T_asy. The program writes only positive coordinates, so the others keep their value of one stage earlier."""
    for i in range(0, len(v), WIDTH):  # two short loops overlap better in the CPU than one long one
        size = abs(load_padded(v, i))
        store_padded(out, i, load_padded(slopes, i) * sqrt(size) * log_of_normal(size + _TINY))
    for i in range(0, len(v), WIDTH):
        value = load_padded(v, i)
        store_padded(out, i, where(value > 0.0, value * exp(load_padded(out, i)), load_padded(earlier, i)))


@inlined
def _round(v: Vector, out: Vector) -> None:
    for i in range(0, len(v), WIDTH):
        value = load_padded(v, i)
        store_padded(out, i, where(abs(value) > 0.5, 0.5 * floor(fma(2.0, value, 0.5)), value))


def prepare(dimension: int, recipe: Composition, optimum: float) -> Function2013:
    """The kernel's data. Each component of the recipe is a `Chain`."""
    # The program reads the shifts as one stream, so all but the first change with the dimension.
    shifts = numbers("cec2013", "shift_data.txt")[: 10 * dimension].reshape(10, dimension)
    matrices = numbers("cec2013", f"M_D{dimension}.txt").reshape(-1, dimension, dimension)
    plan = Plan(recipe, shifts)
    chains: list[list[Stage]] = []
    for k, (transforms, base) in enumerate(recipe.components):
        scales = base.scale * (flips(shifts[k]) if base is Base.LUNACEK else np.ones(dimension))
        scaling = [] if base.scale == 1 else [(_Action.SCALE, scales)]
        steps = scaling + [_step(transform, matrices[k], matrices[k + 1]) for transform in transforms]
        if base is Base.LUNACEK:
            plan.add_term(k, Base.FUNNELS, _add_stages(plan, chains, scaling, plan.shifted[k], dimension), dimension)
        plan.add_term(k, base, _add_stages(plan, chains, _fused(steps), plan.shifted[k], dimension), dimension)
    # The components take turns, so that the CPU has other work while one stage waits for the last.
    stages = [stage for turn in zip_longest(*chains) for stage in turn if stage]
    return Function2013(mixture=plan.mixture(optimum), stages=stages)


_Step = tuple[_Action, Vector | Matrix]


def _step(transform: Transform, first: Matrix, second: Matrix) -> _Step:
    n = len(first)
    match transform:
        case Transform.A | Transform.B:
            return _Action.ROTATE, first if transform is Transform.A else second
        case Transform.LAMBDA_10 | Transform.LAMBDA_100:
            return _Action.SCALE, np.sqrt(geometric(10.0 if transform is Transform.LAMBDA_10 else 100.0, n))
        case Transform.ASY_02 | Transform.ASY_05:
            return _Action.SKEW, (0.2 if transform is Transform.ASY_02 else 0.5) * np.arange(n) / (n - 1)
    return _Action.OSCILLATE if transform is Transform.OSZ else _Action.ROUND, np.zeros(0)


def _fused(steps: list[_Step]) -> list[_Step]:
    """Join neighbouring linear steps, unless T_asy follows and needs the vector between them."""
    linear = _Action.ROTATE, _Action.SCALE
    fused: list[_Step] = []
    for i, (action, values) in enumerate(steps):
        needed = i + 1 < len(steps) and steps[i + 1][0] is _Action.SKEW
        if action in linear and fused and fused[-1][0] in linear and not needed:
            values = _product(values, fused.pop()[1])
            action = _Action.ROTATE if values.ndim == 2 else _Action.SCALE
        fused.append((action, values))
    return fused


def _product(left: Vector | Matrix, right: Vector | Matrix) -> Vector | Matrix:
    """A vector stands for a diagonal matrix. The sums have a fixed order, which BLAS does not promise."""
    if right.ndim == 1:
        return left * right
    if left.ndim == 1:
        return left[:, None] * right
    return sum((np.outer(column, row) for column, row in zip(left.T, right, strict=True)), np.zeros_like(left))


def _add_stages(plan: Plan, chains: list[list[Stage]], steps: list[_Step], source: int, n: int) -> int:
    """Give where the result of the steps will be."""
    earlier = source
    chains.append([])
    for action, values in steps:
        target, rotates = plan.reserve(n), action is _Action.ROTATE
        rotation = rotation_of([Block(values, source + np.arange(n), target)] if rotates else [])
        constants = padded([] if rotates else values)
        chains[-1].append(
            Stage(action=action, earlier=earlier, source=source, target=target, constants=constants, rotation=rotation)
        )
        earlier, source = source, target
    return source
