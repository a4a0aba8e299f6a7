"""The site as valid shapes in metres: its outline, less the obstacles."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyproj
import shapely

from wsnlab.core.errors import InputError
from wsnlab.core.struct import Matrix
from wsnlab.field.deploy.frame import Frame, as_degrees, near_meridian
from wsnlab.field.deploy.geojson import Document, Feature, choose, read_geojson
from wsnlab.field.deploy.limits import LENGTHS, MAX_LATITUDE, MAX_SPAN, MAX_VERTICES

SWAPPED = "longitude and latitude seem to be swapped, in this file or in the site's"


@dataclass(frozen=True)
class Site:
    shape: shapely.Geometry  # the ground to cover
    obstacles: shapely.Geometry
    frame: Frame | None  # None for a rectangle, which is nowhere on Earth
    native: shapely.Geometry  # the outline in degrees, or in metres for a rectangle


def rectangle_site(size: str | Sequence[float]) -> Site:
    try:
        width, height = map(float, re.split("[x×*]", size.lower()) if isinstance(size, str) else size)
    except (TypeError, ValueError):
        raise InputError(f"the rectangle must be a width and a height in metres, like 100x60, not {size!r}") from None
    if not all(LENGTHS[0] <= side <= MAX_SPAN for side in (width, height)):
        raise InputError(f"the rectangle's sides must be from {LENGTHS[0]:g} to {MAX_SPAN:,.0f} m, not {size!r}")
    box = shapely.box(0, 0, width, height)
    return Site(box, shapely.Polygon(), None, box)


def read_site(source: Any, choices: Sequence[str | int], notes: list[str]) -> Site:
    document = read_geojson(source, "the site")
    outlines = _outlines(document, choose(document, choices, notes), notes)
    _check_vertices(sum(len(ring) for _, rings in outlines for ring in rings), document.label)
    degrees = np.concatenate([as_degrees(rings[0], document.crs, where) for where, rings in outlines])
    lon = degrees[0, 0]
    frame = _frame_around(near_meridian(degrees, lon), document.label)
    polygons = []
    for where, rings in outlines:
        polygon = _polygon(rings, where, _converter(document, frame))
        repaired = _repaired(polygon)
        # A ring that merely touches itself has one meaning, and keeps its area when it is repaired.
        if not polygon.is_valid and (repaired.is_empty or not math.isclose(repaired.area, polygon.area, rel_tol=1e-6)):
            raise InputError(f"{where}: {_fault(polygon)}")
        polygons.append(repaired)
    native = shapely.union_all(polygons)
    return Site(_repaired(frame.project(native)), shapely.Polygon(), frame, native)


def with_obstacles(site: Site, source: Any, notes: list[str]) -> Site:
    document = read_geojson(source, "the obstacles")
    outlines = _outlines(document, document.features, notes)
    polygons = np.array([_polygon(rings, where, _converter(document, site.frame)) for where, rings in outlines])
    if site.frame is None:
        check_metres(site, document, shapely.get_coordinates(polygons))
    near = np.flatnonzero(shapely.intersects(shapely.envelope(polygons), site.native.envelope))
    _check_vertices(len(shapely.get_coordinates([site.native, *polygons[near]])), f"the site with {document.label}")
    if len(broken := near[~shapely.is_valid(polygons[near])]):
        first = f"{outlines[broken[0]][0]}, {_fault(polygons[broken[0]])}"
        notes.append(f"Obstacles that are not valid polygons were repaired: {len(broken)}. In {first}.")
    obstacles = _areas(shapely.union_all([_repaired(each) for each in polygons[near]]) & site.native)
    if obstacles.is_empty:
        swapped = shapely.multipoints(shapely.get_coordinates(polygons)[:, ::-1]).envelope.intersects(site.native)
        cause = SWAPPED if swapped and site.frame else "check that both use the same coordinates"
        raise InputError(f"{document.label}: no obstacle lies on the site; {cause}")
    free = _areas(site.native - obstacles)
    if free.area <= 1e-9 * site.native.area:
        raise InputError(f"{document.label}: the obstacles cover the whole site")
    if site.frame is not None:
        free, obstacles = _repaired(site.frame.project(free)), site.frame.project(obstacles)
    return replace(site, shape=free, obstacles=obstacles)


def check_metres(site: Site, document: Document, points: Matrix) -> None:
    """With a rectangle, refuse a file that is plainly in degrees."""
    huddled = 0 < np.ptp(points, axis=0).max() < min(0.1, site.shape.length / 4000)
    if document.crs is not None or (huddled and (np.abs(points) <= (180, 90)).all()):
        raise InputError(
            f"{document.label} seems to be in map coordinates, but with a rectangle it must be in metres from the "
            "lower left corner"
        )


def _outlines(document: Document, features: list[Feature], notes: list[str]) -> list[tuple[str, list[Matrix]]]:
    """Each polygon's rings, with its place in the file. Where there is no polygon, closed lines will do."""
    outlines = [(each.where, rings) for each in features for rings in each.polygons]
    outlines = outlines or [
        (each.where, [line]) for each in features for line in each.lines if np.array_equal(line[0], line[-1])
    ]
    if not outlines:
        among = " among the chosen features" if len(features) < len(document.features) else ""
        raise InputError(f"{document.label} has no polygon{among}")
    if ignored := sum(len(each.points) + len(each.lines) + len(each.polygons) for each in features) - len(outlines):
        notes.append(f"{document.label}: points and lines have no area, and were left out: {ignored}.")
    # A stray click in a drawing program leaves a ring of one or two points.
    kept = [(where, list(filter(_has_corners, rings))) for where, rings in outlines if _has_corners(rings[0])]
    strays = [where for where, rings in outlines for ring in rings if not _has_corners(ring)]
    if not kept:
        raise InputError(f"{strays[0]}: an outline needs at least three different corners")
    if strays:
        notes.append(f"Rings with fewer than three corners were left out: {len(strays)}. The first is in {strays[0]}.")
    return kept


def _has_corners(ring: Matrix) -> bool:
    return len(set(map(tuple, ring.tolist()))) >= 3


def _converter(document: Document, frame: Frame | None) -> Callable[[Matrix, str], Matrix]:
    if frame is None:
        return lambda ring, where: ring
    return lambda ring, where: near_meridian(as_degrees(ring, document.crs, where), frame.lon)


def _polygon(rings: list[Matrix], where: str, convert: Callable[[Matrix, str], Matrix]) -> shapely.Polygon:
    outline, *holes = (convert(ring, where) for ring in rings)
    return shapely.Polygon(outline, holes)


def _frame_around(degrees: Matrix, label: str) -> Frame:
    (west, south), (east, north) = degrees.min(axis=0), degrees.max(axis=0)
    lon, lat = (west + east) / 2, (south + north) / 2
    earth = pyproj.Geod(ellps="WGS84")
    span = max(earth.inv(west, lat, east, lat)[2], earth.inv(lon, south, lon, north)[2])
    if span > MAX_SPAN:
        raise InputError(
            f"{label}: read as longitude and latitude, the site is {span / 1000:,.0f} km across, and the limit is "
            f"{MAX_SPAN / 1000:.0f} km. Choose fewer features or, if the coordinates are not degrees, save it in WGS 84"
        )
    if max(-south, north) > MAX_LATITUDE:
        raise InputError(f"{label}: the site reaches beyond the limit of {MAX_LATITUDE:g}° north or south")
    return Frame(round(float(lon + 180) % 360 - 180, 4), round(float(lat), 4))


def _check_vertices(count: int, label: str) -> None:
    if count > MAX_VERTICES:
        raise InputError(f"{label} has {count:,} vertices, and the limit is {MAX_VERTICES:,}; simplify the shapes")


def _repaired(shape: shapely.Geometry) -> shapely.Geometry:
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def _areas(shape: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the lines and points that an overlay leaves where shapes touch."""
    return shapely.MultiPolygon([part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 0])


def _fault(polygon: shapely.Polygon) -> str:
    if polygon.convex_hull.area <= 1e-9 * polygon.length**2:
        return "the outline has no area, for its corners lie on one line"
    reason, _, place = shapely.is_valid_reason(polygon).rstrip("]").partition("[")
    if "intersection" in reason:
        reason = "a hole crosses itself or another ring" if polygon.exterior.is_simple else "the outline crosses itself"
    return f"{reason.lower()} at ({', '.join(f'{float(each):.9g}' for each in place.split())})"
