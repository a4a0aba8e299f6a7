"""An objective of your own: the tin can of least surface that holds a litre. x is its radius and height in cm."""

import numpy as np


def surface(x: np.ndarray) -> float:
    return 2 * np.pi * x[0] * (x[0] + x[1])


def shortfall(x: np.ndarray) -> list[float]:
    return [1000 - np.pi * x[0] ** 2 * x[1]]
