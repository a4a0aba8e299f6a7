"""The built-in algorithms by id."""

from functools import cache

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.core.discovery import modules
from wsnlab.core.errors import unknown


@cache
def algorithms() -> dict[str, Algorithm]:
    found = [each for module in modules("wsnlab.algorithms") for each in vars(module).values()]
    return dict(sorted({each.id: each for each in found if isinstance(each, Algorithm)}.items()))


def list_algorithms() -> list[str]:
    """The ids of the built-in algorithms and of their variants."""
    return list(algorithms())


def algorithm(name: str) -> Algorithm:
    if name not in algorithms():
        raise unknown("algorithm", name, algorithms())
    return algorithms()[name]
