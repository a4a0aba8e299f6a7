"""The Python side of a run: set it up, answer its requests, and collect what it found."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from wsnlab.core import run as requests
from wsnlab.core.calls import kernel_address
from wsnlab.core.errors import InputError
from wsnlab.core.random import BLOCK, seeded_state
from wsnlab.core.run import BUSY_LIMIT, IDLE_LIMIT, UNLIMITED, Run
from wsnlab.core.struct import Matrix, Struct, Vector, aligned_zeros

Observer = Callable[[Matrix, Vector], None]


class BudgetSpent(BaseException):
    """Ends a run. It is no Exception, so that an algorithm's `except Exception` lets it through."""


def whole_number(name: str, value: Any, least: int) -> int:
    """`value` as an int; 1e4 counts as one."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if value >= UNLIMITED:
        raise InputError(f"{name} must be below 2**62, not {value!r}")
    return int(value)


def checked_group_size(variables_per_group: Any, dimension: int) -> int:
    """Return `variables_per_group` as an int, if it splits the variables into whole groups."""
    size = whole_number("variables_per_group", variables_per_group, 1)
    if dimension % size:
        raise InputError(f"variables_per_group must divide the number of variables, {dimension}, and {size} does not")
    return size


@dataclass(frozen=True)
class Budget:
    """When a run stops. With both limits, schedules follow the iterations and the first limit met ends it."""

    iterations: int | None = None
    evaluations: int | None = None

    def __post_init__(self) -> None:
        if self.iterations is None and self.evaluations is None:
            raise InputError("give a budget: iterations, evaluations or both")
        for name in ("iterations", "evaluations"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(name, getattr(self, name), 1))


@dataclass(frozen=True)
class Outcome:
    x: Vector
    value: float
    evaluations: int
    iterations: int
    seconds: float  # of processor time
    improvements: Matrix  # a row (evaluations, iteration, value) each time that the best value fell


def drive(
    search: Callable[[Run], object],
    objective: Callable[[Vector], float] | tuple[Any, Struct],
    lower: Vector,
    upper: Vector,
    budget: Budget,
    seed: int,
    observer: Observer | None = None,
    *,
    variables_per_group: int = 1,
    problem_data: Any = None,
) -> Outcome:
    """Let `search` work on a Python function, or on a compiled kernel with its data, until it must stop."""
    host = _Host(objective, observer, problem_data)
    group_size = checked_group_size(variables_per_group, len(lower))
    run = host.run = _new_run(host, lower, upper, group_size, budget, whole_number("seed", seed, 0))
    start = time.process_time()
    try:
        with suppress(BudgetSpent):
            search(run)
    finally:
        del host.run  # breaks the cycle, so that the work arrays are freed at once
    seconds = time.process_time() - start
    if run.evaluations == 0:
        raise InputError("the algorithm ended without calling run.evaluate, so there is no result")
    improvements = np.concatenate([*host.log, run._log[: run._logged]])
    return Outcome(run.best.copy(), run.best_value, run.evaluations, run.iteration, seconds, improvements)


def _new_run(host: "_Host", lower: Vector, upper: Vector, group_size: int, budget: Budget, seed: int) -> Run:
    kernel, data = host.objective if isinstance(host.objective, tuple) else (None, None)
    run = Run(
        dimension=len(lower),
        lower=lower,
        upper=upper,
        variables_per_group=group_size,
        seed=seed,
        best=lower,
        best_value=np.inf,
        evaluations=0,
        iteration=0,
        progress=0.0,
        elapsed=0.0,
        max_evaluations=budget.evaluations or UNLIMITED,
        max_iterations=budget.iterations or UNLIMITED,
        _start_cost=0,
        _iteration_start=0,
        _over=False,
        _last_active=0,
        _kernel=0 if data is None else kernel_address(kernel, data),
        _kernel_data=0 if data is None else data.address,
        _host=id(host),
        _point=lower,
        _value=0.0,
        _observing=host.observer is not None,
        _log=np.zeros((1024, 3)),
        _logged=0,
        _state=seeded_state(seed),
        _uniforms=np.zeros(BLOCK),
        _uniforms_used=BLOCK,
        _normals=np.zeros(BLOCK),
        _normals_used=BLOCK,
    )
    run.host = host  # type: ignore[attr-defined]  # the run holds only its id
    for array in (run.lower, run.upper, run.best):
        array.flags.writeable = False
    return run


class _Host:
    """Does for a run what compiled code cannot."""

    run: Run

    def __init__(self, objective: Any, observer: Any, problem_data: Any) -> None:
        self.objective, self.observer = objective, observer
        self.problem_data = problem_data
        self.arrays: list[Vector] = []
        self.log: list[Matrix] = []

    def __call__(self, request: int, size: int, filled: int) -> int:
        run = self.run
        match request:
            case requests.EVALUATE:
                run._value = as_value(self.objective(run._point.copy()))
            case requests.ALLOCATE:
                self.arrays.append(aligned_zeros((size,)))
                return self.arrays[-1].ctypes.data
            case requests.FLUSH_LOG:
                self.log.append(run._log.copy())
                run._logged = 0
            case requests.OBSERVE if not filled:
                self.population = np.zeros((size, run.dimension + 1))
                return self.population.ctypes.data
            case requests.OBSERVE:
                self.observer(self.population[:, :-1], self.population[:, -1])
            case requests.STOP:
                raise BudgetSpent
            case requests.REFUSE_POINT:
                raise InputError(_fault_of_point(run, size))
            case requests.REFUSE_IDLING:
                raise InputError(f"the algorithm ran {IDLE_LIMIT:,} iterations without calling run.evaluate")
            case requests.REFUSE_ENDLESS:
                raise InputError(
                    f"the budget is in iterations, but the algorithm made {BUSY_LIMIT:,} evaluations without starting "
                    "a new one. Loop with `while run.next_iteration():`, or give a budget of evaluations"
                )
        return 0


def as_value(answer: Any) -> float:
    """What a user's objective returned, as a float."""
    if isinstance(answer, float):
        return answer
    value = np.asarray(answer)
    if value.size != 1 or value.dtype.kind not in "fiub":
        raise InputError(f"the objective must return one real number, not {answer!r}")
    return float(value.item())


def _fault_of_point(run: Run, size: int) -> str:
    if size != run.dimension:
        return f"the algorithm evaluated a point with {size} variables, but the problem has {run.dimension}"
    j = int(np.argmin((run._point >= run.lower) & (run._point <= run.upper)))
    return (
        f"the algorithm left the bounds: in evaluation {run.evaluations + 1}, x[{j}] is {run._point[j]}, "
        f"outside [{run.lower[j]:g}, {run.upper[j]:g}]. Repair each point before run.evaluate, "
        "for instance with np.clip(x, run.lower, run.upper)"
    )
