"""One function for each rule. Each imports what it needs itself, so that Snakemake's own process need not."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wsnlab.core.errors import InputError
from wsnlab.jobs.by_hand import carry_out as carry_out

if TYPE_CHECKING:
    from wsnlab.studies.batches import Plan
    from wsnlab.studies.study import Study


def optimise(path: Path, algorithm: str, orders: list[dict[str, Any]], forced: bool = False) -> None:
    from wsnlab.runs.batch import run_batch

    run_batch(path, algorithm, orders, forced)


def gather(folder: Path, study: "Study", plan: "Plan") -> None:
    from wsnlab.analysis.fairness import fairness
    from wsnlab.runs import store
    from wsnlab.runs.gather import gather

    known = gather(study, plan, folder.parent)
    cells = fairness(store.read(folder / "runs.parquet"), known)
    store.write(folder / "fairness.parquet", cells, "fairness", scale=study.scale, labels=study.labels)


def analyse(folder: Path, name: str, inputs: list[str], design: dict[str, Any]) -> None:
    from wsnlab.analysis.catalogue import ANALYSES, IN_PIECES
    from wsnlab.analysis.design import Design
    from wsnlab.runs import store

    paths = map(Path, inputs)
    tables = {path.stem: store.read_pieces(path) if path.stem == IN_PIECES else store.read(path) for path in paths}
    analysis = getattr(importlib.import_module(f"wsnlab.analysis.{ANALYSES[name].module}"), name)
    result = analysis(**tables, design=Design.from_json(design))
    store.write(folder / "stats" / f"{name}.parquet", result, name, scale=folder.parent.name, design=design)


def table(folder: Path, view: dict[str, Any]) -> None:
    from wsnlab.render.table import write_table
    from wsnlab.render.view import stored_view

    write_table(stored_view(view, folder), folder / "tables" / view["name"])


def figure(folder: Path, view: dict[str, Any]) -> None:
    from wsnlab.render.figure import write_figure
    from wsnlab.render.view import stored_view

    write_figure(stored_view(view, folder), folder / "figures" / view["name"])


def judge(folder: Path, study: "Study", settings: dict[str, Any]) -> None:
    from wsnlab.analysis.claims import claims
    from wsnlab.analysis.published import read_published
    from wsnlab.analysis.verdicts import Coverage, verdicts
    from wsnlab.runs import store

    coverage, alpha = Coverage(**settings["coverage"]), settings["alpha"]
    measures, summary = (store.read(folder / "stats" / f"{name}.parquet") for name in ("measures", "summary"))
    printed = read_published(study.published)
    if study.printed_digest() != settings["printed"]:
        raise InputError(f"{study.published} changed after this job was planned. Give the same command again.")
    judged = verdicts(printed, measures, summary, study.file.published, coverage, alpha)
    for name, result in (("verdicts", judged), ("claims", claims(study.file.claims, measures, judged, coverage))):
        store.write(folder / f"{name}.parquet", result, name, scale=study.scale, alpha=alpha)


def page(folder: Path, study: "Study") -> None:
    from wsnlab.render.report import write_study_page

    write_study_page(study, folder)


def overview(root: Path, studies: "dict[str, Study]") -> None:
    from wsnlab.render.report import write_overview

    write_overview(list(studies.values()), root)


def reference(folder: Path) -> None:
    from wsnlab.runs.reference import write_reference

    write_reference(folder, folder.parents[1] / "reference" / folder.name)


def prune(root: Path, plan: "Plan") -> None:
    current = {root / path for path in plan.batches}
    stale = [path for path in root.glob("runs/*/*/*/seed-*.parquet") if path not in current]
    for path in (*stale, *root.rglob(".*.part")):
        path.unlink()
    print(f"Deleted {len(stale)} batch files that the configured studies no longer ask for.")
