import numpy as np
from nests import EDGE, N, frozen, traced
from support import assert_alike


def test_gwo_encircles_leaders_that_are_ousted_and_not_demoted():
    values = [5.0, 6.0, 1.0, 1.0, 8.0, 7.0]  # 1 ousts 5, its tie is ignored, and 7 ousts 8
    steps = traced("gwo", frozen(values), 100, dimension=200)
    leaders, rng = steps[0].x[[2, 1, 5], None], np.random.default_rng(0)
    for t in (0, 50, 98):
        big_a, big_c = 2 * (1 - t / 100) * rng.uniform(-1, 1, (3, N, 200)), rng.uniform(0, 2, (3, N, 200))
        expected = np.clip(np.mean(leaders - big_a * np.abs(big_c * leaders - steps[t].x), axis=0), -EDGE, EDGE)
        assert_alike(steps[t + 1].x - leaders.mean(axis=0), expected - leaders.mean(axis=0))
    assert steps[-1].trials == []  # N T evaluations in all
