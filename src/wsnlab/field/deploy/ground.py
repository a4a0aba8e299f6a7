"""Where new sensors may stand, and the site in the form that the search takes."""

import math

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from wsnlab.algorithms.gradient.search import Field
from wsnlab.core.errors import InputError
from wsnlab.core.struct import Matrix
from wsnlab.geometry.region import Region, new_region

CLEARANCE = 0.1  # metres from any edge, so that rounding or another projection leaves a sensor on its side of it
SAMPLES = 100_000
_MOST_DRAWS = 2_000_000
_QUARTER = 32  # segments in a quarter of a circle


def allowed_ground(shape: shapely.Geometry, radius: float) -> shapely.Geometry:
    """The site less a clearance, which shrinks for a small radius or a narrow site."""
    clearance = min(CLEARANCE, radius / 200, shape.area / shape.length / 20)
    ground = shape.buffer(-clearance, join_style="mitre")
    if ground.is_empty:
        raise InputError("the site is too thin to hold a sensor")
    return ground


def linked_ground(
    shape: shapely.Geometry, ground: shapely.Geometry, fixed: Matrix, radius: float, link_range: float
) -> tuple[shapely.Geometry, float]:
    """The parts of the ground that one network can span, and a limit on the area that it can cover from there."""
    pieces = np.r_[shapely.points(fixed), shapely.get_parts(ground)]
    pairs = shapely.STRtree(pieces).query(pieces, "dwithin", link_range)
    count, groups = connected_components(coo_array((np.ones(pairs.shape[1]), tuple(pairs))), directed=False)
    if count == 1:
        return ground, shape.area
    if len(set(groups[: len(fixed)])) > 1:
        raise InputError(
            f"the existing sensors cannot be connected: a gap wider than the link range of {link_range:g} m "
            "lies between them, in which no sensor can stand"
        )
    group = groups[0] if len(fixed) else np.argmax(np.bincount(groups, shapely.area(pieces)))
    members = pieces[groups == group]
    if len(members) == len(fixed):
        raise InputError(f"no existing sensor is within the link range of {link_range:g} m of the site")
    around = radius / math.cos(math.pi / 2 / _QUARTER)  # so that the polygons contain the true circles
    reach = shapely.union_all(shapely.buffer(members, around, quad_segs=_QUARTER))
    return shapely.MultiPolygon(list(members[len(fixed) :])), shape.intersection(reach).area


def new_field(
    shape: shapely.Geometry,
    ground: shapely.Geometry,
    radius: float,
    fixed: Matrix,
    link_range: float | None,
    seed: int,
    sensors: int = 0,
) -> Field:
    """`sensors` is about how many will be placed."""
    samples = _samples(ground, max(SAMPLES, 50 * sensors), np.random.default_rng(seed))
    return Field(as_region(shape, radius), as_region(ground, radius), radius, fixed, samples, link_range)


def as_region(shape: shapely.Geometry, reach: float) -> Region:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return new_region(map(shapely.get_coordinates, rings), reach)


def _samples(ground: shapely.Geometry, count: int, rng: np.random.Generator) -> Matrix:
    """Uniform points, drawn part by part because the parts may lie far apart. Each part gets at least one."""
    parts = shapely.get_parts(ground)
    boxes = shapely.area(shapely.envelope(parts))
    density = min(count / ground.area, _MOST_DRAWS / boxes.sum())
    samples = [shapely.get_coordinates(shapely.point_on_surface(parts))]
    for part, box in zip(parts, boxes, strict=True):
        points = rng.uniform(part.bounds[:2], part.bounds[2:], (int(density * box), 2))
        samples.append(points[shapely.contains_xy(part, points)])
    return rng.permutation(np.concatenate(samples))
