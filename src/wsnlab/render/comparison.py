"""The usual analyses, tables and figures for results that other programs made."""

from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.algorithms.registry import algorithms
from wsnlab.analysis.imported import EXPERIMENT, analyse_imported
from wsnlab.inputs.table import header_key
from wsnlab.problems.registry import problem_kinds
from wsnlab.render.figure import write_figure
from wsnlab.render.table import write_table
from wsnlab.render.view import View
from wsnlab.runs import store
from wsnlab.studies.outputs import comparison_outputs, is_table
from wsnlab.studies.schema import Output

MOST_PANELS = 120  # in a figure of box plots


def write_comparison(
    *,
    runs: pd.DataFrame | None,
    summaries: pd.DataFrame | None,
    out: Path,
    maximise: bool = False,
    alpha: float = 0.05,
    reference: str | None = None,
    notes: list[str] | None = None,
) -> list[str]:
    """Write everything under `out`, and give what the user should be told."""
    tables, reference = analyse_imported(runs, summaries, maximise, alpha, reference)
    summary, tested = tables["stats/summary"], "stats/wilcoxon" in tables
    for name, table in tables.items():
        store.write(out / f"{name}.parquet", table, Path(name).name, alpha=alpha, notes=notes or [])

    names = list(summary.algorithm.unique())
    cases = summary.drop_duplicates(["problem", "dimension"])
    outputs = comparison_outputs(len(names), len(cases), tested)
    if "summary" in outputs and summary.quantity.eq("error").all():
        outputs["summary"]["caption"] = "Final errors"
    said = [] if tested else ["Without single runs there are no rank-sum tests or box plots: only ranks of the means."]
    if len(cases) > MOST_PANELS and "boxes" in outputs:
        del outputs["boxes"]
        said.append(f"There are no box plots, since they would have more than {MOST_PANELS} panels.")
    spellings = pd.Series(names).groupby([header_key(name) for name in names]).agg(list)
    for alike in (each for each in spellings if len(each) > 1):
        said.append(
            f"{' and '.join(map(repr, alike))} count as different algorithms. If they are one, spell it one way."
        )
    _remove_earlier(out, outputs, tested)
    slots = {name: slot for slot, name in enumerate(dict.fromkeys([reference, *names]))}
    labels = {
        "algorithms": {
            name: {"label": name, "slot": slots[name], "marks": _marks(name, tables["runs"])} for name in names
        },
        "problems": _problems(list(summary.problem.unique())),
        "experiments": {EXPERIMENT: {"title": "", "reference": reference}},
    }
    for name, fields in outputs.items():
        view = View(name, Output(**fields), "imported", "", **labels, load=tables.__getitem__)
        if is_table(view.output):
            write_table(view, out / "tables" / name)
        else:
            write_figure(view, out / "figures" / name)
    if tested and len(names) > 1:
        said.append(f"Tables and figures show the tests of {reference}; stats/wilcoxon.parquet has every pair.")
    return said


def _marks(name: str, runs: pd.DataFrame) -> list[str]:
    """Only the workflow's own runs have a task, so another program's algorithm of the same name gets no mark."""
    ours = name in algorithms() and "task" in runs and runs.task[runs.algorithm == name].notna().all()
    return [mark for mark in ("stand_in", "fitted") if ours and getattr(algorithms()[name], mark)]


def _problems(names: list[str]) -> dict[str, dict[str, Any]]:
    """Our short labels, such as F5, unless two suites would then share one."""
    short = [problem_kinds()[name].label if name in problem_kinds() else name for name in names]
    labels = short if len(set(short)) == len(names) else names
    return {name: {"label": label, "scalable": True} for name, label in zip(names, labels, strict=True)}


def _remove_earlier(out: Path, outputs: dict[str, Any], tested: bool) -> None:
    """An earlier comparison in this folder may have written files that this one will not replace."""
    for name in comparison_outputs(2, 2).keys() - outputs.keys():
        for file in (
            f"tables/{name}.csv",
            f"tables/{name}.md",
            f"tables/{name}.tex",
            f"figures/{name}.pdf",
            f"figures/{name}.png",
        ):
            (out / file).unlink(missing_ok=True)
    if not tested:
        (out / "stats" / "wilcoxon.parquet").unlink(missing_ok=True)
