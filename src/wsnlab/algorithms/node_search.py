"""Move one node at a time, and anneal: the baseline for placing and locating sensors.

A node is a group of variables, such as x and y. Nothing here is new. It is coordinate search by groups, with the
acceptance rule of simulated annealing.
"""

import math

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.operators.population import uniform_point
from wsnlab.algorithms.operators.ranking import rank
from wsnlab.core.compiler import compiled
from wsnlab.core.maths import clamp, log, power
from wsnlab.core.run import Run
from wsnlab.core.settings import NotNegative, Positive

MEMORY = 32  # the rises in value that set the temperature
JUMP, FIRST_STEP, FURTHER_STEP, NEXT_NODE = range(4)


@compiled
def node_search(
    run: Run,
    population: int = 30,
    step: Positive = 0.25,
    shrinking: NotNegative = 1.5,
    heat: NotNegative = 0.4,
    jumps: NotNegative = 2.0,
) -> None:
    size = run.variables_per_group
    nodes = run.dimension // size
    spacing = power(float(nodes), -1.0 / size)  # of evenly spread nodes, as a share of each range
    budget = min(float(run.max_evaluations), float(run.max_iterations) * population)
    x, move, before = run.vector(), run.floats(size), run.floats(size)
    rises, order = run.floats(MEMORY), run.integers(MEMORY)
    rise_count = 0
    usual_rise = 0.0
    uniform_point(run, x)
    value = math.inf
    first = -size  # the first variable of the node in hand
    stage = NEXT_NODE
    while run.next_iteration():
        for _ in range(population):
            left = 1.0 - run.evaluations / budget

            # Take the next node, and draw a jump to anywhere or a Gaussian step.
            if stage == NEXT_NODE:
                first = (first + size) % run.dimension
                jump_chance = jumps * nodes / (run.evaluations + 1)
                stage = JUMP if run.uniform() < jump_chance else FIRST_STEP
                length = step * spacing * power(left, shrinking)
                for j in range(size):
                    low, high = run.lower[first + j], run.upper[first + j]
                    if stage == JUMP:
                        move[j] = low + (high - low) * run.uniform() - x[first + j]
                    else:
                        move[j] = (high - low) * length * run.normal()

            # Try the move, and keep it by Metropolis's rule.
            for j in range(size):
                before[j] = x[first + j]
                x[first + j] = clamp(before[j] + move[j], run.lower[first + j], run.upper[first + j])
            tried = run.evaluate(x)
            rise = 0.0 if tried == value else tried - value  # both may be infinite
            temperature = heat * left * usual_rise
            kept = rise <= -temperature * log(1.0 - run.uniform())
            if kept:
                value = tried
            else:
                for j in range(size):
                    x[first + j] = before[j]

            # The usual rise is the lower quartile of those after steps, which penalties seldom reach.
            if stage != JUMP and 0.0 < rise < math.inf:
                rises[rise_count % MEMORY] = rise
                rise_count += 1
                if rise_count % MEMORY == 0:
                    rank(rises, order)
                    usual_rise = rises[order[MEMORY // 4]]

            # Double a step that gains, and reverse a first step that is rejected.
            if (stage != JUMP and rise < 0.0) or (stage == FIRST_STEP and not kept):
                stage = FURTHER_STEP
                for j in range(size):
                    move[j] *= 2.0 if kept else -1.0
            else:
                stage = NEXT_NODE


NODE_SEARCH = Algorithm(
    "node-search",
    node_search,
    label="Node search",
    name="annealing that moves one node at a time",
    citation="Our own baseline, from simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220 (1983) 671-680) "
    "and coordinate search (Hooke and Jeeves, Journal of the ACM 8 (1961) 212-229)",
    grade="source",
    choices=(
        "It claims no novelty. It sees only objective values, the bounds and `variables_per_group`. A node is one "
        "group of variables; where the problem has no groups, it is one variable.",
        "The nodes take turns. With chance `jumps` / (evaluations so far per node), a node jumps to a "
        "uniform random place. Otherwise it takes a Gaussian step. A step that gains is doubled and taken again, and "
        "a first step that is rejected is tried in reverse. A move that leaves the bounds is clipped.",
        "A step's standard deviation is `step` times the spacing of evenly spread nodes, times the share of the "
        "budget that is left to the power `shrinking`.",
        "The temperature is `heat` times the share of the budget that is left, times the lower quartile of 32 recent "
        "rises in value after steps. Infinite rises are left out. The objective's scale and offset do not matter.",
        "It keeps one point. An iteration is `population` evaluations, and `population` has no other effect. With "
        "two limits, the schedules end at the nearer one.",
        "The design and the constants were chosen on seeded random fields and DV-Hop networks that no study uses, at "
        "1,500 and 15,000 evaluations. `benchmarks/node_search_constants.py` repeats the choice of the constants.",
    ),
)
