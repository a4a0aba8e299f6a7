"""The search for equal discs inside a run, which pays for each computation of the area."""

import numpy as np

from wsnlab.algorithms.gradient.search import SAMPLES_PER_SENSOR, STARTS, Field, Search
from wsnlab.core.compiler import compiled
from wsnlab.core.errors import InputError
from wsnlab.core.run import Run
from wsnlab.core.struct import Vector
from wsnlab.geometry.region import new_rectangle


def place_discs(run: Run, radius: float) -> None:
    """Cover the rectangle that the run's bounds describe with discs of this radius."""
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
    rectangle = new_rectangle(low, high, radius)
    samples = np.minimum(low + (high - low) * run.rng.random((4 * SAMPLES_PER_SENSOR * count, 2)), high)
    return Search(Field(rectangle, rectangle, radius, np.empty((0, 2)), samples), count, run.rng)


@compiled
def _pay(run: Run, known: Vector, evaluations: int) -> None:
    """Spend evaluations on a layout that tells the run nothing new."""
    for _ in range(evaluations):
        run.evaluate(known)
