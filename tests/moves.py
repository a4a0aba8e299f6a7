"""Take recorded trials apart, to see which update equation made them. The box is [-LIMIT, LIMIT]^D."""

import numpy as np

from wsnlab.algorithms.registry import algorithm
from wsnlab.core.driver import Budget, drive

LIMIT = 100.0


def bowl(x):
    return float(np.sum((x - 20) ** 2)) + 1


def iterations_of(name, iterations, objective=bowl, dimension=12, seed=1, **parameters):
    """The points evaluated before the first `observe`, then (x, f, best so far, points evaluated next) for each."""
    method, batches, states = algorithm(name), [[]], []
    values = method.resolve(parameters)

    def watched(x):
        batches[-1].append(x)
        return objective(x)

    def observer(x, f):
        so_far = [best for *_, best in states[-1:]] + batches[-1]
        states.append((x.copy(), f.copy(), min(so_far, key=objective)))
        batches.append([])

    upper = np.full(dimension, LIMIT)
    drive(lambda run: method.search(run, **values), watched, -upper, upper, Budget(iterations), seed, observer)
    return np.array(batches[0]), [(*state, np.array(batch)) for state, batch in zip(states, batches[1:], strict=True)]


def unclipped(y):
    return np.abs(y) < LIMIT


def fit(y, base, *directions):
    """The scalars c with y = base + Σ c direction wherever y was not clipped, or None if there are none."""
    free = unclipped(y)
    if free.sum() <= len(directions) + 1:
        return None
    columns, step = np.column_stack([(each + 0 * y)[free] for each in directions]), (y - base)[free]
    factors = np.linalg.lstsq(columns, step)[0]
    return factors if np.abs(columns @ factors - step).max() < 1e-9 else None


def within(y, *corners):
    """Whether each coordinate of y lies in the span of these points, once they are clipped."""
    corners = np.clip(corners, -LIMIT, LIMIT)
    return bool(np.all((y >= corners.min(axis=0) - 1e-9) & (y <= corners.max(axis=0) + 1e-9)))
