"""Judge a study under each of its readings, from the tables in its folder."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from wsnlab.analysis import answers as four
from wsnlab.analysis.claims import Reading, judge_claims
from wsnlab.analysis.design import CELL, Design, Roles
from wsnlab.analysis.fit import Trial, fit
from wsnlab.analysis.impostors import impostor_verdicts
from wsnlab.analysis.per_run import per_run
from wsnlab.analysis.results import Results
from wsnlab.analysis.verdicts import Coverage, verdicts
from wsnlab.analysis.wording import Labels
from wsnlab.studies.ambiguity import DEFAULT, FITTED, LITERAL, every_choice, lacking_part
from wsnlab.studies.cells import Cell
from wsnlab.studies.readings import file_under, held_out_cells, reading_studies, trial_cells
from wsnlab.studies.schema import Ambiguity, Check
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

    judged = {name: (each, results[each]) for name, each in studies.items()}
    means = [_counted_means(results[each].verdicts).assign(reading=name) for name, each in studies.items()]
    return {
        "verdicts": results[studies[DEFAULT]].verdicts,
        "claims": claims,
        "evidence": evidence,
        "answers": _answers(study, judged, labels),
        "means": pd.concat(means),
        "finding": _finding_numbers(study, judged),
    }


def verdicts_under(reading: Study, study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> pd.DataFrame:
    """Return the verdict on each printed value under one of the study's readings."""
    measures, summary = (load(f"{reading.name}/stats/{name}") for name in ("measures", "summary"))
    return verdicts(printed, measures, summary, reading.file.published, _coverage(reading, study), alpha)


def _answers(study: Study, readings: dict[str, tuple[Study, Results]], labels: Labels) -> pd.DataFrame:
    found = {
        name: four.answers(each.file.questions, results, labels)
        for name, (each, results) in readings.items()
        if each.file.questions
    }
    if found and study.file.ambiguity and (lacking := lacking_part(study.file.ambiguity)):
        found[LITERAL] = four.unless_lacking(found[LITERAL], found[FITTED], lacking)
    empty = pd.DataFrame(columns=["reading", *four.COLUMNS])
    return pd.concat([empty, *(table.assign(reading=name) for name, table in found.items())])


def _finding_numbers(study: Study, readings: dict[str, tuple[Study, Results]]) -> pd.DataFrame:
    """Return a row for each value of each number in the finding. They are computed as those of claims are."""
    rows = []
    for name, number in study.file.finding.numbers.items() if study.file.finding else ():
        for reading, results in (readings[each] for each in number.reading):
            assert reading.file.finding
            wanted = reading.file.finding.numbers[name].model_dump(exclude={"reading"})
            for row in results.ours(Check.model_validate(wanted)).itertuples():
                rows.append((name, row.statistic or "", row.quantity or "", row.value[0]))
    return pd.DataFrame(rows, columns=["number", "statistic", "quantity", "value"])


def fit_study(study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> dict[str, pd.DataFrame]:
    assert (ambiguity := study.file.ambiguity)
    choices = every_choice(ambiguity)

    def trials(cells: dict[str, list[Cell]]) -> dict[str, Trial]:
        found = {}
        for name, runs in _trial_runs(study, cells, load).items():
            assert (published := file_under(study.file, choices[name]).published)
            found[name] = Trial(runs, published)
        return found

    seen, held_out = trials(_seen_cells(study, ambiguity)), trials(held_out_cells(study, ambiguity))
    tables = fit(ambiguity, seen, printed, _design(study, alpha), study.stand_ins, held_out)
    return dict(zip(("fit", "choices"), tables, strict=True))


def _design(study: Study, alpha: float) -> Design:
    return Design(alpha, {name: Roles(**roles) for name, roles in study.roles.items()})


def _results(reading: Study, study: Study, printed: pd.DataFrame, alpha: float, load: Load) -> Results:
    def own(name: str) -> pd.DataFrame:
        return load(f"{reading.name}/{name}")

    coverage, runs = _coverage(reading, study), per_run(own, study.claimed_statistics)
    judged = verdicts_under(reading, study, printed, alpha, load)
    line_ups = (
        [name for each in study.file.questions.line_ups for name in each.experiment] if study.file.questions else []
    )
    impostors = impostor_verdicts(judged, own("stats/summary"), coverage, line_ups)
    return Results(own("stats/measures"), judged, coverage, runs, _design(reading, alpha), impostors=impostors)


def _coverage(reading: Study, study: Study) -> Coverage:
    return replace(Coverage(**reading.coverage), seeds=study.coverage["seeds"])  # the paper's own numbers of runs


def _counted_means(judged: pd.DataFrame) -> pd.DataFrame:
    rows = judged[judged.counted.astype(bool)].drop(columns=CELL)
    return rows.rename(columns={f"our_{key}": key for key in CELL})[MEAN_COLUMNS]


def _seen_cells(study: Study, ambiguity: Ambiguity) -> dict[str, list[Cell]]:
    """Return the cells that the fit sees under each reading, as cells of the main experiment."""
    tried = trial_cells(study, ambiguity).items()
    return {name: [replace(cell, experiment=ambiguity.experiment) for cell in cells] for name, cells in tried}


def _trial_runs(study: Study, readings: dict[str, list[Cell]], load: Load) -> dict[str, pd.DataFrame]:
    """Return the runs of each reading that has cells at this scale."""
    runs = load(f"{study.name}/readings/trials/runs").drop(columns=CELL)
    found = {}
    for name, cells in readings.items():
        keys = [(cell.experiment, cell.problem, cell.dimension, cell.algorithm, cell.task.key) for cell in cells]
        if keys:
            found[name] = pd.DataFrame(keys, columns=[*CELL, "task"]).merge(runs)
    return found


def _trial_readings(study: Study, alpha: float, load: Load) -> list[Reading]:
    if not (ambiguity := study.file.ambiguity) or study.scale != "paper":
        return []
    choices, coverage, design = every_choice(ambiguity), Coverage(**study.coverage), _design(study, alpha)
    return [
        Reading(name, file_under(study.file, choices[name]).claims, Results(None, None, coverage, runs, design))
        for name, runs in _trial_runs(study, _seen_cells(study, ambiguity), load).items()
    ]
