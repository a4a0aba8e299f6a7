"""Judge a study under each of its readings, from the tables in its folder."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from wsnlab.analysis import answers as four
from wsnlab.analysis.claims import Reading, judge_claims
from wsnlab.analysis.design import CELL, Design, Roles
from wsnlab.analysis.fit import Trial, fit
from wsnlab.analysis.per_run import per_run
from wsnlab.analysis.results import Results
from wsnlab.analysis.verdicts import Coverage, verdicts
from wsnlab.studies.ambiguity import DEFAULT, every_choice
from wsnlab.studies.readings import file_under, reading_studies, trial_cells
from wsnlab.studies.study import Study

Load = Callable[[str], pd.DataFrame]  # a table, by its path from the scale's folder
MEAN_COLUMNS = [*CELL, "role", "verdict", "value", "ours", "printed_error", "our_error", "low", "high"]


def judge_study(study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> dict[str, pd.DataFrame]:
    """The tables by file name. `verdicts` is for the default reading, which the study's own tables show."""
    studies = reading_studies(study)
    results = {each: _results(each, study, printed, alpha, load) for each in dict.fromkeys(studies.values())}
    readings = [Reading(name, each.file.claims, results[each]) for name, each in studies.items()]
    titles = {name: each.title or name for name, each in study.protocol.items()}
    labels = study.labels | {"experiment": titles}
    claims, evidence = judge_claims(readings, _trial_readings(study, alpha, load), labels)

    answers, means = [pd.DataFrame(columns=["reading", *four.COLUMNS])], []
    for name, each in studies.items():
        if each.file.questions:
            answers.append(four.answers(each.file.questions, results[each], labels).assign(reading=name))
        means.append(_counted_means(results[each].verdicts).assign(reading=name))
    tables = {"verdicts": results[studies[DEFAULT]].verdicts, "claims": claims, "evidence": evidence}
    return tables | {"answers": pd.concat(answers), "means": pd.concat(means)}


def fit_study(study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> dict[str, pd.DataFrame]:
    assert (ambiguity := study.file.ambiguity)
    choices, trials = every_choice(ambiguity), {}
    for name, runs in _trial_runs(study, load).items():
        assert (published := file_under(study.file, choices[name]).published)
        trials[name] = Trial(runs, published)
    tables = fit(ambiguity, trials, printed, _design(study, alpha), study.stand_ins)
    return dict(zip(("fit", "choices"), tables, strict=True))


def _design(study: Study, alpha: float) -> Design:
    return Design(alpha, {name: Roles(**roles) for name, roles in study.roles.items()})


def _results(reading: Study, study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> Results:
    def own(name: str) -> pd.DataFrame:
        return load(f"{reading.name}/{name}")

    coverage = replace(Coverage(**reading.coverage), seeds=study.coverage["seeds"])  # the paper's own numbers of runs
    measures, runs = own("stats/measures"), per_run(own, study.claimed_statistics)
    judged = verdicts(printed, measures, own("stats/summary"), reading.file.published, coverage, alpha)
    return Results(measures, judged, coverage, runs, _design(reading, alpha))


def _counted_means(judged: pd.DataFrame) -> pd.DataFrame:
    rows = judged[judged.counted.astype(bool)].drop(columns=CELL)
    return rows.rename(columns={f"our_{key}": key for key in CELL})[MEAN_COLUMNS]


def _trial_runs(study: Study, load: Load) -> dict[str, pd.DataFrame]:
    if not (ambiguity := study.file.ambiguity):
        return {}
    runs = load(f"{study.name}/readings/trials/runs").drop(columns=CELL)
    return {
        name: pd.DataFrame(
            [(ambiguity.experiment, cell.problem, cell.dimension, cell.algorithm, cell.task.key) for cell in cells],
            columns=[*CELL, "task"],
        ).merge(runs)
        for name, cells in trial_cells(study, ambiguity).items()
    }


def _trial_readings(study: Study, alpha: float, load: Load) -> list[Reading]:
    if not (ambiguity := study.file.ambiguity) or study.scale != "paper":
        return []
    choices, coverage, design = every_choice(ambiguity), Coverage(**study.coverage), _design(study, alpha)
    return [
        Reading(name, file_under(study.file, choices[name]).claims, Results(None, None, coverage, runs, design))
        for name, runs in _trial_runs(study, load).items()
    ]
