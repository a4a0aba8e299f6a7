"""Quadratic interpolation optimisation: in each coordinate, step from the vertex of a parabola through three points."""

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.operators.picking import pick_three
from wsnlab.algorithms.operators.population import keep_if_better, uniform_start
from wsnlab.algorithms.operators.repair import redraw
from wsnlab.algorithms.operators.vectors import copy
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import cospi, log
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.settings import NotNegative
from wsnlab.core.simd import WIDTH, Lanes, load, store, where
from wsnlab.core.struct import Vector

Sample = tuple[Vector, float]  # a point and its value


@compiled
def qio(
    run: Run, population: int = 30, alpha1: NotNegative = 0.7, alpha2: NotNegative = 0.15, weight: NotNegative = 3.0
) -> None:
    x, f = uniform_start(run, population)
    best, v = run.vector(), run.vector()

    while run.next_iteration():
        run.observe(x, f)
        copy(run.best, best)
        t, best_value = run.progress, run.best_value
        amplitude = cospi(t / 2) * (alpha1 + alpha2 * (cospi(5 * t) + 1))

        for i in range(population):
            r1, r2, r3 = pick_three(run, population, i)
            if run.uniform() < 0.5:  # explore
                interpolate(run, (x[i], f[i]), (x[r1], f[r1]), (x[r2], f[r2]), v)
                w = weight * amplitude * run.normal()
                jolt = log((1 - run.uniform()) / (1 - run.uniform())) if run.uniform() < 0.05 else 0.0
                for j in range(0, v.size, WIDTH):
                    store(v, j, load(v, j) + w * (load(x[r3], j) - load(v, j)) + jolt)
            else:  # exploit
                interpolate(run, (x[r1], f[r1]), (x[r2], f[r2]), (best, best_value), v)
                w, d = weight * (1 - t) * run.normal(), run.integer(v.size)
                level = (1 + run.integer(2)) * x[i, d] / (run.upper[d] - run.lower[d])
                for j in range(0, v.size, WIDTH):
                    width = load(run.upper, j) - load(run.lower, j)
                    store(v, j, load(v, j) + w * (load(best, j) - level * width))
            redraw(run, v)
            keep_if_better(run, x, f, i, v)


@compiled
def interpolate(run: Run, first: Sample, second: Sample, third: Sample, out: Vector) -> None:
    """Generalised quadratic interpolation. Where the parabola would not point to a minimum, a position is moved."""
    first, second = in_order(first, second)
    second, third = in_order(second, third)
    first, second = in_order(first, second)
    values = first[1], second[1], third[1]
    for j in range(0, out.size, WIDTH):
        a, b, c = load(first[0], j), load(second[0], j), load(third[0], j)
        a_central, b_central = lies_between(a, b, c), lies_between(b, a, c)
        usual = vertex(run, j, a, where(a_central | b_central, b, 2 * a - c), c, values)
        wrong_side = ~a_central & b_central & where(a < b, usual >= b, usual <= b)
        store(out, j, where(wrong_side, vertex(run, j, a, b, 3 * a - 2 * b, values), usual))


@inlined
def in_order(one: Sample, other: Sample) -> tuple[Sample, Sample]:
    return (other, one) if other[1] < one[1] else (one, other)


@inlined
def lies_between(x: Lanes, one: Lanes, other: Lanes) -> Lanes:
    return ((one <= x) & (x <= other)) | ((other <= x) & (x <= one))


@inlined
def vertex(run: Run, j: int, a: Lanes, b: Lanes, c: Lanes, values: tuple[float, float, float]) -> Lanes:
    """The parabola's vertex, or a fresh draw where that is not within the bounds."""
    fa, fb, fc = values
    top = (b * b - c * c) * fa + (c * c - a * a) * fb + (a * a - b * b) * fc
    position = top / (2 * ((b - c) * fa + (c - a) * fb + (a - b) * fc) + 2.2e-16)
    low, high = load(run.lower, j), load(run.upper, j)
    return where((low <= position) & (position <= high), position, low + (high - low) * uniform_lanes(run))


QIO = Algorithm(
    "qio",
    qio,
    label="QIO",
    name="quadratic interpolation optimisation",
    citation=(
        "Zhao, Wang, Zhang, Mirjalili, Khodadadi and Ge, "
        "Computer Methods in Applied Mechanics and Engineering 417 (2023) 116446"
    ),
    grade="source",
    choices=(
        "As in the authors' code, a vertex that is not finite or lies outside the bounds is redrawn uniformly.",
        "As in that code, members are replaced at once, but the best point is fixed during an iteration.",
    ),
    least_population=4,
)
