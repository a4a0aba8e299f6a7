"""The composition rule, which all suites share. Any other function is a composition of one component."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wsnlab.core.calls import keep_out_of_line
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.instructions import align_stack
from wsnlab.core.maths import exp
from wsnlab.core.simd import WIDTH, Lanes, fma, load, load_padded, ramp, splat, sqrt, store_padded, total, where
from wsnlab.core.struct import Matrix, Struct, Vector
from wsnlab.problems.cec.lanes import padded
from wsnlab.problems.cec.terms import Base, Term, constants, value_of


@dataclass(frozen=True)
class Composition:
    components: Sequence[Any]  # in the suite's own terms
    sigmas: Sequence[float] = (1,)
    lambdas: Sequence[float] = (1,)
    biases: Sequence[float] = (0, 100, 200, 300, 400, 500)


class Mixture(Struct):
    count: int  # of components
    shifts: Vector  # each one padded; x minus these fills the start of `work`
    decays: Vector  # -1 / (2 D σ²)
    biases: Vector
    weights: Vector
    terms: tuple[Term, ...]
    optimum: float
    work: Vector
    spare: Vector  # for a base function's own use


class Plan:
    """Hands out the parts of the work vector, and collects the terms of a `Mixture`."""

    def __init__(self, composition: Composition, shifts: Matrix) -> None:
        self._composition, self._shifts = composition, shifts[: len(composition.components)]
        self._terms: list[Term] = []
        self._size = 0
        self.shifted = [self.reserve(len(shift)) for shift in self._shifts]  # where each x - o begins

    def reserve(self, length: int) -> int:
        start = self._size
        self._size += length + -length % WIDTH
        return start

    def add_term(self, component: int, base: Base, start: int, length: int) -> None:
        factor, known = self._composition.lambdas[component], padded(constants(base, length))
        self._terms.append(
            Term(base=base, start=start, length=length, constants=known, component=component, factor=factor)
        )

    def mixture(self, optimum: float) -> Mixture:
        count, dimension = self._shifts.shape
        return Mixture(
            count=count,
            shifts=np.concatenate([padded(shift) for shift in self._shifts]),
            decays=padded(-1 / (2 * dimension * np.square(self._composition.sigmas))),
            biases=padded(self._composition.biases),
            weights=padded([1.0]),
            terms=self._terms,
            optimum=optimum,
            work=np.zeros(self._size + WIDTH),  # functions of neighbours look eight further
            spare=padded(np.zeros(dimension)),
        )


@inlined
def _shift_lanes(x: Lanes, shifts: Vector, work: Vector, at: int, squares: Lanes) -> Lanes:
    y = x - load_padded(shifts, at)
    store_padded(work, at, y)
    return fma(y, y, squares)


@inlined
def shift(x: Vector, mixture: Mixture) -> None:
    """Write x - o for every component, and weigh the components by their distance."""
    shifts, work, count = mixture.shifts, mixture.work, mixture.count
    distances, at, last = splat(1.0), 0, (len(x) - 1) & -WIDTH
    for k in range(count):
        sums, i = splat(0.0), 0
        while i < last:
            sums = _shift_lanes(load_padded(x, i), shifts, work, at + i, sums)
            i += WIDTH
        sums = _shift_lanes(load(x, last), shifts, work, at + last, sums)  # only these lanes need a mask
        at += last + WIDTH
        if count == 1:
            return
        distances = where(ramp(0) == k, total(sums), distances)
    weights = where(distances == 0.0, 1e99, exp(distances * load_padded(mixture.decays, 0)) / sqrt(distances))
    weights = where(ramp(0) < count, weights, 0.0)
    whole = total(weights)
    store_padded(mixture.weights, 0, weights / whole if whole != 0.0 else where(ramp(0) < count, 1.0 / count, 0.0))


@compiled
def _value(term: Term, mixture: Mixture) -> float:
    keep_out_of_line()  # inside the loop over terms, the constants of all base functions would be set up in advance
    align_stack()
    return value_of(term, mixture.work, mixture.spare)


@inlined
def mix(mixture: Mixture) -> float:
    """The function's value, once every term's vector is in place."""
    weights = mixture.weights
    value = total(load_padded(weights, 0) * load_padded(mixture.biases, 0))
    for term in mixture.terms:
        value = fma(weights[np.uint64(term.component)] * term.factor, _value(term, mixture), value)
    return value + mixture.optimum
