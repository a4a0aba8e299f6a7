"""The run: all that an algorithm sees. It counts evaluations, keeps the best point and draws numbers.

Its methods work alike from compiled code and from plain Python.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numba import types

from wsnlab.core.calls import array_at, call_kernel, call_python, check_signals, keep_out_of_line, rarely_called
from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.errors import InputError
from wsnlab.core.methods import expose, method
from wsnlab.core.random import BLOCK, normal_block, uniform_block
from wsnlab.core.simd import WIDTH, lane_bits, load, load_padded, splat, store
from wsnlab.core.struct import Indices, Matrix, Struct, Vector

UNLIMITED = 2**62
IDLE_LIMIT = 100_000  # iterations in a row that may pass without an evaluation
BUSY_LIMIT = 1_000_000  # evaluations that one iteration may take, where only iterations are limited

# What compiled code can ask of the Python side of its run (see driver.py).
ALLOCATE, EVALUATE, FLUSH_LOG, OBSERVE, REFUSE_POINT, REFUSE_IDLING, REFUSE_ENDLESS, STOP = range(8)


class Run(Struct):
    """One algorithm on one problem with one seed. Algorithms read its fields and never write them."""

    dimension: int
    lower: Vector
    upper: Vector
    variables_per_group: int  # so many in a row belong together, such as a node's x and y; it divides `dimension`
    seed: int

    best: Vector  # the best point so far; it changes in place, so copy it to keep it
    best_value: float
    evaluations: int
    iteration: int  # t = 1..T inside the loop, and 0 before it
    progress: float  # t/T; without an iteration limit, the share of evaluations spent before iteration t
    elapsed: float  # (t - 1)/T; without an iteration limit, the same as `progress`
    max_evaluations: int
    max_iterations: int

    _start_cost: int  # evaluations before the first iteration
    _iteration_start: int  # evaluations before this iteration
    _over: bool  # next_iteration has said no
    _last_active: int  # the last iteration with an evaluation
    _kernel: int  # the address of the compiled objective, or 0 for a Python one
    _kernel_data: int
    _host: int  # the id of the Python function that answers requests
    _point: Vector  # passes a point to the host
    _value: float  # and its value back
    _observing: bool
    _log: Matrix  # a row (evaluations, iteration, value) for each improvement
    _logged: int
    _state: Indices
    _uniforms: Vector
    _uniforms_used: int
    _normals: Vector
    _normals_used: int

    @cached_property
    def rng(self) -> np.random.Generator:
        """NumPy's generator for this run's seed. It is for plain Python; compiled code cannot reach it."""
        return np.random.default_rng(self.seed)

    @property
    def problem_data(self) -> Any:
        """The problem's `data`, for a yardstick in plain Python. A method that reads it sees more than its rivals."""
        return self.host.problem_data  # type: ignore[attr-defined]

    def evaluate(self, x: Any) -> Any:
        """The objective at x, with NaN given as infinity. The run ends here when the budget is spent.

        Plain Python may pass any sequence, or a matrix with a point in each row.
        """
        points = np.array(x, dtype=np.float64, order="C")
        if points.ndim not in (1, 2):
            raise InputError(f"run.evaluate takes a point or rows of points, not shape {points.shape}")
        return _evaluate(self, points) if points.ndim == 1 else np.array([_evaluate(self, p) for p in points])

    @method
    def next_iteration(self) -> bool:
        """Begin an iteration, or give False when the budget is spent: `while run.next_iteration():`."""
        return _next_iteration(self)

    @method
    def spent(self) -> float:
        """Like `progress`, but under a budget of evaluations it counts those made up to this moment."""
        if self.max_iterations < UNLIMITED:
            return self.progress
        return self.evaluations / self.max_evaluations

    @method
    def horizon(self, cost: float) -> int:
        """T, or the number of iterations that the budget allows if each costs `cost` evaluations."""
        if self.max_iterations < UNLIMITED:
            return self.max_iterations
        start = self._start_cost if self.iteration else self.evaluations
        return max(1, math.ceil((self.max_evaluations - start) / cost))

    @method
    def observe(self, population: Matrix, values: Vector) -> None:
        """Show the population to traces such as diversity, at the start of each iteration."""
        if self._observing:
            _observe(self, population, values)

    @method
    def uniform(self) -> float:
        """A draw from [0, 1)."""
        if self._uniforms_used == BLOCK:
            _renew_uniforms(self)
        self._uniforms_used += 1
        return self._uniforms[np.uint64(self._uniforms_used - 1)]

    @method
    def normal(self) -> float:
        """A standard normal draw."""
        if self._normals_used == BLOCK:
            _renew_normals(self)
        self._normals_used += 1
        return self._normals[np.uint64(self._normals_used - 1)]

    @method
    def integer(self, count: int) -> int:
        """A draw from 0..count - 1."""
        return int(self.uniform() * count)

    @method
    def fill_uniform(self, out: Vector) -> None:
        """Fill a vector with draws from [0, 1)."""
        for j in range(0, out.size, WIDTH):
            store(out, j, uniform_lanes(self))

    @method
    def fill_normal(self, out: Vector) -> None:
        for j in range(0, out.size, WIDTH):
            store(out, j, normal_lanes(self))

    # Work arrays of zeros. They live until the run ends, so take them before the loop. Unlike those from
    # np.zeros they carry no reference count, which would cost more than a cheap evaluation.

    @method
    def vector(self) -> Vector:
        """Room for one point."""
        return self.floats(self.dimension)

    @method
    def matrix(self, rows: int) -> Matrix:
        """Room for `rows` points."""
        address = call_python(self._host, ALLOCATE, rows * self.dimension, 0)
        return array_at(address, (rows, self.dimension), np.float64)

    @method
    def floats(self, size: int) -> Vector:
        return array_at(call_python(self._host, ALLOCATE, size, 0), (size,), np.float64)

    @method
    def integers(self, size: int) -> Indices:
        return array_at(call_python(self._host, ALLOCATE, size, 0), (size,), np.int64)


@compiled
def _evaluate_copy(run: Run, x: Any) -> float:
    return _evaluate(run, x.astype(np.float64))


expose("evaluate", lambda run, x: _evaluate if x == types.float64[::1] else _evaluate_copy)


@compiled
def _evaluate(run: Run, x: Vector) -> float:
    keep_out_of_line()
    if run.evaluations == run.max_evaluations or run._over:
        call_python(run._host, STOP, 0, 0)
    inside = splat(x.size == run.dimension)
    for j in range(0, x.size, WIDTH):
        inside &= (load(x, j) >= load(run.lower, j)) & (load(x, j) <= load(run.upper, j))
    if lane_bits(inside) != 255:
        _copy(x, run._point)
        call_python(run._host, REFUSE_POINT, x.size, 0)
    if run._kernel:
        value = call_kernel(run._kernel, x, run._kernel_data)
    else:
        _copy(x, run._point)
        call_python(run._host, EVALUATE, 0, 0)
        value = run._value
    if math.isnan(value):
        value = math.inf
    run.evaluations += 1
    run._last_active = run.iteration
    if value < run.best_value or run.evaluations == 1:
        _record(run, x, value)
    if run.evaluations % 1024 == 0:
        check_signals()
        if run.max_evaluations == UNLIMITED and run.evaluations - run._iteration_start > BUSY_LIMIT:
            call_python(run._host, REFUSE_ENDLESS, 0, 0)
    return value


@compiled
def _record(run: Run, x: Vector, value: float) -> None:
    keep_out_of_line()
    _copy(x, run.best)
    run.best_value = value
    row = run._log[run._logged]
    row[0], row[1], row[2] = run.evaluations, run.iteration, value
    run._logged += 1
    if run._logged == len(run._log):
        call_python(run._host, FLUSH_LOG, 0, 0)


@inlined
def _copy(source: Vector, target: Vector) -> None:
    for j in range(0, target.size, WIDTH):
        store(target, j, load(source, j))


@compiled
def _next_iteration(run: Run) -> bool:
    if run.iteration == run.max_iterations or run.evaluations == run.max_evaluations:
        if run._over:  # the algorithm takes no notice
            call_python(run._host, STOP, 0, 0)
        run._over = True
        return False
    run._iteration_start = run.evaluations
    if run.iteration == 0:
        run._start_cost = run.evaluations
    run.iteration += 1
    if run.max_iterations < UNLIMITED:
        run.progress = run.iteration / run.max_iterations
        run.elapsed = (run.iteration - 1) / run.max_iterations
    else:
        run.progress = run.elapsed = run.evaluations / run.max_evaluations
        if run.iteration - run._last_active > IDLE_LIMIT:
            call_python(run._host, REFUSE_IDLING, 0, 0)
    check_signals()
    return True


@compiled
def _observe(run: Run, population: Matrix, values: Vector) -> None:
    """Hand the host a copy with each member's value after its coordinates."""
    keep_out_of_line()
    rows = min(len(population), len(values))
    copy = array_at(call_python(run._host, OBSERVE, rows, 0), (rows, run.dimension + 1), np.float64)
    for i in range(rows):
        for j in range(min(population.shape[1], run.dimension)):
            copy[i, j] = population[i, j]
        copy[i, run.dimension] = values[i]
    call_python(run._host, OBSERVE, rows, 1)


@compiled
def _renew_uniforms(run: Run) -> None:
    rarely_called()
    uniform_block(run._state, run._uniforms)
    run._uniforms_used = 0


@compiled
def _renew_normals(run: Run) -> None:
    rarely_called()
    normal_block(run._state, run._normals)
    run._normals_used = 0


@inlined
def uniform_lanes(run: Run) -> Any:
    """Eight draws from [0, 1), for the shared operators."""
    if run._uniforms_used > BLOCK - WIDTH:
        _renew_uniforms(run)
    run._uniforms_used += WIDTH
    return load_padded(run._uniforms, run._uniforms_used - WIDTH)


@inlined
def normal_lanes(run: Run) -> Any:
    """Eight standard normal draws."""
    if run._normals_used > BLOCK - WIDTH:
        _renew_normals(run)
    run._normals_used += WIDTH
    return load_padded(run._normals, run._normals_used - WIDTH)
