"""Rerun a sample of stored runs, and compare the bits."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from wsnlab.core.errors import InputError
from wsnlab.runs import store
from wsnlab.runs.gather import unpack_task
from wsnlab.runs.runner import runner
from wsnlab.studies.codes import DIGESTS, changed_parts
from wsnlab.studies.sources import describe
from wsnlab.studies.work import Task

COMPARED = ("value", "evaluations", "iterations")
OTHER_DIGESTS = "wsnlab's way of digesting code, so the code may have too"


@dataclass(frozen=True)
class Rerun:
    run: str
    differences: list[str]  # empty if the bits agree
    changes: list[str]  # what is not as it was when the run was stored


def verify(folder: Path, sample: int, seed: int | None = None) -> Iterator[Rerun]:
    """Draw `sample` runs from each runs.parquet under `folder`, spread evenly over its algorithms."""
    if not folder.exists():
        raise InputError(f"{folder}: no such folder")
    paths = [folder] if folder.is_file() else sorted(folder.rglob("runs.parquet"))
    headers = {path: store.read_header(path, "runs") for path in paths}
    if not any("tasks" in header for header in headers.values()):
        raise InputError(f"{folder} holds no runs.parquet made by the workflow, so there is nothing to rerun")
    for path, header in headers.items():
        if "tasks" in header:
            runs = store.read(path, "runs").sample(frac=1, random_state=np.random.default_rng(seed))
            turn = runs.groupby("algorithm").cumcount()
            for row in runs.loc[turn.sort_values(kind="stable").index[:sample]].to_dict("records"):
                name = f"{path.parent.name}: {row['algorithm']} on {row['problem']} (D = {row['dimension']})"
                yield Rerun(f"{name}, seed {row['seed']}", *_rerun(row, header))


def _rerun(row: dict[str, Any], header: dict[str, Any]) -> tuple[list[str], list[str]]:
    task = Task.from_json(unpack_task(header, row["task"]))
    try:
        fresh, changes = runner(task)(row["seed"], []), _changes(task, header)
    except Exception as error:
        return [f"it cannot be rerun: {describe(error)}"], []
    differences = [f"{key} was {row[key]!r} and is {fresh[key]!r}" for key in COMPARED if row[key] != fresh[key]]
    return differences, changes


def _changes(task: Task, header: dict[str, Any]) -> list[str]:
    comparable = header.get("digests") == DIGESTS
    changes = list(changed_parts(task)) if comparable else [OTHER_DIGESTS]
    for name, now in store.environment().items():
        if now not in (then := {str(each.get(name)) for each in header["run_on"]}):
            changes.append(f"{name} ({', '.join(sorted(then))} then, {now} now)")
    return changes
