import pytest
from support import sphere

import wsnlab
from wsnlab.algorithms.registry import algorithm, list_algorithms


@pytest.mark.parametrize("name", list_algorithms())
def test_the_least_population_works_and_one_less_is_refused(name):
    method = algorithm(name)
    least = method.least_population
    least = least(method.resolve({})) if callable(least) else least
    options = {"bounds": [(-1, 1)] * 3, "evaluations": 2000}
    for population in (least, least + 1):
        assert wsnlab.minimize(sphere, name, population=population, **options).nfev == 2000
    with pytest.raises(wsnlab.InputError, match="population of at least"):
        wsnlab.minimize(sphere, name, population=least - 1 or -1, **options)
