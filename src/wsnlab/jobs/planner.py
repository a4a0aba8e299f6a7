"""What the Snakefile asks: which files to build, from which others, and with which settings.

A job's `spec` holds its own settings and the fingerprint of its own code, and nothing else. Snakemake
reruns the job when that text changes.
"""

import json
import os
import sys
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from wsnlab.analysis.catalogue import ANALYSES
from wsnlab.core.errors import InputError, unknown
from wsnlab.core.fingerprint import digest, fingerprint_of
from wsnlab.jobs import CONFIG_VARIABLE
from wsnlab.studies.batches import Batch, Plan
from wsnlab.studies.estimate import JOB_START_SECONDS, duration
from wsnlab.studies.library import find_studies
from wsnlab.studies.outputs import is_table
from wsnlab.studies.presentation import view_data
from wsnlab.studies.reading import blame, validate
from wsnlab.studies.schema import Config
from wsnlab.studies.study import Study, load_study
from wsnlab.studies.vocabulary import FIGURE_KINDS, IMPROVEMENTS, TABLE_KINDS

TABLE_FORMS, FIGURE_FORMS = ("csv", "tex", "md"), ("pdf", "png")
_ROLES = {"reference", "beside", "baseline", "effects", "target", "shifted"}
_TEMPLATES = Path(__file__).parents[1] / "render" / "templates"


class Planner:
    """The whole workflow at one scale."""

    def __init__(self, config: Config, scale: str) -> None:
        self.config, self.scale = config, scale
        with blame("config: studies"):
            paths = find_studies(config.studies)
        # Papers come first, so that their batches are the same whether or not another study shares their runs.
        studies = sorted((load_study(path, scale) for path in paths), key=lambda study: study.published is None)
        self.studies = {study.name: study for study in studies}
        self.root = Path(config.results).expanduser() / scale

    @cached_property
    def plan(self) -> Plan:
        return Plan(list(self.studies.values()), self.config.grain)

    def study(self, name: str) -> Study:
        if name not in self.studies:
            raise unknown("study among those configured:", name, self.studies)
        return self.studies[name]

    def forecast(self, cores: int) -> str:
        batches = list(self.plan.batches.values())
        left = [batch for batch in batches if not (self.root / batch.path).exists()]
        total = f"{sum(each.runs for each in batches):,} runs, about {sum(each.evaluations for each in batches):,.0f}"
        text = f"{', '.join(self.studies)} at {self.scale} scale: {total} evaluations."
        if not left:
            return f"{text} All the runs are done."
        seconds = sum(batch.seconds + JOB_START_SECONDS for batch in left)
        return (
            f"{text}\nStill to do: {sum(each.runs for each in left):,} runs in {len(left):,} jobs, roughly "
            f"{duration(seconds / cores)} on {cores} core{'s' * (cores > 1)}, plus figures and first-time compiling."
        )

    def batch(self, algorithm: str, function: str, dimension: str, seed: str, key: str) -> Batch:
        path = f"runs/{algorithm}/{function}/d{dimension}/seed-{seed}.{key}.parquet"
        if path not in self.plan.batches:
            raise InputError(f"no configured study asks for {self.root / path}")
        return self.plan.batches[path]

    def run_spec(self, batch: Batch) -> str:
        """It needs no fingerprint, since the name of the batch's file is one."""
        return json.dumps({"step": "run", "scale": self.scale, "study": "", "path": batch.path, **batch.to_json()})

    def tables(self, study: str, *names: str) -> list[str]:
        return [str(self.root / study / f"{name}.parquet") for name in names]

    def batch_files(self, study: str) -> list[str]:
        files = dict.fromkeys(file for cell in self.study(study).cells for file in self.plan.files(cell))
        return [str(self.root / file) for file in files]

    def gather_spec(self, study: str) -> str:
        cells = self.study(study).cells
        asked = [
            (each.experiment, each.algorithm, each.problem, each.task.key, each.seeds, each.traces) for each in cells
        ]
        return self.spec("gather", study, cells=digest(asked))

    def analysis_inputs(self, study: str, analysis: str) -> list[str]:
        traces = {trace for cell in self.study(study).cells for trace in cell.traces}
        empty = {"stats/diversity": not traces - {IMPROVEMENTS}, "stats/targets": IMPROVEMENTS not in traces}
        reads = [name for name in ANALYSES[analysis].reads if analysis != "measures" or not empty.get(name)]
        return self.tables(study, *reads)

    def design(self, name: str) -> dict[str, Any]:
        study = self.study(name)
        roles = {key: each.model_dump(mode="json", include=_ROLES) for key, each in study.experiments.items()}
        return {"alpha": study.file.alpha or self.config.alpha, "roles": roles}

    def analysis_spec(self, study: str, analysis: str) -> str:
        code = fingerprint_of(f"wsnlab.analysis.{ANALYSES[analysis].module}", analysis)
        reads = [Path(file).relative_to(self.root / study).as_posix() for file in self.analysis_inputs(study, analysis)]
        return self.spec("analyse", study, code, analysis=analysis, reads=reads, design=self.design(study))

    def output_inputs(self, name: str, output: str) -> list[str]:
        study = self.study(name)
        if output not in study.all_outputs:
            raise unknown(f"output of {name}:", output, study.all_outputs)
        if output not in study.outputs:
            raise InputError(f"{output} of {name} shows runs that {self.scale} scale leaves out; use scale=paper")
        kinds = TABLE_KINDS | FIGURE_KINDS
        return self.tables(name, *dict.fromkeys(file for kind in study.outputs[output].kind for file in kinds[kind]))

    def output_spec(self, name: str, output: str) -> str:
        study = self.study(name)
        step = "table" if is_table(study.outputs[output]) else "figure"
        code = [
            fingerprint_of(f"wsnlab.render.{step}s.{kind.replace('-', '_')}") for kind in study.outputs[output].kind
        ]
        return self.spec(step, name, code, view=view_data(study, output))

    def products(self, name: str) -> list[str]:
        """All that a study's page is made from."""
        stats = [f"stats/{each}" for each in ("summary", "wilcoxon", "friedman", "nemenyi", "measures")]
        files = self.tables(name, "runs", "curves", *stats, "verdicts", "claims")
        for key, output in self.study(name).outputs.items():
            folder, forms = ("tables", TABLE_FORMS) if is_table(output) else ("figures", FIGURE_FORMS)
            files += [str(self.root / name / folder / f"{key}.{form}") for form in forms]
        return files

    def judge_spec(self, name: str) -> str:
        study = self.study(name)
        printed = study.published and digest(study.published.read_bytes().hex())
        rules = study.file.model_dump(mode="json", include={"published", "claims"})
        stand_ins = sorted(key for key, each in study.cast.entrants.items() if each.algorithm.stand_in)
        coverage = {
            "real_budgets": self.scale != "smoke",
            "complete": [key for key in study.experiments if study.is_complete(key)],
            "seeds": {key: each.seeds for key, each in study.protocol.items()},
            "stand_ins": stand_ins,
        }
        return self.spec("judge", name, printed, rules, coverage=coverage, design=self.design(name))

    def page_spec(self, name: str) -> str:
        study = self.study(name)
        facts = [
            (each.algorithm.name, each.algorithm.citation, each.algorithm.choices)
            for each in study.cast.entrants.values()
        ]
        return self.spec("page", name, study.file.model_dump(mode="json"), sorted(facts), _templates())

    def pages(self) -> list[str]:
        return [str(self.root / name / "index.html") for name in self.studies]

    def overview_spec(self) -> str:
        return self.spec("overview", "", list(self.studies), _templates())

    def spec(self, step: str, study: str, *depends_on: Any, **settings: Any) -> str:
        code = digest(fingerprint_of("wsnlab.jobs.steps", step), depends_on)
        return json.dumps({"step": step, "code": code, "scale": self.scale, "study": study, **settings})


@cache
def _templates() -> str:
    return digest([path.read_text(encoding="utf-8") for path in sorted(_TEMPLATES.iterdir())])


class Workflow:
    """The checked configuration, with a planner for whichever scale a target's path names."""

    def __init__(self, config: dict[str, Any]) -> None:
        with blame("config"):
            self.config = validate(Config, config)
            if set("{}") & set(self.config.results):
                raise InputError("results: Snakemake reads braces in a path as a wildcard; choose another folder")
            if (folder := Path(self.config.results).expanduser()).exists() and not folder.is_dir():
                raise InputError(f"results: {folder} is a file, not a folder")
        self.results = str(folder)
        self._planners: dict[str, Planner] = {}

    def at(self, scale: str | None = None) -> Planner:
        scale = scale or self.config.scale
        if scale not in self._planners:
            self._planners[scale] = Planner(self.config, scale)
        return self._planners[scale]

    def export(self) -> None:
        """Tell jobs these things by the environment, where a change in them causes no rerun."""
        os.environ[CONFIG_VARIABLE] = self.config.model_copy(update={"results": self.results}).model_dump_json()
        os.environ["WSNLAB_PYTHON"] = sys.executable
