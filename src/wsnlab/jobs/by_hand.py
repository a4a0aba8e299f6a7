"""Run one job without Snakemake, as under a debugger. The workflow itself uses none of this.

After `Workflow.export()`, give a planner's `..._spec` to `python -m wsnlab.jobs`, or parse it for `carry_out`.
"""

import json
from functools import partialmethod
from pathlib import Path
from typing import Any

from wsnlab.analysis.catalogue import ANALYSES
from wsnlab.jobs.workflow import Workflow


class Specs:
    """For a planner: the names of its jobs, as JSON."""

    scale: str

    def spec(self, step: str, study: str = "", name: str = "") -> str:
        return json.dumps({"step": step, "scale": self.scale, "study": study, "name": name})

    def run_spec(self, batch: Any) -> str:
        return json.dumps({"step": "run", "scale": self.scale, "study": "", "path": batch.path, **batch.to_json()})

    gather_spec = partialmethod(spec, "gather")
    analysis_spec = partialmethod(spec, "analyse")
    output_spec = partialmethod(spec, "render")
    judge_spec = partialmethod(spec, "judge")
    page_spec = partialmethod(spec, "page")
    overview_spec = partialmethod(spec, "overview")


def carry_out(spec: dict[str, Any]) -> None:
    from wsnlab.jobs import steps
    from wsnlab.studies.outputs import forms, is_table

    workflow, study, name = Workflow.exported(), spec["study"], spec.get("name", "")
    folder = Path(workflow.results, spec["scale"], study)
    if spec["step"] == "run":
        return steps.optimise(folder / spec["path"], spec["algorithm"], spec["orders"])
    planner = workflow.at(spec["scale"])
    match spec["step"]:
        case "gather":
            steps.gather(folder, planner.study(study), planner.plan)
        case "analyse":
            steps.analyse(folder, name, planner.analysis_inputs(study, name), planner.design(study, name))
        case "render":
            if is_table(output := planner.study(study).outputs[name]):
                steps.table(folder, planner.view(study, name), planner.data(study))
            else:
                steps.figure(folder, planner.view(study, name), planner.data(study), forms(output))
        case "judge":  # with all that the study's other readings need
            for other in (each for each in planner.with_readings if each.startswith(f"{study}/")):
                carry_out(spec | {"step": "gather", "study": other})
                for analysis in ANALYSES if other in planner.readings(study) else ():
                    carry_out(spec | {"step": "analyse", "study": other, "name": analysis})
            for other in planner.readings(study)[1:]:
                readings = planner.study(other), planner.study(study)
                steps.reading_verdicts(planner.root / other, *readings, planner.judging(other))
            if planner.trial_runs(study):
                steps.fit(folder, planner.study(study), planner.judging(study))
            steps.judge(folder, planner.study(study), planner.judging(study))
        case "page":  # with the workbook, the check and the other readings' outputs, which only the page needs
            for other in planner.drawn(study)[1:]:
                for output_name in planner.study(other).outputs:
                    carry_out(spec | {"step": "render", "study": other, "name": output_name})
                steps.workbook(planner.root / other, planner.table_views(other), planner.data(other))
                steps.reading_page(
                    planner.root / other, planner.study(other), planner.study(study), planner.data(other)
                )
            steps.workbook(folder, planner.table_views(study), planner.data(study))
            if (kept := planner.kept[study]) and planner.gathered_runs(study):
                steps.check(folder, kept)
            steps.page(folder, planner.study(study), kept)
        case "overview":
            if planner.papers:
                steps.agreement(folder, planner.studies, planner.kept)
            steps.overview(folder, planner.studies, planner.kept)
        case "reference":
            steps.reference(folder, planner.study(study))
        case "prune":
            steps.prune(folder, planner.plan)
