"""Expand an experiment into cells: one algorithm on one problem at one dimension."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from wsnlab.algorithms.algorithm import Algorithm
from wsnlab.algorithms.registry import algorithms
from wsnlab.core.driver import Budget
from wsnlab.core.errors import InputError, unknown
from wsnlab.core.fingerprint import digest, fingerprint, fingerprint_of
from wsnlab.core.settings import plain
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.registry import problem_kinds
from wsnlab.studies.reading import blame
from wsnlab.studies.schema import AlgorithmEntry, Experiment, ProblemEntry
from wsnlab.studies.sources import anchored, find_algorithm, find_problem, is_own, own_code
from wsnlab.studies.vocabulary import IMPROVEMENTS
from wsnlab.studies.work import Instance, Method, Task


@dataclass(frozen=True)
class Entrant:
    """An algorithm as a study names it."""

    use: str
    algorithm: Algorithm
    label: str
    parameters: dict[str, Any]

    @cached_property
    def code(self) -> str:
        return own_code(self.use) if is_own(self.use) else fingerprint(self.algorithm.search)

    def method(self, parameters: dict[str, Any]) -> Method:
        values = {name: plain(value) for name, value in self.algorithm.resolve(parameters).items()}
        # A default such as a tuple or a function cannot be stored as it is, and the fingerprint covers it anyway.
        kept = {
            name: value for name, value in values.items() if name in parameters or isinstance(value, int | float | str)
        }
        return Method(self.use, kept, self.code)


@dataclass(frozen=True)
class Subject:
    """A problem as a study names it."""

    use: str
    kind: ProblemKind
    label: str
    settings: dict[str, Any]
    own: dict[str, Any] | None

    @property
    def scalable(self) -> bool:
        """Whether it takes its dimension from the experiment."""
        free = "dimension" in self.kind.settings and "dimension" not in self.settings
        return free and len(self.kind.dimensions) != 1

    @cached_property
    def code(self) -> str:
        if self.own is None:
            return digest(fingerprint(self.kind.build), dict(self.kind.fixed))
        functions = [own_code(use) for use in (self.use, self.own["constraints"]) if use]
        return digest(functions, fingerprint_of("wsnlab.problems.custom"), {**self.own, "constraints": None})

    def instance(self, dimension: int | None) -> tuple[Instance, int]:
        given = dict(self.settings)
        if "dimension" in self.kind.settings:
            given.setdefault("dimension", dimension or self.kind.dimensions[0])
        seeded = "seed" in self.kind.settings and "seed" not in given  # each run then has its own instance
        settings = self.kind.resolve({**given, "seed": 1} if seeded else given)
        if not self.kind.dimensions and not seeded:
            self.kind.create(**settings)  # only building it can tell whether the settings go together
        stored = {name: plain(value) for name, value in settings.items() if not (seeded and name == "seed")}
        return Instance(self.use, stored, self.code, self.own), self.kind.dimension(settings)


@dataclass(frozen=True)
class Cell:
    experiment: str
    algorithm: str
    problem: str
    dimension: int
    task: Task
    seeds: int
    traces: tuple[str, ...]


def entrant(name: str, entry: AlgorithmEntry, folder: Path) -> Entrant:
    use = anchored(entry.use or name, folder)
    algorithm = find_algorithm(use)
    label = entry.label or (algorithm.label if name == algorithm.id else name)
    with blame("parameters"):
        algorithm.resolve(entry.parameters)
    return Entrant(use, algorithm, label, entry.parameters)


def subject(name: str, entry: ProblemEntry, folder: Path) -> Subject:
    use = anchored(entry.use or name, folder)
    if not is_own(use):
        for key in entry.model_fields_set & {"bounds", "constraints", "penalty", "optimum"}:
            raise InputError(f"{key}: this is for your own function, and {use} is built in")
        kind = find_problem(use)
        return Subject(use, kind, entry.label or (kind.label if name == use else name), entry.settings, None)
    if entry.bounds is None:
        raise InputError("bounds: your own function needs them, as [low, high] for each variable")
    own = entry.model_dump(mode="json", include={"bounds", "penalty", "optimum"})
    own |= {"constraints": entry.constraints and anchored(entry.constraints, folder), "arguments": entry.settings}
    return Subject(use, find_problem(use, own), entry.label or name, {}, own)


class Cast:
    """The algorithms and problems of one study, by name. Built-in ones need no entry."""

    def __init__(self) -> None:
        self.entrants: dict[str, Entrant] = {}
        self.subjects: dict[str, Subject] = {}

    def entrant(self, name: str) -> Entrant:
        if name not in self.entrants:
            if name not in algorithms():
                raise unknown("algorithm", name, {*self.entrants, *algorithms()})
            self.entrants[name] = entrant(name, AlgorithmEntry(), Path())
        return self.entrants[name]

    def problems(self, names: list[str]) -> list[str]:
        """The names, with each suite replaced by its problems."""
        kinds, found = problem_kinds(), []
        for name in names:
            members = [name] if name in self.subjects or name in kinds else []
            members = members or [kind.id for kind in kinds.values() if kind.suite == name]
            if not members:
                raise unknown("problem", name, {*self.subjects, *kinds, *(kind.suite for kind in kinds.values())})
            found += members
        for name in set(found) - set(self.subjects):
            self.subjects[name] = subject(name, ProblemEntry(), Path())
        return list(dict.fromkeys(found))


def engine_code() -> str:
    return fingerprint_of("wsnlab.runs.record", "record")


def cells(name: str, experiment: Experiment, cast: Cast) -> Iterator[Cell]:
    """The experiment must have its suites, ablation and sweep written out."""
    timed = experiment.baseline or experiment.target is not None
    traces = tuple(sorted({*experiment.traces, *([IMPROVEMENTS] if timed else [])}))
    methods: dict[tuple[str, int], Method] = {}
    for problem, instance, dimension in _instances(experiment, cast):
        per_dimension = experiment.evaluations_per_dimension
        budget = Budget(experiment.iterations, per_dimension * dimension if per_dimension else experiment.evaluations)
        for algorithm in (*experiment.algorithms, *experiment.beside):
            if (algorithm, dimension) not in methods:
                methods[algorithm, dimension] = _method(algorithm, cast.entrant(algorithm), experiment, dimension)
            task = Task(methods[algorithm, dimension], instance, budget, engine_code())
            yield Cell(name, algorithm, problem, dimension, task, experiment.seeds, traces)


def _instances(experiment: Experiment, cast: Cast) -> Iterator[tuple[str, Instance, int]]:
    for problem in experiment.problems:
        each = cast.subjects[problem]
        if each.scalable and not experiment.dimensions:
            raise InputError(f"dimensions: {problem} needs at least one")
        for dimension in dict.fromkeys(experiment.dimensions) if each.scalable else [None]:
            with blame(f"problems: {problem}" if each.settings or not each.scalable else "dimensions"):
                yield problem, *each.instance(dimension)


def _method(name: str, entrant: Entrant, experiment: Experiment, dimension: int) -> Method:
    population, own = experiment.population, entrant.parameters | experiment.parameters.get(name, {})
    if isinstance(population, dict):
        if dimension not in population:
            raise InputError(f"population: no size is given for dimension {dimension}")
        population = population[dimension]
    shared = population is not None and "population" in entrant.algorithm.parameters and "population" not in own
    with blame(f"parameters.{name}"):
        method = entrant.method(own)
    with blame("population"):
        return entrant.method({**own, "population": population}) if shared else method
