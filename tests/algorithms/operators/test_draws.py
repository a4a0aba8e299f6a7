import numpy as np
from scipy import stats

from wsnlab.algorithms.operators.draws import cauchy, fill_levy


def test_heavy_tailed_draws(run):
    assert stats.kstest([cauchy(run) for _ in range(20_000)], "cauchy").pvalue > 0.001
    fill_levy(run, steps := np.zeros(50_000))
    g, h = np.random.default_rng(0).normal(size=(2, 50_000))
    assert stats.ks_2samp(steps, 0.6966 * g / abs(h) ** (2 / 3)).pvalue > 0.001
