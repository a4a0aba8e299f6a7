"""What the workers' parents have ready, so that no job has to import or load it again.

There are three parents, for "runs" of built-in code, runs of a user's "own" code, and the "analyses" and drawing. A
user's code may alter a built-in algorithm, so its parent loads none.
"""

import io
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from wsnlab.algorithms.registry import algorithms
from wsnlab.core.cache import load_compiler
from wsnlab.core.discovery import modules
from wsnlab.core.driver import Budget, drive
from wsnlab.core.errors import InputError
from wsnlab.core.snapshot import BUILT_IN
from wsnlab.jobs.workers import Rehearsals
from wsnlab.problems.registry import problem_kinds
from wsnlab.runs import store
from wsnlab.runs.batch import SCHEMA
from wsnlab.runs.runner import runner
from wsnlab.studies.codes import changed_parts, engine_code
from wsnlab.studies.sources import is_own
from wsnlab.studies.work import Task


def for_planning() -> None:
    """What the planner needs too, and so is done once before the parents are forked."""
    algorithms(), problem_kinds(), engine_code()
    list(modules("wsnlab.runs"))


def for_runs() -> None:
    load_compiler()
    store.environment()


def for_analyses() -> None:
    """After this no job imports any more of wsnlab, so all of them run the code that was planned."""
    import matplotlib.backends.backend_pdf  # noqa: F401
    import scikit_posthocs  # noqa: F401

    for package in ("wsnlab.analysis", "wsnlab.render"):
        list(modules(package))
    if edited := BUILT_IN.edited():
        raise InputError(f"{edited[0]} changed as the workflow started. Give the same command again.")
    store.environment()


def parent_for(uses: Iterable[str]) -> str:
    """For a job that runs these algorithms and problems."""
    return "own" if any(map(is_own, uses := list(uses))) else "runs" if uses else "analyses"


def needs(step: str, arguments: dict[str, Any]) -> tuple[str, Rehearsals]:
    """The parent for this job, and calls that load its machine code, data or fonts."""
    tasks = [order["task"] for order in arguments.get("orders", [])]
    parent, found = parent_for(task[part]["use"] for task in tasks for part in ("method", "instance")), Rehearsals()
    if parent == "runs":
        for task in tasks:
            found |= {repr(task[part]): partial(_one_evaluation, task) for part in ("method", "instance")}
    elif parent == "own":
        found["engine"] = _engine
    elif step == "figure":
        found["fonts"] = _fonts
    return parent, found


def _fonts() -> None:
    from matplotlib.figure import Figure

    from wsnlab.render.style import figure_style

    with figure_style():
        (figure := Figure((1, 1))).add_subplot().plot([0, 1], marker="o")
        for form in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=form)


def _engine() -> None:
    def search(run: Any) -> None:
        run.next_iteration(), run.uniform(), run.normal(), run.evaluate(run.lower)

    drive(search, lambda x: 0.0, np.zeros(2), np.ones(2), Budget(evaluations=1), 1)


def _one_evaluation(described: dict[str, Any]) -> None:
    task = Task.from_json(described | {"budget": {"evaluations": 1}})
    list(changed_parts(task))
    pq.write_table(pa.Table.from_pylist([runner(task)(1, [])], SCHEMA), io.BytesIO(), compression="zstd")
