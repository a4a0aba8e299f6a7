"""The user's links, anchors, true positions and area."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from wsnlab.core.errors import InputError
from wsnlab.field.locate.network import Floats, Network
from wsnlab.inputs.messages import some
from wsnlab.inputs.table import METRES, Table, read_table

MAX_NODES = 3_000
MAX_LINKS = 100_000
MAX_METRES = 1e8

LINK_COLUMNS = {
    "from": "source tx transmitter sender src from_node from_id node_a node_1 tag".split(),
    "to": "target rx receiver destination dst to_node to_id node_b node_2 anchor".split(),
    "range": "distance dist".split(),
    "rssi": "rss signal_strength power signal".split(),
}
POINT_COLUMNS = {
    "node": "id name anchor sensor node_id anchor_id".split(),
    "x": ["easting", "east"],
    "y": ["northing", "north"],
    "z": ["height"],
}

Points = dict[str, tuple[float, float]]


def read_points(path: Path, notes: list[str], **options: str | None) -> Points:
    table = read_table(path, POINT_COLUMNS, ["node", "x", "y"], **options)
    points: Points = {}
    for row, (node, x, y) in enumerate(zip(table.texts("node"), _metres(table, "x"), _metres(table, "y"), strict=True)):
        if points.setdefault(node, (x, y)) != (x, y):
            raise table.error(row, "node", f"{node!r} already has another position")
    notes += table.notes
    if "z" in table and len(set(table.texts("z", optional=True))) > 1:
        notes.append(f"The heights in {path.name} are not used: the fit is in the plane.")
    return points


def read_network(path: Path, anchors: Points, notes: list[str], **options: str | None) -> tuple[Network, str]:
    """The network with each pair's median reading, and whether those are "range" or "rssi"."""
    table = read_table(path, LINK_COLUMNS, ["from", "to", "range|rssi"], **options)
    notes += table.notes
    kind = "range" if "range" in table and any(table.texts("range", optional=True)) or "rssi" not in table else "rssi"
    if kind == "range" and "rssi" in table:
        notes.append(f"{path.name} has both range and rssi; the ranges are used.")
    readings = _ranges(table) if kind == "range" else _powers(table)
    sources, targets = table.texts("from"), table.texts("to")
    heard = {*sources, *targets}
    if len(heard) > MAX_NODES:
        raise InputError(f"{path} has {len(heard):,} nodes; the limit is {MAX_NODES:,}")
    unknown, used = sorted(heard - set(anchors), key=_natural), sorted(heard & set(anchors), key=_natural)
    _check_names(path, unknown, used, [name for name in anchors if name not in heard], notes)

    number = {name: index for index, name in enumerate(unknown + used)}
    ends = np.sort([[number[name] for name in sources], [number[name] for name in targets]], axis=0)
    usable = np.isfinite(readings) & (ends[0] != ends[1])
    if not usable.any():
        raise InputError(f"{path} has no {kind} between two different nodes")
    if not usable.all():
        lines = some(np.array(table.lines)[~usable])
        notes.append(f"Rows of {path.name} with no reading, or from a node to itself, are left out: lines {lines}.")
    medians = pd.Series(readings[usable]).groupby(list(ends[:, usable])).median()
    if len(medians) > MAX_LINKS:
        raise InputError(f"{path} links {len(medians):,} pairs of nodes; the limit is {MAX_LINKS:,}")
    pairs = medians.index.to_frame().to_numpy(dtype=np.int64)
    return Network(unknown + used, np.array([anchors[name] for name in used]), pairs, medians.to_numpy()), kind


def read_area(area: str | Sequence[float]) -> Floats:
    """The lower corner and the upper corner, as two rows."""
    try:
        corners = np.array(area.split(",") if isinstance(area, str) else area, dtype=float).reshape(2, 2)
    except (TypeError, ValueError):
        raise InputError(f"--area must be four numbers, XMIN,YMIN,XMAX,YMAX, not {area!r}") from None
    if not ((np.abs(corners) < MAX_METRES).all() and (corners[0] < corners[1]).all()):
        raise InputError(f"--area is XMIN,YMIN,XMAX,YMAX in metres, each minimum below its maximum, not {area!r}")
    return corners


def _metres(table: Table, column: str, *, optional: bool = False) -> Floats:
    values = table.numbers(column, optional=optional, units=METRES)
    _refuse(table, column, np.abs(values) > MAX_METRES, f"is over the limit of {MAX_METRES:g} m")
    return values


def _ranges(table: Table) -> Floats:
    ranges = _metres(table, "range", optional=True)
    _refuse(table, "range", ranges < 0, "is negative; if the column holds signal strengths, name it rssi")
    return np.where(ranges > 0, ranges, np.nan)  # radios report 0 for a failed reading


def _powers(table: Table) -> Floats:
    powers = table.numbers("rssi", optional=True, units={"dbm": 1.0, "db": 1.0})
    _refuse(table, "rssi", np.abs(powers) > 300, "is not a signal strength in dBm")
    if not (powers < 0).any():
        _refuse(table, "rssi", powers > 0, "is positive, like every reading; rssi is in dBm, such as -70")
    return powers


def _refuse(table: Table, column: str, wrong: np.ndarray, cause: str) -> None:
    if wrong.any():
        row = int(wrong.argmax())
        raise table.error(row, column, f"{table.texts(column, optional=True)[row]} {cause}")


def _check_names(path: Path, unknown: list[str], used: list[str], silent: list[str], notes: list[str]) -> None:
    def loosely(name: str) -> str:
        return name.casefold().removesuffix(".0").lstrip("0")

    alike = {loosely(name): name for name in unknown}
    twins = [f"{name!r} is not {alike[loosely(name)]!r}" for name in silent if loosely(name) in alike]
    hint = f" (ids are text: {some(twins, 3)})" if twins else ""
    if len(used) < 3:
        absent = f"; it never mentions {some(silent)}{hint}" if silent else ""
        raise InputError(f"at least 3 anchors are needed, but {path} has links to {len(used)}{absent}")
    if not unknown:
        raise InputError(f"every node in {path} is an anchor, so there is none to locate")
    if silent:
        notes.append(f"These anchors have no links: {some(silent)}{hint}.")


def _natural(name: str) -> tuple[str, str]:
    """Sorts n2 before n10. A fixed order makes the result independent of the order of rows."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name), name
