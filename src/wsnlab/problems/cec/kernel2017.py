"""The kernel of CEC2017 and CEC2022: base functions of scaled coordinates of M(x - o)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wsnlab.core.compiler import compiled
from wsnlab.core.simd import WIDTH, load_padded, store_padded
from wsnlab.core.struct import Indices, Matrix, Struct, Vector
from wsnlab.problems.cec.data import numbers
from wsnlab.problems.cec.lanes import gather, padded
from wsnlab.problems.cec.mixture import Composition, Mixture, Plan, mix, shift
from wsnlab.problems.cec.rotation import Block, Rotation, rotate, rotation_of, row_groups
from wsnlab.problems.cec.terms import Base, flips

Hybrid = dict[Base, float]  # the blocks in order, each with its share of the coordinates


@dataclass(frozen=True)
class Unrotated:
    base: Base


class Function2017(Struct):
    mixture: Mixture
    rotation: Rotation  # of all components; it leaves the coordinates grouped by the matrices' blocks
    # The terms' vectors begin at work[target], and are scales * work[sources].
    sources: Indices
    scales: Vector
    target: int


@compiled
def evaluate(x: Vector, function: Function2017) -> float:
    mixture, sources, scales, target = function.mixture, function.sources, function.scales, function.target
    work = mixture.work
    shift(x, mixture)
    rotate(function.rotation, work)
    for i in range(0, len(sources), WIDTH):
        store_padded(work, target + i, load_padded(scales, i) * gather(work, sources, i))
    return mix(mixture)


def prepare(suite: str, number: int, dimension: int, recipe: Composition, optimum: float) -> Function2017:
    """The kernel's data. A component of the recipe is a `Base`, an `Unrotated` one or a `Hybrid`."""
    shifts = numbers(suite, f"shift_data_{number}.txt").reshape(-1, 100)[:, :dimension]
    matrices = numbers(suite, f"M_{number}_D{dimension}.txt").reshape(-1, dimension, dimension)
    plan = Plan(recipe, shifts)
    blocks: list[Block] = []
    terms: list[tuple[int, Base, Indices, Vector]] = []  # the component, the function, its sources and their signs
    for k, component in enumerate(recipe.components):
        shifted, signs, ones = plan.shifted[k] + np.arange(dimension), flips(shifts[k]), np.ones(dimension)
        if isinstance(component, Unrotated):
            terms.append((k, component.base, shifted, ones))
        elif isinstance(component, dict):
            order = numbers(suite, f"shuffle_data_{number}_D{dimension}.txt").reshape(-1, dimension)[k].astype(int) - 1
            permuted = _rotated(plan, blocks, matrices[k], shifted)[order]
            terms += [(k, *term) for term in _hybrid_terms(component, permuted, signs)]
        elif component is Base.LUNACEK:
            terms.append((k, Base.FUNNELS, shifted, signs))
            terms.append((k, Base.LUNACEK, _rotated(plan, blocks, matrices[k] * signs, shifted), ones))
        else:
            terms.append((k, component, _rotated(plan, blocks, matrices[k], shifted), ones))
    target = plan.reserve(0)
    for k, base, sources, _ in terms:
        plan.add_term(k, base, plan.reserve(len(sources)), len(sources))
    return Function2017(
        mixture=plan.mixture(optimum),
        rotation=rotation_of(blocks),
        sources=np.concatenate([padded(sources) for _, _, sources, _ in terms]),
        scales=np.concatenate([padded(base.scale * signs) for _, base, _, signs in terms]),
        target=target,
    )


def _rotated(plan: Plan, blocks: list[Block], matrix: Matrix, sources: Indices) -> Indices:
    """Add the blocks of matrix · work[sources], and give where each coordinate of that product will be."""
    places = np.zeros_like(sources)
    for rows in row_groups(matrix):
        blocks.append(Block(matrix[rows], sources, plan.reserve(len(rows))))
        places[rows] = blocks[-1].target + np.arange(len(rows))
    return places


def _hybrid_terms(hybrid: Hybrid, permuted: Indices, signs: Vector) -> Iterator[tuple[Base, Indices, Vector]]:
    start = 0
    for base, share in hybrid.items():
        n = round(share * len(permuted))
        block = permuted[start : start + n]
        start += n
        if base is Base.SCHAFFER7:  # the programs hand it the start of the whole vector, not its own block
            yield base, permuted[:n], np.ones(n)
        elif base is Base.LUNACEK:  # and take these signs from the start of the shift
            yield Base.FUNNELS, block, signs[:n]
            yield base, block, signs[:n]
        else:
            yield base, block, np.ones(n)
