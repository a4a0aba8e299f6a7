import numpy as np
import pytest

from wsnlab.algorithms.operators.crossover import binomial_crossover


def test_crossover_keeps_its_rate_and_one_coordinate(run):
    for rate, expected in ((0.0, 1), (1.0, 10_001), (0.3, pytest.approx(3000, abs=150))):
        binomial_crossover(run, mutant := np.ones(10_001), np.zeros(10_001), rate)
        assert mutant.sum() == expected
