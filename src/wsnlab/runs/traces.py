"""Measures of the population, taken at the start of each iteration."""

import numpy as np

from wsnlab.core.struct import Matrix, Vector


def inertia(x: Matrix) -> float:
    """The root of the summed squared distances from the centroid."""
    return float(np.sqrt(np.sum((x - x.mean(axis=0)) ** 2)))


def spread(x: Matrix) -> float:
    """The mean distance from the centroid."""
    return float(np.sqrt(np.sum((x - x.mean(axis=0)) ** 2, axis=1)).mean())


def median_deviation(x: Matrix) -> float:
    """The mean distance of a coordinate from its median."""
    return float(np.abs(x - np.median(x, axis=0)).mean())


_DIVERSITY = {measure.__name__: measure for measure in (inertia, spread, median_deviation)}


class Tracer:
    """An observer for `drive` that records the named traces."""

    def __init__(self, names: list[str]) -> None:
        self.series: dict[str, list[float]] = {name: [] for name in names}
        self._before = np.empty(0)

    def __call__(self, x: Matrix, values: Vector) -> None:
        for name, series in self.series.items():
            series.append(self._stay_rate(values) if name == "stay_rate" else _DIVERSITY[name](x))
        self._before = values

    def _stay_rate(self, values: Vector) -> float:
        """The share of the members that did not strictly improve in the iteration before."""
        return float(np.mean(values >= self._before)) if len(values) == len(self._before) else np.nan
