"""The result of `deploy`."""

import math
from dataclasses import dataclass, field
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wsnlab.algorithms.gradient.search import Field
from wsnlab.core.errors import InputError
from wsnlab.core.struct import Indices, Matrix, Vector
from wsnlab.field.deploy.links import new_tree, span
from wsnlab.field.deploy.placer import ROUNDING, Layout
from wsnlab.field.deploy.request import Request
from wsnlab.field.deploy.site import Site, in_units
from wsnlab.inputs.messages import counted

if TYPE_CHECKING:
    from wsnlab.field.deploy.cells.coverage import Coverage

FILES = ("sensors.csv", "sensors.geojson", "map.png", "summary.json")  # that every plan has


@dataclass
class Plan:
    """What either method finds."""

    names: list[str]  # of the first sensors; any may be empty
    centres: Matrix  # the fixed sensors, and then the new ones
    fixed: int
    coverage: float
    upper_bound: float
    area: float
    parents: Indices  # in the tree of the shortest links that join them
    longest_link: float | None  # in that tree; None if no range would join them
    columns: dict[str, Vector] = field(default_factory=dict)  # more for sensors.csv
    facts: dict[str, Any] = field(default_factory=dict)  # more for summary.json
    trade_off: pd.DataFrame | None = None
    cells: "Coverage | None" = None


@dataclass(frozen=True, eq=False)
class Deployment:
    sensors: pd.DataFrame = field(repr=False)  # as in sensors.csv
    coverage: float
    upper_bound: float
    connected: bool | None  # None unless a link range was given
    summary: dict[str, Any] = field(repr=False)  # as in summary.json
    trade_off: pd.DataFrame | None = field(default=None, repr=False)  # as in trade-off.csv

    def __str__(self) -> str:
        count, area, k = len(self.sensors), self.summary["area"], self.summary.get("k", 1)
        coverage = math.floor(self.coverage * 1e4 + 1e-6) / 1e4  # rounded down, so that 100% means all of it
        return (
            f"{count:,} sensor{'s' * (count != 1)} of radius {self.summary['radius']:g} m cover{'s' * (count == 1)} "
            f"{coverage:.2%} of {in_units(area)}{f' {k} times' * (k > 1)} (upper bound {self.upper_bound:.2%})"
        )


def plan_of(site: Site, field: Field, layout: Layout, names: list[str], bound: float) -> Plan:
    """For discs on flat ground."""
    centres = np.array(layout.centres, order="C")
    span(tree := new_tree(field.ground, np.inf, len(centres)), centres, len(centres))
    # Rounding must not show full cover as a little less, nor any coverage as above its bound.
    coverage = 1.0 if layout.coverage > 1 - ROUNDING else max(layout.coverage, 0.0)
    upper = coverage if abs(coverage - bound) < ROUNDING else bound
    return Plan(
        names, centres, len(field.fixed), coverage, upper, site.shape.area, tree.parents, float(tree.lengths.max())
    )


def deployment_of(site: Site, plan: Plan, settings: dict[str, Any], notes: list[str]) -> Deployment:
    centres, fixed, link_range = plan.centres, plan.fixed, settings["link_range"]
    table = pd.DataFrame({"sensor": _named(plan.names, len(centres)), "x": centres[:, 0], "y": centres[:, 1]})
    if site.frame is not None:
        table[["lon", "lat"]] = site.frame.to_degrees(centres).round(12)
    table = table.assign(existing=np.arange(len(centres)) < fixed, **plan.columns)
    summary: dict[str, Any] = {
        "sensors": len(centres),
        "new_sensors": len(centres) - fixed,
        "existing_sensors": fixed,
        "coverage": plan.coverage,
        "upper_bound": plan.upper_bound,
        "connected": link_range and plan.longest_link is not None and plan.longest_link <= link_range * (1 + 1e-9),
        "least_link_range": plan.longest_link,
        "area": plan.area,
        **settings,
        **plan.facts,
        "projection": site.frame and site.frame.definition,
        "notes": notes,
    }
    return Deployment(table, plan.coverage, plan.upper_bound, summary["connected"], summary, plan.trade_off)


def no_network(request: Request, sensors: int | None, relays: int) -> InputError:
    """`relays` is about how many it takes to join the existing sensors."""
    means = "these candidates" if sensors is None else counted(sensors, "new sensor")
    advice = f"joining the existing ones takes about {relays}" if sensors is not None and relays > sensors else ""
    return InputError(
        f"found no connected layout with {means} and a link range of {request.link_range:g} m; "
        f"{advice or 'try more sensors or a longer range'}"
    )


def _named(names: list[str], total: int) -> list[str]:
    """Listed places keep their names, and the rest get numbers that are still free."""
    taken = set(names)
    numbers = (number for number in map(str, count(1)) if number not in taken)
    return [name or next(numbers) for name in names + [""] * (total - len(names))]
