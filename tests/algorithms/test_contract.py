import pytest

from wsnlab.algorithms.contract import CHECKS
from wsnlab.algorithms.registry import algorithm, list_algorithms


@pytest.mark.parametrize("name", list_algorithms())
def test_contract(name):
    for check in CHECKS:
        check(algorithm(name))


@pytest.mark.parametrize("name", list_algorithms())
def test_users_can_see_where_it_comes_from(name):
    method = algorithm(name)
    assert method.name and method.citation and method.grade and method.choices
