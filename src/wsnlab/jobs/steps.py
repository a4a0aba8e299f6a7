"""One function for each rule. Each imports what it needs itself, since imports are most of a short job's time."""

import importlib
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from wsnlab.jobs import CONFIG_VARIABLE

Spec = dict[str, Any]


def carry_out(spec: Spec) -> None:
    root = Path(json.loads(os.environ[CONFIG_VARIABLE])["results"]) / spec["scale"]
    globals()[spec["step"]](root / spec["study"], spec)


def _planner(spec: Spec) -> Any:
    return _workflow(os.environ[CONFIG_VARIABLE]).at(spec["scale"])


@cache
def _workflow(config: str) -> Any:
    # By name, so that the fingerprint of a step does not take in the whole planner.
    return importlib.import_module("wsnlab.jobs.planner").Workflow(json.loads(config))


def run(folder: Path, spec: Spec) -> None:
    from wsnlab.runs.batch import run_batch

    run_batch(folder / spec["path"], spec["algorithm"], spec["orders"])


def gather(folder: Path, spec: Spec) -> None:
    from wsnlab.runs.gather import gather

    planner = _planner(spec)
    gather(planner.study(spec["study"]), planner.plan, folder.parent)


def analyse(folder: Path, spec: Spec) -> None:
    from wsnlab.analysis.catalogue import ANALYSES, IN_PIECES
    from wsnlab.analysis.design import Design
    from wsnlab.runs import store

    name, paths = spec["analysis"], [folder / file for file in spec["reads"]]
    tables = {path.stem: store.read_pieces(path) if path.stem == IN_PIECES else store.read(path) for path in paths}
    analysis = getattr(importlib.import_module(f"wsnlab.analysis.{ANALYSES[name].module}"), name)
    result = analysis(**tables, design=Design.from_json(spec["design"]))
    store.write(folder / "stats" / f"{name}.parquet", result, name, scale=spec["scale"], design=spec["design"])


def table(folder: Path, spec: Spec) -> None:
    from wsnlab.render.table import write_table
    from wsnlab.render.view import stored_view

    write_table(stored_view(spec["view"], folder), folder / "tables" / spec["view"]["name"])


def figure(folder: Path, spec: Spec) -> None:
    from wsnlab.render.figure import write_figure
    from wsnlab.render.view import stored_view

    write_figure(stored_view(spec["view"], folder), folder / "figures" / spec["view"]["name"])


def judge(folder: Path, spec: Spec) -> None:
    from wsnlab.analysis.claims import claims
    from wsnlab.analysis.published import read_published
    from wsnlab.analysis.verdicts import Coverage, verdicts
    from wsnlab.runs import store

    study, coverage = _planner(spec).study(spec["study"]), Coverage(**spec["coverage"])
    measures, summary = (store.read(folder / "stats" / f"{name}.parquet") for name in ("measures", "summary"))
    printed = read_published(study.published)
    judged = verdicts(printed, measures, summary, study.file.published, coverage, spec["design"]["alpha"])
    for name, result in (("verdicts", judged), ("claims", claims(study.file.claims, measures, judged, coverage))):
        store.write(folder / f"{name}.parquet", result, name, scale=spec["scale"], alpha=spec["design"]["alpha"])


def page(folder: Path, spec: Spec) -> None:
    from wsnlab.render.report import write_study_page

    write_study_page(_planner(spec).study(spec["study"]), folder)


def overview(folder: Path, spec: Spec) -> None:
    from wsnlab.render.report import write_overview

    write_overview(list(_planner(spec).studies.values()), folder)


def reference(folder: Path, spec: Spec) -> None:
    from wsnlab.runs.reference import write_reference

    write_reference(folder, folder.parents[1] / "reference" / spec["study"])


def prune(folder: Path, spec: Spec) -> None:
    current = {folder / path for path in _planner(spec).plan.batches}
    stale = [path for path in folder.glob("runs/*/*/*/seed-*.parquet") if path not in current]
    for path in (*stale, *folder.rglob(".*.part")):
        path.unlink()
    print(f"Deleted {len(stale)} batch files that the configured studies no longer ask for.")
