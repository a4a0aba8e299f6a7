"""The base functions by name, with their scales and constants."""

from enum import IntEnum, auto

import numpy as np

from wsnlab.core.compiler import inlined
from wsnlab.core.maths import power
from wsnlab.core.simd import sqrt
from wsnlab.core.struct import Struct, Vector
from wsnlab.problems.cec import base
from wsnlab.problems.cec.lanes import part


class Base(IntEnum):
    SPHERE = auto()
    ELLIPTIC = auto()
    CIGAR = auto()
    DISCUS = auto()
    POWERS_2013 = auto()
    POWERS_2017 = auto()
    ZAKHAROV = auto()
    ROSENBROCK = auto()
    GRIEWANK_ROSENBROCK = auto()
    RASTRIGIN = auto()
    LUNACEK = auto()  # its ripples; the kernels add a term for its funnels, which see another vector
    FUNNELS = auto()
    ACKLEY = auto()
    GRIEWANK = auto()
    WEIERSTRASS = auto()
    KATSUURA = auto()
    SCHWEFEL = auto()
    SCHAFFER6 = auto()
    SCHAFFER7 = auto()
    HAPPYCAT = auto()
    HGBAT = auto()
    LEVY_2017 = auto()
    LEVY_2022 = auto()

    @property
    def scale(self) -> float:
        """What brings [-100, 100] to the function's customary range."""
        return _SCALES.get(self, 1.0)


_SCALES = {
    Base.ROSENBROCK: 0.02048,
    Base.GRIEWANK_ROSENBROCK: 0.05,
    Base.RASTRIGIN: 0.0512,
    Base.LUNACEK: 0.2,
    Base.FUNNELS: 0.2,
    Base.GRIEWANK: 6.0,
    Base.WEIERSTRASS: 0.005,
    Base.KATSUURA: 0.05,
    Base.SCHWEFEL: 10.0,
    Base.HAPPYCAT: 0.05,
    Base.HGBAT: 0.05,
}


class Term(Struct):
    """A base function of work[start : start + length]."""

    base: int
    start: int
    length: int
    constants: Vector
    component: int
    factor: float  # the component's λ


def flips(shift: Vector) -> Vector:
    """Lunacek's function is mirrored where the shift is negative."""
    return np.where(shift < 0, -1.0, 1.0)


def geometric(last: float, n: int) -> Vector:
    """n numbers that grow from 1 to `last` by a constant factor."""
    return np.array([power(last, i / (n - 1)) for i in range(n)])


def constants(function: Base, n: int) -> Vector:
    """What a base function of n coordinates needs besides them."""
    i = np.arange(1.0, n + 1)
    match function:
        case Base.ELLIPTIC:
            return geometric(1e6, n)
        case Base.CIGAR:
            return np.where(i == 1, 1.0, 1e6)
        case Base.DISCUS:
            return np.where(i == 1, 1e6, 1.0)
        case Base.SPHERE:
            return np.ones(n)
        case Base.POWERS_2013:
            return 2 + 4 * (i - 1) // (n - 1)  # the program divides integers; the report has a smooth ramp
        case Base.POWERS_2017:
            return i
        case Base.ZAKHAROV:
            return 0.5 * i
        case Base.GRIEWANK:
            return 1 / np.sqrt(i)
        case Base.KATSUURA:
            return np.array([10 / power(float(n), 1.2)])
    return np.zeros(0)


@inlined
def value_of(term: Term, work: Vector, spare: Vector) -> float:
    function, z = term.base, part(work, term.start, term.length)
    if function <= Base.DISCUS:
        return base.squares(z, term.constants)
    if function == Base.POWERS_2013:
        return sqrt(base.powers(z, term.constants, 3))
    if function == Base.POWERS_2017:
        return base.powers(z, term.constants, 7)
    if function == Base.ZAKHAROV:
        return base.zakharov(z, term.constants)
    if function == Base.ROSENBROCK:
        return base.rosenbrock(z)
    if function == Base.GRIEWANK_ROSENBROCK:
        return base.griewank_rosenbrock(z)
    if function == Base.RASTRIGIN or function == Base.LUNACEK:
        return base.rastrigin(z, 1.0 if function == Base.RASTRIGIN else 0.0)
    if function == Base.FUNNELS:
        return base.funnels(z)
    if function == Base.ACKLEY:
        return base.ackley(z)
    if function == Base.GRIEWANK:
        return base.griewank(z, term.constants)
    if function == Base.WEIERSTRASS:
        return base.weierstrass(z)
    if function == Base.KATSUURA:
        return base.katsuura(z, term.constants[0])
    if function == Base.SCHWEFEL:
        return base.schwefel(z)
    if function == Base.SCHAFFER6:
        return base.schaffer6(z)
    if function == Base.SCHAFFER7:
        return base.schaffer7(z, spare)
    if function == Base.HAPPYCAT:
        return base.happycat(z)
    if function == Base.HGBAT:
        return base.hgbat(z)
    return base.levy(z, 1.0 if function == Base.LEVY_2017 else 0.0)
