"""Carry out one batch of runs."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from wsnlab.core.compiler import Compiled
from wsnlab.core.driver import Budget
from wsnlab.core.errors import InputError
from wsnlab.runs import store
from wsnlab.runs.record import record
from wsnlab.studies.sources import describe, find_algorithm, find_problem, is_own
from wsnlab.studies.vocabulary import IMPROVEMENTS
from wsnlab.studies.work import Task

_FLOATS, _INTEGERS = pa.list_(pa.float64()), pa.list_(pa.int64())
SCHEMA = pa.schema(
    {
        "task": pa.string(),
        "seed": pa.int64(),
        "value": pa.float64(),
        "error": pa.float64(),
        "evaluations": pa.int64(),
        "iterations": pa.int64(),
        "seconds": pa.float64(),
        "x": _FLOATS,
        "measures": pa.map_(pa.string(), pa.float64()),
        "by_iterations": _FLOATS,
        "by_evaluations": _FLOATS,
        "traces": pa.map_(pa.string(), _FLOATS),
        "improved_evaluations": _INTEGERS,
        "improved_iterations": _INTEGERS,
        "improved_values": _FLOATS,
    }
)

Runner = Callable[[int, list[str]], dict[str, Any]]


def runner(task: Task) -> Runner:
    """A function that carries out `task` for a seed and a list of traces."""
    algorithm, kind = find_algorithm(task.method.use), find_problem(task.instance.use, task.instance.own)
    parameters, settings = algorithm.resolve(task.method.parameters), task.instance.settings
    shared = None if "seed" in kind.settings and "seed" not in settings else kind.create(**settings)

    def run(seed: int, traces: list[str]) -> dict[str, Any]:
        problem = shared or kind.create(**settings, seed=seed)
        if isinstance(algorithm.search, Compiled) and not algorithm.search.overloads:
            record(algorithm, parameters, problem, Budget(evaluations=1), seed, [])  # keeps compiling off the clock
        return {"task": task.key, **record(algorithm, parameters, problem, task.budget, seed, traces)}

    return run


def run_batch(path: Path, algorithm: str, orders: list[dict[str, Any]]) -> None:
    tasks = [Task.from_json(order["task"]) for order in orders]
    earlier = _earlier_runs(path, tasks) if sum(len(s) for each in orders for _, s in each["seeds"]) > 1 else {}
    parts, reused, start = [], 0, time.monotonic()
    unchecked = is_own(tasks[0].method.use)
    for number, (order, task) in enumerate(zip(orders, tasks, strict=True), 1):
        rows, run = [], None
        for traces, seed in ((traces, seed) for traces, seeds in order["seeds"] for seed in seeds):
            if (row := earlier.get((task.key, seed))) and _has_traces(row, traces):
                rows.append(row)
                reused += 1
                continue
            try:
                run = run or runner(task)
                rows.append(run(seed, traces))
                if unchecked:
                    _check_repeats(rows[-1], run(seed, []))
                    unchecked = False
            except Exception as error:
                raise InputError(f"{algorithm} on {order['problem']}, seed {seed}: {describe(error)}") from None
        parts.append(pa.Table.from_pylist(rows, SCHEMA))
        print(f"{number}/{len(orders)} {order['problem']}, after {time.monotonic() - start:.1f} s", flush=True)
    table = pa.concat_tables(parts)
    store.write(path, table, "batch", tasks={task.key: task.to_json() for task in tasks})
    print(f"{len(table) - reused} runs made, {reused} taken from earlier batches")


def _earlier_runs(path: Path, tasks: list[Task]) -> dict[tuple[str, int], dict[str, Any]]:
    """Runs in neighbouring files, so that a batch which gained a seed or a problem makes only the new ones."""
    keys = {task.key for task in tasks}
    found: dict[tuple[str, int], dict[str, Any]] = {}
    for neighbour in path.parent.glob("*.parquet"):
        with suppress(InputError, FileNotFoundError), store.reader(neighbour, "batch") as (parquet, header):
            if neighbour != path and keys & header["tasks"].keys():
                found |= {(row["task"], row["seed"]): row for row in parquet.read().to_pylist()}
    return found


def _has_traces(row: dict[str, Any], traces: list[str]) -> bool:
    return set(traces) <= {*dict(row["traces"]), *([IMPROVEMENTS] if row["improved_values"] else [])}


def _check_repeats(first: dict[str, Any], second: dict[str, Any]) -> None:
    if not all(np.array_equal(first[key], second[key]) for key in ("x", "by_evaluations", "evaluations")):
        raise InputError(
            "the same seed gave two different runs. Draw every random number from `run` (run.rng, run.uniform(), "
            "run.normal()), not from np.random or random, and keep no state between runs or in the objective"
        )
