import numpy as np
from mutants import donors, fitted_factors, frozen


def test_ede_mutates_from_the_parent_or_a_donor_by_its_strategy_number():
    x, trials = frozen("ede", 5, 60)
    from_parent = []
    for step, trial in enumerate(trials.reshape(-1, 60)):
        own, r = x[step % 5], x[donors(5, 3, step % 5)]
        fits = [np.any(fitted_factors(trial, own, base, x[0] - base + r[1] - r[2]) > 0) for base in (own, r[0])]
        assert any(fits) or np.sum(trial != own) < 20
        from_parent.append(fits[0])
    assert 0.4 < np.mean(from_parent) < 0.65  # strategies 1 and 3
