"""A kind of problem: the id that users type, and how to build an instance from settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from wsnlab.core.errors import InputError
from wsnlab.core.settings import parameters, resolve
from wsnlab.problems.problem import Problem


@dataclass(frozen=True, eq=False)
class ProblemKind:
    id: str
    # Its keyword parameters are the settings. One named `seed` makes a new instance for each run's seed.
    build: Callable[..., Problem]
    suite: str  # problems of one suite are batched together
    label: str  # for tables and figures, such as "F5"
    description: str = ""
    fixed: Mapping[str, Any] = field(default_factory=dict)  # arguments of `build` that the id stands for
    dimensions: tuple[int, ...] = ()  # the only valid ones, where there is such a list
    # Tables show 1 - value under this name, and more is better.
    complement: str | None = None
    # The dimension for given settings, where it is no setting itself. With a `seed`, the largest possible.
    size: Callable[[Mapping[str, Any]], int] | None = None

    def __post_init__(self) -> None:
        if self.size is None and "dimension" not in parameters(self.build):
            raise TypeError(f"problem {self.id} needs a `dimension` setting or a `size`")

    @property
    def settings(self) -> dict[str, tuple[Any, Any]]:
        """Each setting's type and default."""
        return {name: each for name, each in parameters(self.build).items() if name not in self.fixed}

    def resolve(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """All settings, checked. `dimension` may be given for any problem, if it is the right one."""
        given = dict(given)
        claimed = None if "dimension" in self.settings else given.pop("dimension", None)
        settings = resolve(self.settings, given, f"setting of {self.id}")
        dimension = self.dimension(settings)
        valid = self.dimensions or (dimension,)
        if (asked := dimension if claimed is None else claimed) not in valid:
            nearest = min(valid, key=lambda each: abs(each - asked))
            raise InputError(
                f"{self.id} is not defined at dimension {asked}; the nearest is {nearest} "
                f"(valid: {', '.join(map(str, valid))})"
            )
        return settings

    def dimension(self, settings: Mapping[str, Any]) -> int:
        return self.size(settings) if self.size else {**self.fixed, **settings}["dimension"]

    def create(self, **settings: Any) -> Problem:
        return self.build(**self.fixed, **self.resolve(settings))
