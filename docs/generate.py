"""Rewrite what is derived from the code and from results/reference. Run it with `make docs`."""

import json
import re
from pathlib import Path
from typing import get_args

import pandas as pd

from wsnlab.algorithms.algorithm import Evidence
from wsnlab.algorithms.registry import algorithms
from wsnlab.core.settings import plain
from wsnlab.render.report import OUTCOMES, VERDICTS
from wsnlab.render.text import markdown
from wsnlab.runs import store
from wsnlab.studies.library import built_in_studies
from wsnlab.studies.schema import Config, StudyFile, json_schema
from wsnlab.studies.study import Study, load_study

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "results" / "reference"
GENERATED = "<!-- Made by `make docs`; do not edit. -->"


def table(headings: list[str], rows: list[list[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [headings, ["---"] * len(headings), *rows])


def evidence() -> str:
    methods, rows = [each for each in algorithms().values() if not each.variant_of], []
    for kind in get_args(Evidence):
        links = [f"[{each.id}](#{each.id})" for each in methods if each.checked_against == kind]
        rows.append([kind, len(links), ", ".join(links)])
    return table(["checked against", "count", "algorithms"], rows)


def catalogue() -> str:
    parts = [
        f"# Algorithms\n\n{GENERATED}\n\n`wsnlab list ID` prints the same entries. The grade, which is model-labelled, "
        "says what an implementation was written from:\n\n"
        "- **source**: the authors' own code, or the equations of their paper;\n"
        "- **secondary**: a third party's copy or account;\n"
        "- **reconstructed**: an abstract or less. This is a **stand-in**, marked * wherever it is shown. It gets no "
        "verdict, and its results say nothing about the original method.\n\n"
        "A population of 0 leaves the size to the method's own rule.",
        "Each entry also says what `make test` checks it against. Variants are checked against equations only. "
        "[The comparisons of whole runs](../tests/fidelity/README.md) have the method, and what it can tell apart.",
        evidence(),
    ]
    for each in (each for each in algorithms().values() if not each.variant_of):
        defaults = ", ".join(f"`{name}: {str(plain(value)).lower()}`" for name, value in each.resolve({}).items())
        variants = [
            f"`{other.id}` ({markdown(other.name)})" for other in algorithms().values() if other.variant_of == each.id
        ]
        lines = [
            f"## {each.id}",
            "",
            f"{each.label}: {each.name}. {markdown(each.citation)}. Grade: **{each.grade}**.",
            "",
        ]
        lines += [f"- Checked against: {markdown(each.evidence)}."]
        lines += [f"- Parameters: {defaults}."] + [f"- Variants: {', '.join(variants)}."] * bool(variants)
        lines += ["- This reading was chosen by looking at the published numbers."] * each.fitted
        parts.append(
            "\n".join(lines + [f"- {markdown(choice).replace(chr(92) + '`', '`')}" for choice in each.choices])
        )
    return "\n\n".join(parts) + "\n"


def counts(verdicts: pd.DataFrame) -> list[str]:
    return [f"{(verdicts.verdict == name).sum():,}" for name in VERDICTS]


def paper_page(study: Study) -> str:
    verdicts, claims = (store.read(REFERENCE / study.name / f"{name}.parquet") for name in ("verdicts", "claims"))
    parts = [f"# {study.title}", GENERATED, study.file.citation]
    parts += [f"`snakemake --config studies={study.name} scale=paper` makes all its tables and figures.", "## Findings"]
    parts += [study.file.caveat] * bool(study.file.caveat)
    for claim in claims.itertuples():
        evidence = "\n".join(f"- {markdown(line)}" for line in claim.evidence.splitlines())
        parts.append(f"**{claim.claim}, {claim.outcome}.** {markdown(claim.text)}\n\n{evidence}")
    means = verdicts[verdicts.our_statistic == "mean"]
    rows = []
    for name in dict.fromkeys(cell.algorithm for cell in study.cells):
        own, algorithm = means[(means.algorithm == name) & ~means.derived], study.cast.entrants[name].algorithm
        ratio = f"{own.error_ratio.median():.2g}" if len(own) and own.error_ratio.notna().any() else ""
        rows += [[f"`{name}`", algorithm.grade, *counts(own), ratio]] * bool(len(own))
    if rows:
        heading = (
            "## Printed means\n\nThe [verdicts](../verdicts.md) on each algorithm's means, with the median ratio of "
        )
        heading += "our error to the printed one. The [catalogue](../algorithms.md) explains the grades."
        parts += [heading, table(["algorithm", "grade", *VERDICTS, "error ratio"], rows)]
    parts += ["## Readings", "\n".join(f"- {markdown(note)}" for note in study.file.notes)]
    inferred: dict[tuple[str, str], list[str]] = {}
    for name, experiment in study.experiments.items():
        for setting in experiment.inferred.items():
            inferred.setdefault(setting, []).append(f"`{name}`")
    if inferred:
        rows = [[setting, ", ".join(names), markdown(why)] for (setting, why), names in inferred.items()]
        parts += ["## Inferred settings", table(["setting", "experiments", "reason"], rows)]
    return "\n\n".join(parts) + "\n"


def findings(studies: list[Study]) -> str:
    """For the README: the verdict counts, and a table of claims for each study."""
    rows, tables = [], []
    for study in studies:
        verdicts, claims = (store.read(REFERENCE / study.name / f"{name}.parquet") for name in ("verdicts", "claims"))
        link = f"[{study.title.partition(':')[0]}](docs/papers/{study.name}.md)"
        outcomes = [(claims.outcome == name).sum() for name in OUTCOMES]
        rows += [[link, *counts(verdicts), "{} / {} / {}".format(*outcomes)]] * bool(len(verdicts))
        lines = [[markdown(claim.text), claim.outcome] for claim in claims.itertuples()]
        tables += [f"### {link}", *[study.file.caveat] * bool(study.file.caveat), table(["claim", "outcome"], lines)]
    headings = [
        "paper",
        *(name.replace("none", "no verdict") for name in VERDICTS),
        "claims: hold / do not / unchecked",
    ]
    return "\n\n".join([table(headings, rows), *tables])


def pages() -> dict[Path, str]:
    files = {ROOT / "docs" / "algorithms.md": catalogue()}
    studies = [load_study(path, "paper") for path in built_in_studies().values()]
    studies.sort(key=lambda study: study.published is None)
    files |= {ROOT / "docs" / "papers" / f"{study.name}.md": paper_page(study) for study in studies}
    before, _, after = re.split(r"(?s)(<!-- findings -->.*<!-- /findings -->)", (ROOT / "README.md").read_text("utf-8"))
    files[ROOT / "README.md"] = f"{before}<!-- findings -->\n\n{findings(studies)}\n\n<!-- /findings -->{after}"
    return files


if __name__ == "__main__":
    for name, model in (("study", StudyFile), ("config", Config)):
        schema = json.dumps(json_schema(model), indent=1, ensure_ascii=False) + "\n"
        (ROOT / "workflow" / "schemas" / f"{name}.schema.json").write_text(schema, "utf-8")
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
