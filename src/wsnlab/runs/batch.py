"""Carry out one batch of runs."""

import json
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from wsnlab.core.compiler import Compiled
from wsnlab.core.driver import Budget
from wsnlab.core.errors import InputError
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.problem import Problem
from wsnlab.runs import store
from wsnlab.runs.record import record
from wsnlab.runs.watch import files_read
from wsnlab.studies.codes import changed_parts
from wsnlab.studies.own_code import data_files
from wsnlab.studies.sources import alone, describe, find_algorithm, find_problem, is_own
from wsnlab.studies.vocabulary import IMPROVEMENTS
from wsnlab.studies.work import Instance, Task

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

Row = dict[str, Any]
Runner = Callable[[int, list[str]], Row]


def runner(task: Task) -> Runner:
    """A function that carries out `task` for a seed and a list of traces."""
    modules = alone(*task.uses)
    algorithm = find_algorithm(task.method.use)
    parameters, problem_for = algorithm.resolve(task.method.parameters), _problems(task.instance)

    def run(seed: int, traces: list[str]) -> Row:
        problem = problem_for(seed)
        with modules.importing():
            if isinstance(algorithm.search, Compiled) and not algorithm.search.overloads:
                record(algorithm, parameters, problem, Budget(evaluations=1), seed, [])  # keeps compiling off the clock
            return {"task": task.key, **record(algorithm, parameters, problem, task.budget, seed, traces)}

    return run


def _problems(instance: Instance) -> Callable[[int], Problem]:
    """The problem for each seed. A built-in one that all seeds share is kept, for jobs forked from this process."""
    kind, settings = find_problem(instance.use, instance.own), instance.settings
    if "seed" in kind.settings and "seed" not in settings:
        return lambda seed: kind.create(**settings, seed=seed)
    shared = kind.create(**settings) if instance.own else _built_in(kind, json.dumps(settings))
    return lambda seed: shared


@lru_cache(maxsize=128)
def _built_in(kind: ProblemKind, settings: str) -> Problem:
    return kind.create(**json.loads(settings))


def run_batch(path: Path, algorithm: str, orders: list[dict[str, Any]], forced: bool = False) -> None:
    """Runs that a neighbouring batch has are copied from it, unless this one is `forced`."""
    tasks = [Task.from_json(order["task"]) for order in orders]
    several = sum(len(seeds) for order in orders for _, seeds in order["seeds"]) > 1
    neighbours = _neighbours(path, tasks) if several or forced else []
    earlier = {} if forced else {run: row for each in neighbours for run, row in each.runs.items()}
    untracked = {file for each in neighbours for file in each.untracked if not forced}
    parts, made, start = [], 0, time.monotonic()
    for number, (order, task) in enumerate(zip(orders, tasks, strict=True), 1):
        wanted = {seed: traces for traces, seeds in order["seeds"] for seed in seeds}
        rows = {seed: earlier[task.key, seed] for seed in wanted if (task.key, seed) in earlier}
        rows = {seed: row for seed, row in rows.items() if _has_traces(row, wanted[seed])}
        if missing := {seed: traces for seed, traces in wanted.items() if seed not in rows}:
            print(f"{number}/{len(orders)} {order['problem']}, after {time.monotonic() - start:.1f} s", flush=True)
            with _as_planned(task, untracked):
                rows |= _make(task, missing, f"{algorithm} on {order['problem']}", repeat=not made)
        made += len(missing)
        parts.append(pa.Table.from_pylist([rows[seed] for seed in wanted], SCHEMA))
    table = pa.concat_tables(parts)
    if forced:
        _delete_refuted(neighbours, table)
    store.write(path, table, "batch", tasks={task.key: task.to_json() for task in tasks}, untracked=sorted(untracked))
    print(f"{made} runs made, {len(table) - made} taken from earlier batches")


def _make(task: Task, wanted: dict[int, list[str]], name: str, repeat: bool) -> dict[int, Row]:
    rows, run = {}, None
    for seed, traces in wanted.items():
        try:
            run = run or runner(task)
            rows[seed] = run(seed, traces)
            if repeat and len(rows) == 1 and is_own(task.method.use):
                _check_repeats(rows[seed], run(seed, []))
        except (Exception, SystemExit) as error:
            raise InputError(f"{name}, seed {seed}: {describe(error)}") from None
    return rows


@contextmanager
def _as_planned(task: Task, untracked: set[str]) -> Iterator[None]:
    """Refuse code or data that is not what `task` names. Add to `untracked` what else the user's code reads."""
    own = any(map(is_own, task.uses))
    with files_read() if own else nullcontext(set[Path]()) as read:
        modules = alone(*task.uses)
        _refuse_changes(task)
        yield
    if data := task.method.data + task.instance.data:  # code is read once, but data at any time
        _refuse_changes(task)
    tracked = {*modules.files.contents, *(path.resolve() for path in data_files(data))}
    untracked |= {os.path.relpath(path) for path in read - tracked}


def _refuse_changes(task: Task) -> None:
    if changed := list(changed_parts(task)):
        raise InputError(
            f"{' and '.join(changed)} changed after the workflow had planned this job, so nothing was stored. "
            "Give the same command again."
        )


@dataclass(frozen=True)
class _Neighbour:
    path: Path
    runs: dict[tuple[str, int], Row]
    untracked: list[str]


def _neighbours(path: Path, tasks: list[Task]) -> list[_Neighbour]:
    """The batches beside this one that have some of its tasks, as they do when it gained a seed or a problem."""
    keys, found = {task.key for task in tasks}, []
    for other in path.parent.glob("*.parquet"):
        with suppress(InputError, FileNotFoundError), store.reader(other, "batch") as (parquet, header):
            if other != path and keys & header["tasks"].keys():
                runs = {(row["task"], row["seed"]): row for row in parquet.read().to_pylist()}
                found.append(_Neighbour(other, runs, header.get("untracked", [])))
    return found


def _delete_refuted(neighbours: list[_Neighbour], table: pa.Table) -> None:
    """A later batch would copy the old runs from them."""
    for row in table.to_pylist():
        for each in neighbours:
            if not _same_run(each.runs.get((row["task"], row["seed"]), row), row):
                each.path.unlink(missing_ok=True)


def _has_traces(row: Row, traces: list[str]) -> bool:
    return set(traces) <= {*dict(row["traces"]), *([IMPROVEMENTS] if row["improved_values"] else [])}


def _same_run(first: Row, second: Row) -> bool:
    return all(np.array_equal(first[key], second[key]) for key in ("x", "by_evaluations", "evaluations"))


def _check_repeats(first: Row, second: Row) -> None:
    if not _same_run(first, second):
        raise InputError(
            "the same seed gave two different runs. Draw every random number from `run` (run.rng, run.uniform(), "
            "run.normal()), not from np.random or random, and keep no state between runs or in the objective"
        )
