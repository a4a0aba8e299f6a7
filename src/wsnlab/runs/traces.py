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


def unevenness(x: Matrix) -> float:
    """The Kolmogorov-Smirnov distance of a coordinate from the uniform on [0, 1], averaged over the coordinates."""
    from scipy import stats

    return float(stats.ks_1samp(x, stats.uniform.cdf, method="asymp", axis=0).statistic.mean())


def largest_gap(x: Matrix) -> float:
    """The longest stretch of [0, 1] with no member in it, averaged over the coordinates."""
    return float(np.diff(np.sort(x, axis=0), axis=0, prepend=0, append=1).max(axis=0).mean())


def lyapunov(x: Matrix) -> float:
    """The Lyapunov exponent of the map that takes a coordinate of each member to that of the next.

    It is the mean logarithm of the map's slope, as read off neighbouring points, so it needs thousands of members.
    """
    from scipy import ndimage

    order = np.argsort(x[:-1], axis=0)
    here, there = (np.diff(np.take_along_axis(each, order, axis=0), axis=0) for each in (x[:-1], x[1:]))
    with np.errstate(all="ignore"):
        slopes = np.log(ndimage.median_filter(np.abs(there / here), (3, 1)))  # a jump of the map is no slope
    return float(slopes[known].mean()) if (known := np.isfinite(slopes)).any() else np.nan


_DIVERSITY = {measure.__name__: measure for measure in (inertia, spread, median_deviation)}
_IN_UNIT_BOX = {measure.__name__: measure for measure in (unevenness, largest_gap, lyapunov)}


class Tracer:
    """An observer for `drive` that records the named traces."""

    def __init__(self, names: list[str], lower: Vector | float = 0.0, upper: Vector | float = 1.0) -> None:
        self.series: dict[str, list[float]] = {name: [] for name in names}
        self._lower, self._upper = lower, upper
        self._before = np.empty(0)

    def __call__(self, x: Matrix, values: Vector) -> None:
        for name, series in self.series.items():
            if name in _IN_UNIT_BOX:
                series.append(_IN_UNIT_BOX[name]((x - self._lower) / (self._upper - self._lower)))
            else:
                series.append(self._stay_rate(values) if name == "stay_rate" else _DIVERSITY[name](x))
        self._before = values

    def _stay_rate(self, values: Vector) -> float:
        """The share of the members that did not strictly improve in the iteration before."""
        return float(np.mean(values >= self._before)) if len(values) == len(self._before) else np.nan
