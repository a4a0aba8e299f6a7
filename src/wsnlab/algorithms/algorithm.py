"""An algorithm: a search function, its parameters, and what users should know about it."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from wsnlab.core.errors import InputError
from wsnlab.core.settings import parameters, resolve

# What the implementation was written from: the authors' own code or equations, a third party's copy,
# or next to nothing, which makes it a stand-in.
Grade = Literal["source", "secondary", "reconstructed"]
# The strongest thing that tests compare it with. The first three are whole runs of another program.
Evidence = Literal["authors' program", "competition entry", "peer library", "equations only"]
Parameters = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Algorithm:
    id: str
    search: Callable[..., None]  # search(run, **parameters)
    label: str  # in tables and figures
    name: str = ""  # spelled out
    citation: str = ""
    grade: Grade | None = None
    choices: tuple[str, ...] = ()  # what we decided where the source is silent or at odds with itself
    defaults: Parameters = field(default_factory=dict)  # in place of the function's own
    least_population: int | Callable[[Parameters], int] = 1
    # Evaluations in an average iteration, from the parameters and the dimension. Only for estimates.
    cost: Callable[[Parameters, int], float] = lambda parameters, dimension: parameters.get("population") or 30
    # Raises InputError for parameters that do not go together.
    check: Callable[[Parameters], None] = lambda parameters: None
    variant_of: str | None = None  # set for an ablation step or another reading, which is no method of its own
    fitted: bool = False  # a reading chosen by looking at the published numbers
    checked_against: Evidence = "equations only"
    checked_how: str = ""  # which program, or how far the check goes
    # For each switch of a later method: the parameters that only it uses, and with "not", those that it replaces.
    switches: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    only_for: str = ""  # for a yardstick: the one problem that it solves
    package: str = ""  # the other package that does the work, if any
    reading: Literal["", "text", "fitted"] = ""  # set for the two readings under which its paper is judged

    @property
    def stand_in(self) -> bool:
        return self.grade == "reconstructed"

    @property
    def evidence(self) -> str:
        return f"{self.checked_against} ({self.checked_how})" if self.checked_how else self.checked_against

    @property
    def parameters(self) -> dict[str, tuple[Any, Any]]:
        """Each parameter's type and default."""
        after_run = list(parameters(self.search).items())[1:]
        return {name: (kind, self.defaults.get(name, default)) for name, (kind, default) in after_run}

    def resolve(self, given: Parameters) -> dict[str, Any]:
        """Every parameter, checked. A default population of 0 leaves the size to the method's own rule."""
        values = resolve(self.parameters, given, f"parameter of {self.id}")
        least = self.least_population(values) if callable(self.least_population) else self.least_population
        population = values.get("population", least)
        own_rule = population is None or population == 0 == self.parameters.get("population", (int, 1))[1]
        if not own_rule and population < least:
            raise InputError(f"{self.id} needs a population of at least {least}, not {population}")
        self.check(values)
        return values

    def in_force(self, values: Parameters) -> dict[str, Any]:
        """Without the switches that are off, and the parameters that then have no effect."""
        idle = {switch for switch in self.switches if not values.get(switch)}
        for switch, names in self.switches.items():
            idle |= {name.removeprefix("not ") for name in names if name.startswith("not ") == bool(values.get(switch))}
        return {name: value for name, value in values.items() if name not in idle}

    def variant(self, id: str, label: str, note: str, fitted: bool = False, **defaults: Any) -> "Algorithm":
        """The same code under another id, with other defaults. `note` says how it differs."""
        return dataclasses.replace(
            self,
            id=id,
            label=label,
            name=note,
            defaults={**self.defaults, **defaults},
            variant_of=self.id,
            fitted=fitted,
            checked_against="equations only",  # other programs were run with the defaults
            checked_how="",
        )

    def text_only(self, note: str, **defaults: Any) -> "Algorithm":
        """Return the reading that is nearest to the paper's words, under the id `<id>-text`."""
        name = f"{self.label} from the text only: {note}"
        return dataclasses.replace(
            self.variant(f"{self.id}-text", f"{self.label} (text)", name, **defaults), reading="text"
        )

    def best_fitting(self, note: str, **defaults: Any) -> "Algorithm":
        """Return the reading that best fits the paper's numbers, under the id `<id>-fitted`."""
        name = f"{self.label} as it best fits the paper's numbers: {note}"
        variant = self.variant(f"{self.id}-fitted", f"{self.label} (fitted)", name, fitted=True, **defaults)
        return dataclasses.replace(variant, reading="fitted")


def as_algorithm(search: Algorithm | Callable[..., None]) -> Algorithm:
    """A user's own function, or subclass of mealpy's Optimizer, as an algorithm."""
    from wsnlab.algorithms.packages import mealpy  # which builds on this module

    if isinstance(search, Algorithm):
        return search
    if isinstance(search, type) and mealpy.is_optimiser(search):
        return mealpy.optimiser(search)
    name = getattr(search, "__name__", "algorithm")
    if not callable(search) or not parameters(search):
        raise InputError(f"an algorithm is a function whose first argument is the run, and {name} is none")
    return Algorithm(name, search, label=name)
