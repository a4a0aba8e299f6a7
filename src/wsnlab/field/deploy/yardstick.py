"""The default method of `wsnlab deploy` as an algorithm, to stand beside the others on the coverage problem."""

import numpy as np

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.core.compiler import compiled
from wsnlab.core.errors import InputError
from wsnlab.core.run import Run
from wsnlab.core.settings import Positive
from wsnlab.core.struct import Vector
from wsnlab.field.deploy.region import new_region
from wsnlab.field.deploy.search import SAMPLES_PER_SENSOR, STARTS, Field, Search


def gradient(run: Run, radius: Positive = 12.0) -> None:
    search = _search_in_bounds(run, radius)
    shown = search.field.samples[: search.count].ravel()
    while True:
        for _ in search.round(STARTS, search.restarts):
            if not run.next_iteration():
                return
            _pay(run, shown, search.discs.measurements)
            search.discs.measurements = 0
            shown = np.clip(search.centres.ravel(), run.lower, run.upper)
            run.evaluate(shown)
            if search.best_area >= search.field.site.area * (1 - 1e-11):
                return


def _search_in_bounds(run: Run, radius: float) -> Search:
    count = run.dimension // 2
    low, high = run.lower[:2], run.upper[:2]
    alike = np.array_equal(np.r_[run.lower, run.upper], np.r_[np.tile(low, count), np.tile(high, count)])
    if not (alike and np.all(low < high)):
        raise InputError("gradient solves only the coverage problem, whose variables are x1, y1, x2, ... in a field")
    rectangle = new_region([np.array([low, (high[0], low[1]), high, (low[0], high[1]), low])], radius)
    samples = np.minimum(low + (high - low) * run.rng.random((4 * SAMPLES_PER_SENSOR * count, 2)), high)
    return Search(Field(rectangle, rectangle, radius, np.empty((0, 2)), samples), count, run.rng)


@compiled
def _pay(run: Run, known: Vector, evaluations: int) -> None:
    """Spend evaluations on a layout that tells the run nothing new."""
    for _ in range(evaluations):
        run.evaluate(known)


GRADIENT = Algorithm(
    "gradient",
    gradient,
    label="Gradient",
    name="descent on the exact covered area, with restarts",
    citation="The default method of wsnlab deploy",
    grade="source",
    choices=(
        "A yardstick, not a rival: it knows that the problem is discs in a rectangle, and uses the exact area and "
        "its gradient, which the other algorithms cannot see. `radius` must be the problem's.",
        "Every computation of the area, with or without its gradient, costs one evaluation. They are paid after each "
        "descent, by evaluating the previous layout again, and only then is the new layout scored, for one more.",
        "The grid count never steers the search. The result is the best grid count among the descents' ends.",
        "An iteration is one descent. Rounds of starts and restarts repeat until the budget is spent, or until "
        "the whole field is covered.",
    ),
    cost=lambda parameters, dimension: 50,
)
