"""Sensors that are already in place, from a table, from GeoJSON points or from an array."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from wsnlab.core.errors import InputError
from wsnlab.core.struct import Matrix
from wsnlab.field.deploy.frame import as_degrees
from wsnlab.field.deploy.geojson import read_geojson
from wsnlab.field.deploy.limits import MAX_SENSORS, MAX_SPAN
from wsnlab.field.deploy.site import SWAPPED, Site, check_metres
from wsnlab.inputs.table import METRES, read_table
from wsnlab.inputs.text import read_bytes

COLUMNS = {
    "sensor": ["name", "id", "node", "label", "sensor id", "node id"],
    "lon": ["longitude", "lng", "long"],
    "lat": ["latitude"],
    "x": [],
    "y": [],
}


def read_existing(
    source: Any, site: Site, reach: float, notes: list[str], **table_options: str | None
) -> tuple[list[str], Matrix]:
    """Each sensor's name, which may be empty, and its place in metres. One must be within `reach` of the site."""
    is_file = isinstance(source, str | os.PathLike)
    label = str(source) if is_file else "the existing sensors"
    if _is_geojson(Path(source)) if is_file else isinstance(source, Mapping) or hasattr(source, "__geo_interface__"):
        names, points = _from_geojson(source, site, notes)
    elif is_file:
        names, points = _from_table(Path(source), site, notes, table_options)
    else:
        names, points = _from_array(source)
    if len(points) > MAX_SENSORS:
        raise InputError(f"{label} has {len(points):,} sensors, and the limit is {MAX_SENSORS:,}")
    metres = points if site.frame is None else site.frame.to_metres(as_degrees(points, None, label))
    distances = _distances(site, metres)
    if distances.min() > reach or distances.max() > MAX_SPAN:
        far = int(np.argmax(distances))
        swapped = site.frame and _distances(site, site.frame.to_metres(points[[far], ::-1]))[0] <= reach
        cause = SWAPPED if swapped else "check that both use the same coordinates"
        place = f"({points[far, 0]:.10g}, {points[far, 1]:.10g})"
        raise InputError(f"{label}: the sensor at {place} is {distances[far]:,.0f} m from the site; {cause}")
    if off := np.count_nonzero(distances > 0.001):
        notes.append(f"Existing sensors that stand outside the site or on an obstacle, and count all the same: {off}.")
    return names, metres


def _is_geojson(path: Path) -> bool:
    start = read_bytes(path, 400).translate(None, b"\xef\xbb\xbf\xfe\xff\x00\x1e").lstrip()
    return path.suffix.lower() in (".geojson", ".json") or start.startswith(b"{")


def _from_geojson(source: Any, site: Site, notes: list[str]) -> tuple[list[str], Matrix]:
    document = read_geojson(source, "the existing sensors")
    names = [each.names[0] if each.names else "" for each in document.features for _ in each.points]
    if not names:
        raise InputError(f"{document.label} has no points")
    if ignored := sum(len(each.lines) + len(each.polygons) for each in document.features):
        notes.append(f"{document.label}: lines and polygons are not sensors, and were left out: {ignored}.")
    points = np.concatenate([point for each in document.features for point in each.points])
    if site.frame is None:
        check_metres(site, document, points)
        return names, points
    return names, as_degrees(points, document.crs, document.label)


def _from_table(path: Path, site: Site, notes: list[str], options: dict[str, str | None]) -> tuple[list[str], Matrix]:
    table = read_table(path, COLUMNS, ["x", "y"] if site.frame is None else ["lon|x", "lat|y"], **options)
    notes += table.notes
    names = table.texts("sensor", optional=True) if len(table.places.get("sensor", ())) == 1 else [""] * len(table)
    if site.frame is None:
        return names, np.c_[table.numbers("x", units=METRES), table.numbers("y", units=METRES)]
    # GIS programs export degrees under the names X and Y.
    points = np.c_[table.numbers("lon" if "lon" in table else "x"), table.numbers("lat" if "lat" in table else "y")]
    if "lon" not in table and _distances(site, site.frame.to_metres(points)).min() > MAX_SPAN:
        raise InputError(f"{path}: x and y are not degrees near the site; give the columns lon and lat, in WGS 84")
    return names, points


def _from_array(source: Any) -> tuple[list[str], Matrix]:
    try:
        points = np.array(source, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) == 0 or not np.isfinite(points).all():
        raise InputError("the existing sensors must be a file, GeoJSON, or rows of two finite numbers")
    return [""] * len(points), points


def _distances(site: Site, metres: Matrix) -> np.ndarray:
    """A point that the projection cannot show counts as half the world away."""
    return shapely.distance(site.shape, shapely.points(np.nan_to_num(metres, nan=2e7, posinf=2e7, neginf=-2e7)))
