"""Velocity pausing particle swarm optimisation: half the swarm flies, and half samples around the best point."""

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.operators.population import evaluate_all, replace, uniform_points
from wsnlab.algorithms.operators.repair import clip
from wsnlab.algorithms.operators.vectors import add_scaled, copy
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import clamp, exp, power
from wsnlab.core.run import Run, uniform_lanes
from wsnlab.core.settings import NotNegative, Share
from wsnlab.core.simd import WIDTH, load, store
from wsnlab.core.struct import Vector

SPEED_LIMIT = 0.1  # of each variable's range


@compiled
def vppso(
    run: Run, population: int = 30, c1: NotNegative = 2.0, c2: NotNegative = 2.0, update_rate: Share = 0.3
) -> None:
    particles = (population + 1) // 2
    own_best, own_value = uniform_points(run, particles), run.floats(particles)
    evaluate_all(run, own_best, own_value)
    x, f, velocity = run.matrix(population), run.floats(population), run.matrix(particles)
    for i in range(particles):
        replace(x, f, i, own_best[i], own_value[i])
    best, reach = run.vector(), run.vector()

    while run.next_iteration():
        placed = population if run.iteration > 1 else particles
        run.observe(x[:placed], f[:placed])
        copy(run.best, best)
        w = exp(-power(2.5 * run.progress, 2.5))

        for i in range(particles):
            if run.uniform() < update_rate:
                steer(run, velocity[i], x[i], own_best[i], best, w, c1, c2)
            add_scaled(x[i], 1.0, velocity[i], x[i])
            clip(run, x[i])

        for j in range(0, run.dimension, WIDTH):
            store(reach, j, w * power(abs(load(best, j)), w))
        for i in range(particles, population):  # the second swarm has no memory
            for j in range(0, run.dimension, WIDTH):
                store(x[i], j, load(best, j) + (2 * uniform_lanes(run) - 1) * load(reach, j))
            clip(run, x[i])

        evaluate_all(run, x, f)
        for i in range(particles):
            if f[i] < own_value[i]:
                replace(own_best, own_value, i, x[i], f[i])


@inlined
def steer(run: Run, v: Vector, x: Vector, own_best: Vector, best: Vector, w: float, c1: float, c2: float) -> None:
    """v = |v|^(Uw) + c1 U (p - x) + c2 U (b - x), with three scalar draws, within the speed limit."""
    exponent, cognitive, social = w * run.uniform(), c1 * run.uniform(), c2 * run.uniform()
    for j in range(0, v.size, WIDTH):
        pull = cognitive * (load(own_best, j) - load(x, j)) + social * (load(best, j) - load(x, j))
        limit = SPEED_LIMIT * (load(run.upper, j) - load(run.lower, j))
        store(v, j, clamp(power(abs(load(v, j)), exponent) + pull, -limit, limit))


VPPSO = Algorithm(
    "vppso",
    vppso,
    label="VPPSO",
    name="velocity pausing particle swarm optimisation",
    citation=(
        "Shami, Mirjalili, Al-Eryani, Daoudi, Izadi and Abualigah, "
        "Neural Computing and Applications 35 (2023) 9193-9223"
    ),
    grade="source",
    choices=(
        "As in the authors' code, a velocity is updated with probability 0.3 and otherwise kept (update_rate).",
        "Each swarm has half the members, and the first takes the odd one. Only the first is evaluated at the start.",
        "The MESDO paper lists w = 0.8, which has no part in the authors' code and is not used.",
    ),
    least_population=2,
)
