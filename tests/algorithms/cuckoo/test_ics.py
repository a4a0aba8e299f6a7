import numpy as np
from nests import BEST, N, frozen, traced, walk_factor
from support import assert_share, assert_uniform


def test_ics_walks_from_the_best_nest():
    steps = traced("ics", frozen(), 50, pa=0)
    factors = [walk_factor(y, step.x[BEST], step.x) for step in steps for y in step.trials[N:]]
    assert_uniform(factors)
    assert_share(np.arange(50 * N) < len(factors), 0.35)
