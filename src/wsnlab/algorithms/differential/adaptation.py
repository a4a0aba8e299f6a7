"""Draw each trial's F and CR, and learn from those that won: JADE's running means and SHADE's success history."""

import math
from typing import NamedTuple

from wsnlab.algorithms.differential.generation import Trials
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.maths import clamp, maximum, minimum
from wsnlab.core.run import Run, normal_lanes
from wsnlab.core.simd import WIDTH, lane_bits, load, ramp, splat, store, where
from wsnlab.core.struct import Indices, Vector

SPREAD = 0.1
TERMINAL = -math.inf  # a remembered CR that gives 0 for good


class History(NamedTuple):
    """The remembered F and CR of each slot."""

    factors: Vector
    rates: Vector


@compiled
def new_history(run: Run, slots: int, factor: float, rate: float) -> History:
    """Call it before the loop."""
    history = History(run.floats(slots), run.floats(slots))
    for slot in range(slots):
        history.factors[slot], history.rates[slot] = factor, rate
    return history


@compiled
def draw_from_history(run: Run, history: History, trials: Trials, n: int) -> None:
    """Give each of n trials an F and a CR from around a random slot."""
    for i in range(n):
        slot = run.integer(history.factors.size)
        trials.factors[i], trials.rates[i] = history.factors[slot], history.rates[slot]
    scatter(run, trials.factors[:n], trials.rates[:n])


@compiled
def scatter(run: Run, factors: Vector, rates: Vector) -> None:
    """Turn centres into draws. F is Cauchy, redrawn until positive and capped at 1. CR is normal, and clipped."""
    for i in range(0, factors.size, WIDTH):
        centre, factor, missing = load(factors, i), splat(0.0), ramp(i) < factors.size
        while lane_bits(missing):
            factor = where(missing, centre + SPREAD * normal_lanes(run) / normal_lanes(run), factor)
            missing &= ~(factor > 0.0)
        store(factors, i, minimum(factor, 1.0))
        store(rates, i, clamp(load(rates, i) + SPREAD * normal_lanes(run), 0.0, 1.0))


@compiled
def success_means(trials: Trials, winners: Indices, remembered_rate: float) -> tuple[float, float]:
    """The Lehmer means of the winners' F and CR, weighted by gain, for a slot that now holds `remembered_rate`."""
    largest = factors = factor_squares = rates = rate_squares = 0.0
    for i in winners:
        largest = maximum(trials.gains[i], largest)
    for i in winners:
        weight, factor, rate = trials.gains[i] / largest, trials.factors[i], trials.rates[i]
        factors, factor_squares = factors + weight * factor, factor_squares + weight * factor * factor
        rates, rate_squares = rates + weight * rate, rate_squares + weight * rate * rate
    terminal = remembered_rate == TERMINAL or rates == 0
    return factor_squares / factors, TERMINAL if terminal else rate_squares / rates


@inlined
def remember(history: History, slot: int, trials: Trials, winners: Indices) -> int:
    """Write the winners' means to `slot`, and give the slot that is next in turn."""
    history.factors[slot], history.rates[slot] = success_means(trials, winners, history.rates[slot])
    return (slot + 1) % history.factors.size


@compiled
def follow_mean(old: float, values: Vector, winners: Indices, pace: float) -> float:
    """Move `old` towards the winners' mean."""
    sums = 0.0
    for i in winners:
        sums += values[i]
    return (1 - pace) * old + pace * sums / winners.size


@compiled
def follow_lehmer_mean(old: float, values: Vector, winners: Indices, pace: float) -> float:
    sums = squares = 0.0
    for i in winners:
        sums, squares = sums + values[i], squares + values[i] ** 2
    return (1 - pace) * old + pace * squares / sums
