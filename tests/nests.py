"""Watch a small population whose trials all lose, so that each move can be sampled many times."""

import itertools
from types import SimpleNamespace

import numpy as np

from wsnlab.algorithms.registry import algorithm
from wsnlab.core.driver import Budget, drive

N, D, EDGE = 6, 16, 50.0
BEST = 2  # among frozen values


def frozen(values=(3.0, 4.0, 2.0, 5.0, 6.0, 7.0)):
    """The start gets these values and every later point loses, so all trials come from the same population."""
    values = iter(values)
    return lambda x: next(values, np.inf)


def traced(name, objective, iterations, population=N, dimension=D, low=-EDGE, high=EDGE, **parameters):
    """For each iteration, the population x, its values f, and the trials evaluated after they were observed."""
    steps, method = [], algorithm(name)
    parameters = method.resolve({"population": population, **parameters})

    def watched(x):
        if steps:
            steps[-1].trials.append(x)
        return objective(x)

    def observer(x, f):
        steps.append(SimpleNamespace(x=x, f=f, trials=[]))

    box = np.full(dimension, low), np.full(dimension, high)
    drive(lambda run: method.search(run, **parameters), watched, *box, Budget(iterations), 1, observer)
    return steps


def trials_of(steps):
    """The frozen population, and the trials by iteration and by turn."""
    return steps[0].x, np.array([step.trials for step in steps])


def unclipped(y):
    return np.abs(y) < EDGE


def walk_factor(y, start, x, *more):
    """|r| if y = start + r (x_j - x_k), plus any multiples of `more`, where it is not clipped; or else None."""
    free = unclipped(y)
    for j, k in itertools.combinations(range(len(x)), 2):
        directions = np.array([x[j] - x[k], *more]).T[free]
        factors = np.linalg.lstsq(directions, (y - start)[free])[0]
        if np.allclose(directions @ factors, (y - start)[free], rtol=0, atol=1e-9):
            return abs(factors[0])
    return None


def de_mask(y, x, i, factor):
    """Which coordinates of y come from a DE/rand/1 mutant, for which there must be three other nests."""
    taken = y != x[i]
    donors = itertools.permutations(np.delete(x, i, axis=0), 3)
    assert any(np.allclose(y[taken], np.clip(p + factor * (q - s), -EDGE, EDGE)[taken]) for p, q, s in donors)
    return taken
