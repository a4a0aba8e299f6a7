import numpy as np
from scipy import stats
from support import recorded


def test_random_search_is_uniform_and_blind():
    bounds = [(0, 1), (-10, 30)]
    points, _ = recorded("random", bounds=bounds, evaluations=2000)
    assert all(
        stats.kstest(x, "uniform", (low, high - low)).pvalue > 0.001
        for x, (low, high) in zip(points.T, bounds, strict=True)
    )
    assert np.array_equal(points, recorded("random", lambda x: -x[0], bounds=bounds, evaluations=2000)[0])
