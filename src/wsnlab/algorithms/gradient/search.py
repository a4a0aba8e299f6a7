"""The default method: descents from several starts, then restarts that move a redundant sensor into a hole.

Effort is counted in descents, and nothing here calls BLAS or a transcendental function, so a seed repeats.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wsnlab.algorithms.gradient.descent import descend, new_descent
from wsnlab.core.struct import Indices, Matrix, Vector
from wsnlab.geometry.area import covered_area, new_discs
from wsnlab.geometry.region import Region, move_inside

STARTS = 12  # in each round
LATTICES = 6  # tried for each start from a lattice
SAMPLES_PER_SENSOR = 40
LOCAL = 18  # sensors that move at each end of a restart
ROUGH, FINE = (3e-4, 300), (1e-8, 2000)  # a descent's tolerance, and its most steps
ROW_HEIGHT = math.sqrt(3) / 2  # of a hexagonal lattice with unit spacing


@dataclass(frozen=True)
class Field:
    """A site as the search sees it, in metres."""

    site: Region  # to be covered
    ground: Region  # where a new sensor may stand
    radius: float
    fixed: Matrix  # sensors already in place
    samples: Matrix  # uniform random points of the ground
    link_range: float | None = None


class Search:
    """Places `count` new sensors. They follow the fixed ones in `centres` and `best`."""

    def __init__(self, field: Field, count: int, rng: np.random.Generator) -> None:
        self.field, self.count, self.rng = field, count, rng
        self.free = np.arange(len(field.fixed), len(field.fixed) + count)
        self.discs = new_discs(field.site, field.radius, len(field.fixed) + count)
        self.centres = self.discs.centres
        self.centres[: len(field.fixed)] = field.fixed
        discs_area = len(self.centres) * math.pi * field.radius * field.radius
        self.descent = new_descent(self.discs, field.ground, min(field.site.area, discs_area) * (1 - 1e-11))
        self.best, self.best_area = self.centres.copy(), -math.inf

    @property
    def finished(self) -> bool:
        """Whether the site is all covered, or no disc wastes any of its area."""
        return self.best_area >= self.descent.ceiling

    @property
    def restarts(self) -> int:
        """How many a round has at the usual effort."""
        return 40 + 6 * self.count

    def round(self, starts: int, restarts: int) -> Iterator[None]:
        """Search afresh, and pause after each descent with its result in `centres`."""
        kept, kept_area = self.best, -math.inf
        for area in self.starts(starts):
            if area > kept_area:
                kept, kept_area = self.centres.copy(), area
            yield
        if self.best_area > -math.inf:
            yield from self.improve(kept, restarts)

    def starts(self, count: int) -> Iterator[float]:
        for start in range(count):
            self.start(on_lattice=start % 3 != 2)
            yield self.settle(self.free, ROUGH)

    def improve(self, layout: Matrix, restarts: int, last: tuple[float, int] = FINE) -> Iterator[None]:
        """Restart from `layout`, keeping each change that covers more."""
        self.centres[:] = layout
        kept_area = self.settle(self.free, ROUGH)
        kept = self.centres.copy() if kept_area > -math.inf else layout
        yield
        for restart in range(1, restarts + 1):
            self.centres[:] = kept
            # Local descents leave strain around them, which a descent of all sensors now and then relieves.
            movers = self.disturb() if restart % (20 + self.count // 4) else self.free
            area = self.settle(movers, ROUGH)
            if area > kept_area:
                kept, kept_area = self.centres.copy(), area
            yield
        self.centres[:] = kept
        self.settle(self.free, last)
        yield

    def settle(self, movers: Indices, precision: tuple[float, int]) -> float:
        """Descend, and give the area covered; a subclass gives -inf for a layout that it cannot accept."""
        return self.record(descend(self.descent, movers, *precision))

    def record(self, area: float) -> float:
        if area > self.best_area:
            self.best, self.best_area = self.centres.copy(), area
        return area

    def start(self, on_lattice: bool) -> None:
        layouts = [self._lattice() for _ in range(LATTICES)] if on_lattice else [self._scattered(self.count)]
        self.centres[self.free] = max(layouts, key=lambda layout: self._area_with(self.free, layout))

    def disturb(self) -> Indices:
        """Change the layout at a hole, and give the sensors that should make room."""
        hole = self._hole()
        if self.rng.random() < 0.25:
            shaken = self._around(hole, 7)
            points = self.centres[shaken] + self.field.radius * (2 * self.rng.random((len(shaken), 2)) - 1)
            move_inside(self.field.ground, points)
            self.centres[shaken] = points
            return self._movers(hole)
        # Of a few sensors, the most redundant is the one whose move leaves the most covered.
        candidates = self.free[self.rng.integers(self.count, size=self.rng.integers(1, 8 + self.count // 40))]
        sensor = max(candidates, key=lambda each: self._area_with(each, hole))
        vacated = self.centres[sensor].copy()
        self.centres[sensor] = hole
        return self._movers(hole, vacated)

    def _area_with(self, sensors: Indices | int, places: Matrix) -> float:
        before = self.centres[sensors].copy()
        self.centres[sensors] = places
        area = covered_area(self.discs)
        self.centres[sensors] = before
        return area

    def _hole(self) -> Vector:
        """A point beyond an exposed arc. Sometimes any point, for a part of the site may have no disc yet."""
        covered_area(self.discs)
        exposed = np.cumsum(self.discs.exposed)
        if exposed[-1] == 0 or self.rng.random() < 0.15:
            return self._scattered(1)[0]
        i = np.searchsorted(exposed, (1 - self.rng.random()) * exposed[-1])
        point = self.centres[[i]] + self.field.radius * (1 + 0.5 * self.rng.random()) * self.discs.outward[i]
        move_inside(self.field.ground, point)
        return point[0]

    def _movers(self, *places: Vector) -> Indices:
        if self.count <= 2.5 * LOCAL:
            return self.free
        return np.unique(np.concatenate([self._around(place, LOCAL) for place in places]))

    def _around(self, place: Vector, count: int) -> Indices:
        """The new sensors nearest to a place."""
        dx, dy = (self.centres[self.free] - place).T
        squares, last = dx * dx + dy * dy, min(count, self.count) - 1
        return self.free[squares <= np.partition(squares, last)[last]]

    def _scattered(self, count: int) -> Matrix:
        return self.field.samples[self.rng.integers(len(self.field.samples), size=count)]

    def _lattice(self) -> Matrix:
        """Of a hexagonal lattice, shifted and turned at random, the points that are nearest to the most ground."""
        spacing = math.sqrt(self.field.ground.area / len(self.centres) / ROW_HEIGHT) * (0.94 + 0.16 * self.rng.random())
        height = spacing * ROW_HEIGHT * (0.95 + 0.1 * self.rng.random())
        (cosine, sine), (shift_x, shift_y) = self._heading(), 2 * self.rng.random(2)
        x, y = self._scattered(SAMPLES_PER_SENSOR * self.count).T
        row = np.rint((y * cosine - x * sine) / height - shift_y)
        column = np.rint((x * cosine + y * sine) / spacing - shift_x - row / 2)
        nodes, votes = np.unique(row + 1j * column, return_counts=True)
        nodes = nodes[np.argsort(-votes, kind="stable")[: self.count]]
        along, across = (nodes.imag + nodes.real / 2 + shift_x) * spacing, (nodes.real + shift_y) * height
        points = self._scattered(self.count)
        points[: len(nodes)] = np.c_[along * cosine - across * sine, along * sine + across * cosine]
        move_inside(self.field.ground, points)
        return points

    def _heading(self) -> Vector:
        """A unit vector: mostly that of one of the site's edges, drawn by length."""
        if self.rng.random() < 0.7:
            lengths = np.cumsum(self.field.site.edges[:, 4])
            return self.field.site.edges[np.searchsorted(lengths, self.rng.random() * lengths[-1]), 2:4]
        slope = self.rng.random()
        return np.array([1 - slope * slope, 2 * slope]) / (1 + slope * slope)
