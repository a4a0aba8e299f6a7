"""The built-in problems by id."""

from functools import cache, partial
from typing import Any

from wsnlab.core.discovery import modules
from wsnlab.core.errors import unknown
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem


@cache
def problem_kinds() -> dict[str, ProblemKind]:
    return {kind.id: kind for module in modules("wsnlab.problems") for kind in getattr(module, "KINDS", ())}


def problem_kind(name: str) -> ProblemKind:
    if name not in problem_kinds():
        raise unknown("problem", name, problem_kinds())
    return problem_kinds()[name]


def problem(name: str, /, **settings: Any) -> Problem:
    """A built-in problem, such as `problem("cec2017-f5", dimension=30)`."""
    made = problem_kind(name).create(**settings)
    object.__setattr__(made, "recipe", partial(problem, name, **settings))
    return made
