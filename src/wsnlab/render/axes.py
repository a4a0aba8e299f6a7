"""Scales and ticks that several kinds of figure share."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def tick_text(value: float, plain: bool) -> str:
    """Plain text, since the figures do not parse mathematics."""
    if plain:
        return f"{value:.9g}".replace("-", "−")
    mantissa, exponent = f"{value:.4e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×".replace("-", "−")
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPT)}"


def floored(values: Any) -> tuple[np.ndarray, float | None]:
    """Values for a logarithmic axis, and the level at which it draws zero, if there is any."""
    values = np.asarray(values, dtype=float)
    positive = values[values > 0]
    if not (values <= 0).any() or not len(positive) or (values < -1e-8).any():  # only rounding may pass for zero
        return values, None
    low, high = np.log10(positive.min()), np.log10(min(positive.max(), 1e300))
    level = 10 ** max(-300.0, low - max(1.0, 0.08 * (high - low)))
    return np.maximum(values, level), level


def value_axis(axes: Any, values: Any, zero: float | None = None, which: str = "y") -> None:
    """Logarithmic where positive values span more than a factor of 8, and otherwise linear."""
    axis, values = getattr(axes, f"{which}axis"), np.asarray(values, dtype=float)
    values = values[np.isfinite(values)]
    if len(values) and values.min() > 0 and (zero or values.max() / 8 > values.min()):
        low, high = np.log10([values.min(), values.max()])
        margin = 0.04 * (high - low)
        axes.set(**{f"{which}lim": (10 ** max(low - margin, -305), 10 ** min(high + margin, 305))})
        axes.set(**{f"{which}scale": "log"})
        if high - low < 2.5:
            factors = (1, 2, 5) if high - low < 1.6 else (1, 3)
            ticks = [factor * 10.0**power for power in range(int(low) - 2, int(high) + 2) for factor in factors]
        else:
            ticks = [10.0**power for power in MaxNLocator(5, integer=True).tick_values(low, high) if abs(power) < 305]
        ticks = [zero, *(each for each in ticks if each > zero * 10 ** (3 * margin))] if zero else ticks
        axis.set_major_locator(FixedLocator(ticks))
        axis.set_minor_locator(NullLocator())
        plain = low > -3 and high < 4.5
    else:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        plain = 1e-2 <= np.abs(values).max(initial=0) < 1e5
    axis.set_major_formatter(FuncFormatter(lambda value, _: "0" if value in (0, zero) else tick_text(value, plain)))
    axes.grid(axis=which)


def result_axis(axes: Any, rows: pd.DataFrame) -> np.ndarray:
    """Set the y axis up for errors where they are known, or else for reported values, and give what to draw."""
    as_error = rows.error.notna().all() and not rows.maximise.any()
    values, zero = floored(rows.error) if as_error else (rows.reported.to_numpy(), None)
    value_axis(axes, values, zero)
    axes.set_ylabel("error" if as_error else rows.quantity.iloc[0])
    return values


def step_axis(axes: Any, label: str) -> None:
    axes.set_xlabel(label)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda value, _: f"{value / 1000:g}k" if value >= 5000 else f"{value:g}")
    )


def name_ticks(axes: Any, labels: list[str]) -> None:
    axes.set_xticks(range(len(labels)), labels, rotation=50, ha="right", rotation_mode="anchor")


def label_room(labels: Any) -> float:
    """Inches that the longest of these labels needs."""
    return 0.068 * max(map(len, labels), default=0)
