"""The batch files beside one that have some of its tasks, as they do when it gained a seed or a problem."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from wsnlab.core.errors import InputError
from wsnlab.runs import store
from wsnlab.runs.runner import Row, same_run
from wsnlab.studies.work import Task


@dataclass(frozen=True)
class Neighbour:
    path: Path
    runs: dict[tuple[str, int], Row]
    untracked: list[str]


def neighbours_of(path: Path, tasks: list[Task]) -> list[Neighbour]:
    keys, found = {task.key for task in tasks}, []
    for other in path.parent.glob("*.parquet"):
        with suppress(InputError, FileNotFoundError), store.reader(other, "batch") as (parquet, header):
            if other != path and keys & header["tasks"].keys():
                runs = {(row["task"], row["seed"]): row for row in parquet.read().to_pylist()}
                found.append(Neighbour(other, runs, header.get("untracked", [])))
    return found


def delete_refuted(neighbours: list[Neighbour], table: pa.Table) -> None:
    """A later batch would copy the old runs from them."""
    for row in table.to_pylist():
        for each in neighbours:
            if not same_run(each.runs.get((row["task"], row["seed"]), row), row):
                each.path.unlink(missing_ok=True)
