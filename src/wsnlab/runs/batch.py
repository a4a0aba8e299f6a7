"""Carry out one batch of runs."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa

from wsnlab.algorithms.packages.ids import is_packaged
from wsnlab.core.errors import InputError
from wsnlab.core.files import relative_path
from wsnlab.core.snapshot import BUILT_IN
from wsnlab.runs import store
from wsnlab.runs.neighbours import delete_refuted, neighbours_of
from wsnlab.runs.runner import Row, runner, same_run
from wsnlab.runs.watch import files_read
from wsnlab.studies.codes import changed_parts
from wsnlab.studies.own_modules import OwnModules
from wsnlab.studies.sources import alone, describe, is_own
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


def run_batch(path: Path, algorithm: str, orders: list[dict[str, Any]], forced: bool = False) -> None:
    """Runs that a neighbouring batch has are copied from it, unless this one is `forced`."""
    tasks = [Task.from_json(order["task"]) for order in orders]
    several = sum(len(seeds) for order in orders for _, seeds in order["seeds"]) > 1
    neighbours = neighbours_of(path, tasks) if several or forced else []
    earlier = {} if forced else {run: row for each in neighbours for run, row in each.runs.items()}
    untracked = {file for each in neighbours for file in each.untracked if not forced}
    parts, made, start = [], 0, time.monotonic()
    for number, (order, task) in enumerate(zip(orders, tasks, strict=True), 1):
        wanted = {seed: traces for traces, seeds in order["seeds"] for seed in seeds}
        rows = {seed: earlier[task.key, seed] for seed in wanted if (task.key, seed) in earlier}
        rows = {seed: row for seed, row in rows.items() if _has_traces(row, wanted[seed])}
        if missing := {seed: traces for seed, traces in wanted.items() if seed not in rows}:
            print(f"{number}/{len(orders)} {order['problem']}, after {time.monotonic() - start:.1f} s", flush=True)
            with _as_planned(task, untracked) as modules:
                rows |= _make(task, modules, missing, f"{algorithm} on {order['problem']}", repeat=not made)
        made += len(missing)
        parts.append(pa.Table.from_pylist([rows[seed] for seed in wanted], SCHEMA))
    table = pa.concat_tables(parts)
    if forced:
        delete_refuted(neighbours, table)
    store.write(path, table, "batch", tasks={task.key: task.to_json() for task in tasks}, untracked=sorted(untracked))
    print(f"{made} runs made, {len(table) - made} taken from earlier batches")


def _make(task: Task, modules: OwnModules, wanted: dict[int, list[str]], name: str, repeat: bool) -> dict[int, Row]:
    rows, run = {}, None
    for seed, traces in wanted.items():
        try:
            run = run or runner(task, modules)
            rows[seed] = run(seed, traces)
            if repeat and len(rows) == 1 and (is_own(task.method.use) or is_packaged(task.method.use)):
                _check_repeats(rows[seed], run(seed, []))
        except (Exception, SystemExit) as error:
            raise InputError(f"{name}, seed {seed}: {describe(error)}") from None
    return rows


@contextmanager
def _as_planned(task: Task, untracked: set[str]) -> Iterator[OwnModules]:
    """Refuse code or data that is not what `task` names. Add to `untracked` what else the user's code reads."""
    if not any(map(is_own, task.uses)):
        _refuse(list(changed_parts(task)))
        yield OwnModules()
        return
    loaded = set(sys.modules)
    with files_read() as read:
        modules = alone(*task.uses)
        _refuse(list(changed_parts(task)))
        yield modules
    # Its own code is read once, but it may read data, or import more of wsnlab, at any time.
    imported = {getattr(sys.modules[name], "__file__", None) for name in sys.modules.keys() - loaded}
    late = [path for path in BUILT_IN.edited() if str(path) in imported] if imported else []
    _refuse([relative_path(path) for path in modules.files.touched() + late])
    tracked = [*modules.files.contents, *(Path(path).resolve() for path in task.method.data + task.instance.data)]
    untracked |= {relative_path(path) for path in read if not any(map(path.is_relative_to, tracked))}


def _refuse(changed: list[str]) -> None:
    if changed:
        raise InputError(
            f"{' and '.join(changed)} changed after the workflow had planned this job, so nothing was stored. "
            "Give the same command again."
        )


def _has_traces(row: Row, traces: list[str]) -> bool:
    return set(traces) <= {*dict(row["traces"]), *([IMPROVEMENTS] if row["improved_values"] else [])}


def _check_repeats(first: Row, second: Row) -> None:
    if not same_run(first, second):
        raise InputError(
            "the same seed gave two different runs. Draw every random number from `run` (run.rng, run.uniform(), "
            "run.normal()), not from np.random or random, and keep no state between runs or in the objective"
        )
