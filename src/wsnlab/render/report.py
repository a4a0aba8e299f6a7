"""The static HTML report: an overview, and a page for each study."""

from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from wsnlab.analysis.fairness import stored_cautions
from wsnlab.analysis.selecting import KEYS
from wsnlab.core.files import write_text
from wsnlab.core.snapshot import BUILT_IN, TEMPLATES
from wsnlab.render.table import build_table
from wsnlab.render.view import MARKS, stored_view
from wsnlab.runs import store
from wsnlab.studies.outputs import is_table
from wsnlab.studies.presentation import view_data
from wsnlab.studies.scales import NOTICES
from wsnlab.studies.study import Study

# Each verdict has a sign as well as a colour.
VERDICTS = {"consistent": "=", "close": "≈", "better": "▲", "worse": "▼", "none": "·"}
OUTCOMES = {"holds": "consistent", "does not hold": "worse", "cannot be checked": "none"}


def _write(path: Path, template: str, scale: str, **context: Any) -> None:
    loader = jinja2.FunctionLoader(lambda name: BUILT_IN.read(TEMPLATES / name).decode())
    templates = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    templates.filters["count"] = "{:,.0f}".format
    common = {"scale": scale, "notice": NOTICES[scale], "signs": VERDICTS, "shades": OUTCOMES}
    write_text(path, templates.get_template(template).render(**common, **context))


def findings(folder: Path) -> dict[str, Any]:
    """A study's claims, and how many of its printed values got each verdict."""
    verdicts, claims = store.read(folder / "verdicts.parquet"), store.read(folder / "claims.parquet")
    return {
        "cautions": stored_cautions(folder),
        "claims": claims.to_dict("records"),
        "outcomes": {name: int((claims.outcome == name).sum()) for name in OUTCOMES},
        "counts": {name: int((verdicts.verdict == name).sum()) for name in VERDICTS},
        "reasons": verdicts.reason[verdicts.verdict == "none"].value_counts().to_dict(),
    }


def write_overview(studies: list[Study], root: Path) -> None:
    entries = [{"study": study, **findings(root / study.name)} for study in studies]
    _write(root / "index.html", "overview.html", studies[0].scale, entries=entries)


def write_study_page(study: Study, folder: Path) -> None:
    verdicts = store.read(folder / "verdicts.parquet")
    direct = verdicts[~verdicts.derived.astype(bool)]
    rows = [row | {"printed": _printed(row)} for row in direct.to_dict("records")]
    printed = {tuple(row[f"our_{key}"] for key in KEYS): row for row in rows}
    tables, figures = [], []
    for name, output in study.outputs.items():
        view = stored_view(view_data(study, name), folder)
        if is_table(output):
            tables.append((name, output.caption, build_table(view)))
        else:
            figures.append((name, output.caption))
    shown = {cell.key for _, _, table in tables for _, cells in table.rows for cell in cells}
    others = [
        row | {"printed": _printed(row)}
        for row in verdicts[verdicts.ours.notna()].to_dict("records")
        if row["derived"] or tuple(row[f"our_{key}"] for key in KEYS) not in shown
    ]
    runs = store.read(folder / "runs.parquet").drop_duplicates(["task", "seed"])
    used = dict.fromkeys(cell.algorithm for cell in study.cells)
    _write(
        folder / "index.html",
        "study.html",
        study.scale,
        study=study,
        **findings(folder),
        maps=_verdict_maps(study, rows),
        printed=printed,
        others=others,
        tables=tables,
        figures=figures,
        left_out=[name for name in study.all_outputs if name not in study.outputs],
        entrants={name: study.cast.entrants[name] for name in used},
        codes={name: study.cast.entrants[name].code for name in used},
        marks=MARKS,
        totals={"runs": len(runs), "evaluations": runs.evaluations.sum(), "minutes": runs.seconds.sum() / 60},
        environments=store.read_header(folder / "runs.parquet")["run_on"],
    )


def _printed(row: dict[str, Any]) -> str:
    """The printed value with its own number of digits, written as ours are."""
    value, digits = row["value"], max(1, row["digits"])
    plain = row["our_statistic"] not in ("mean", "std", "best", "worst", "median") or "coverage" in row["problem"]
    if value == 0 or (plain and abs(value) >= 1e-3):
        return f"{value:,.0f}" if value % 1 == 0 else f"{value:.{digits}g}"
    return f"{value:.{digits - 1}e}"


def _verdict_maps(study: Study, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """For each experiment and dimension, the verdict on each algorithm's mean on each problem."""
    ran = {(cell.experiment, cell.problem, cell.dimension) for cell in study.cells}
    maps: dict[tuple[str, Any], dict[str, Any]] = {}
    for row in rows:
        experiment, problem, dimension = row["our_experiment"], row["our_problem"], row["our_dimension"]
        if (
            row["our_statistic"] in ("mean", "location_error")
            and not pd.isna(row["ours"])
            and (experiment, problem, dimension) in ran
        ):
            subject, entrant = study.cast.subjects[problem], study.cast.entrants[row["our_algorithm"]]
            title = study.experiments[experiment].title or experiment
            title += f", D = {dimension}" if subject.scalable else ""
            chart = maps.setdefault((title, row["our_statistic"]), {"title": title, "problems": {}, "algorithms": {}})
            chart["problems"][problem] = subject.label
            label = entrant.label + "".join(
                MARKS[mark][0] for mark in ("stand_in", "fitted") if getattr(entrant.algorithm, mark)
            )
            chart["algorithms"].setdefault(label, {})[problem] = row
    # A map with no verdict in it would say nothing, unless there is no other.
    judged = [
        chart
        for chart in maps.values()
        if any(row["verdict"] != "none" for line in chart["algorithms"].values() for row in line.values())
    ]
    return judged or list(maps.values())[:1]
