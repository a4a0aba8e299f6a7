"""The Ivy algorithm."""

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.operators.population import evaluate_all, uniform_point
from wsnlab.algorithms.operators.repair import clip
from wsnlab.algorithms.operators.survivors import take_best
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.run import Run, normal_lanes
from wsnlab.core.simd import WIDTH, load, store
from wsnlab.core.struct import Vector


@compiled
def ivy(run: Run, population: int = 30) -> None:
    x, f, growth = run.matrix(2 * population), run.floats(2 * population), run.matrix(population)  # parents, children
    next_x, next_f, next_growth = run.matrix(2 * population), run.floats(2 * population), run.matrix(population)
    order = run.integers(2 * population)
    for i in range(population):
        uniform_point(run, x[i])
        sprout(run, x[i], growth[i])
    evaluate_all(run, x[:population], f)

    while run.next_iteration():
        run.observe(x[:population], f)
        for i in range(population):
            child = x[population + i]
            if f[i] < (1 + run.uniform() / 2) * f[0]:
                climb(run, x[i], x[i + 1 if i + 1 < population else 0], growth[i], child)
            else:
                spread(run, x[0], growth[i], child)
            clip(run, child)
            f[population + i] = run.evaluate(child)

        take_best(x, f, order, next_x[:population], next_f)
        for i in range(population):  # only survivors need a growth vector
            if order[i] < population:
                age(run, growth[order[i]], next_growth[i])
            else:
                sprout(run, next_x[i], next_growth[i])
        x, f, growth, next_x, next_f, next_growth = next_x, next_f, next_growth, x, f, growth


@inlined
def climb(run: Run, x: Vector, neighbour: Vector, growth: Vector, child: Vector) -> None:
    for j in range(0, x.size, WIDTH):
        step = abs(normal_lanes(run)) * (load(neighbour, j) - load(x, j))
        store(child, j, load(x, j) + step + normal_lanes(run) * load(growth, j))


@inlined
def spread(run: Run, best: Vector, growth: Vector, child: Vector) -> None:
    share = run.uniform()
    for j in range(0, best.size, WIDTH):
        store(child, j, load(best, j) * (share + normal_lanes(run) * load(growth, j)))


@inlined
def sprout(run: Run, x: Vector, growth: Vector) -> None:
    for j in range(0, x.size, WIDTH):
        store(growth, j, load(x, j) / (load(run.upper, j) - load(run.lower, j)))


@inlined
def age(run: Run, growth: Vector, out: Vector) -> None:
    decay = run.uniform() ** 2
    for j in range(0, out.size, WIDTH):
        store(out, j, decay * normal_lanes(run) * load(growth, j))


IVY = Algorithm(
    "ivy",
    ivy,
    label="IVY",
    name="Ivy algorithm",
    citation="Ghasemi et al., Knowledge-Based Systems 295 (2024) 111850, doi:10.1016/j.knosys.2024.111850",
    grade="secondary",
    choices=(
        "It follows a third party's copy of the authors' code, in which the first iteration sees unsorted plants.",
        "The choice of move compares a value with a multiple of the best one, so adding a constant to the objective "
        "changes the search. The CEC functions are given with their bias.",
    ),
)
