"""What analyses need to know beyond their tables, and the keys that all tables share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wsnlab.studies.vocabulary import ALL_DIMENSIONS, PER_PROBLEM

CASE = ["experiment", "problem", "dimension"]  # what algorithms are compared on
CELL = [*CASE, "algorithm"]
RUN = [*CELL, "seed"]
SOLVED = 1e-8  # the CEC competitions count a smaller error as none


@dataclass(frozen=True)
class Roles:
    """The parts that algorithms and problems play in one experiment; see the study schema."""

    reference: str
    beside: list[str] = field(default_factory=list)
    baseline: str | None = None
    effects: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    target: float | None = None
    shifted: dict[str, str] = field(default_factory=dict)
    measures: list[str] = field(default_factory=list)  # of users' own problems


@dataclass(frozen=True)
class Design:
    alpha: float
    roles: dict[str, Roles]
    all_pairs: bool = False  # test every algorithm against every other, and not just the reference
    leagues: tuple[str, ...] = ()  # the experiments that need standings
    seeded: tuple[str, ...] = ()  # the problems that differ from seed to seed
    with_records: tuple[str, ...] = ()  # the problems that need records

    @property
    def per_problem(self) -> list[str]:
        """The statistics that an algorithm can have on a problem."""
        return list(dict.fromkeys([*PER_PROBLEM, *(name for each in self.roles.values() for name in each.measures)]))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Design":
        roles = {name: Roles(**each) for name, each in data["roles"].items()}
        lists = {key: tuple(data.get(key, ())) for key in ("leagues", "seeded", "with_records")}
        return cls(data["alpha"], roles, all_pairs=False, **lists)


def groups(frame: pd.DataFrame, keys: list[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each group with its keys by name, in order of first appearance."""
    for values, group in frame.groupby(keys, sort=False, observed=True):
        yield dict(zip(keys, values, strict=True)), group


def scopes(frame: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each experiment's rows at each dimension and, if it has several, at all of them together."""
    for keys, experiment in groups(frame, ["experiment"]):
        yield from groups(experiment, ["experiment", "dimension"])
        if experiment.dimension.nunique() > 1:
            yield {**keys, "dimension": ALL_DIMENSIONS}, experiment


def cost(frame: pd.DataFrame, column: str) -> pd.Series:
    """A column of reported values, turned so that less is better."""
    return frame[column].where(~frame.maximise, -frame[column])


def ceiling(runs: pd.DataFrame) -> pd.Series:
    """Where more is better, a value is reported as this less it: 1 for coverage, and 0 for a user's own quantity."""
    return (runs.reported + runs.value).round().fillna(0.0).where(runs.maximise.isin([True]))
