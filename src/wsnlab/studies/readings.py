"""A study under other readings. Each is a study of its own, in the folder `readings/` of the first."""

from dataclasses import replace
from typing import Any, TypeVar

from wsnlab.studies.ambiguity import DEFAULT, Choice, changes_of, every_choice, named_choices
from wsnlab.studies.cells import Cast, Cell, cells, subject
from wsnlab.studies.reading import blame, validate
from wsnlab.studies.scales import at_scale
from wsnlab.studies.schema import Ambiguity, Change, Experiment, ProblemEntry, Selection, StudyFile
from wsnlab.studies.study import Study, check_experiment, check_size

S = TypeVar("S", bound=Selection)


def reading_studies(study: Study) -> dict[str, Study]:
    """By reading. Readings that make the same choices are one study, which for the default ones is `study` itself."""
    if not (ambiguity := study.file.ambiguity):
        return {DEFAULT: study}
    choices = named_choices(ambiguity)
    found = {tuple(choices[DEFAULT].values()): study}
    for name, choice in choices.items():
        if tuple(choice.values()) not in found:
            with blame(f"{study.path}: ambiguity: the {name} reading"):
                found[tuple(choice.values())] = _under(study, changes_of(ambiguity, choice), name)
    return {name: found[tuple(choice.values())] for name, choice in choices.items()}


def trial_cells(study: Study, ambiguity: Ambiguity) -> dict[str, list[Cell]]:
    """For every reading, the main experiment at its lowest dimension."""
    found = {}
    for name, choice in every_choice(ambiguity).items():
        with blame(f"{study.path}: ambiguity: the reading ({name})"):
            changes = changes_of(ambiguity, choice)
            whole = _changed(ambiguity.experiment, study.protocol[ambiguity.experiment], changes)
            trial = at_scale(whole.model_copy(update={"seeds": min(whole.seeds, ambiguity.seeds)}), study.scale)
            trial = trial.model_copy(update={"dimensions": sorted(whole.dimensions)[:1]})
            trial = trial.model_copy(update={"traces": [], "baseline": None, "target": None})
            found[name] = list(cells(name, trial, _cast(study, changes)))
    return found


def trial_study(study: Study, ambiguity: Ambiguity) -> Study:
    """The runs of all readings, each listed once, under the first reading that needs it."""
    distinct: dict[str, Cell] = {}
    for cell in (cell for each in trial_cells(study, ambiguity).values() for cell in each):
        distinct.setdefault(cell.task.key, cell)
    with blame(f"{study.path}: ambiguity"):
        check_size(list(distinct.values()))
    return replace(study, name=f"{study.name}/readings/trials", cells=list(distinct.values()), all_outputs={})


def file_under(file: StudyFile, choice: Choice) -> StudyFile:
    """With the claims, questions and printed values at the dimensions of this reading."""
    return _moved_file(file, changes_of(file.ambiguity, choice) if file.ambiguity else [])


def _under(study: Study, changes: list[Change], name: str) -> Study:
    cast, needed = _cast(study, changes), _needed(study.file)
    protocol = {key: _changed(key, each, changes) for key, each in study.protocol.items() if key in needed}
    scaled = {key: at_scale(each, study.scale) for key, each in protocol.items()}
    every = [cell for key, each in scaled.items() for cell in cells(key, each, cast)]
    file, folder = _moved_file(study.file, changes), f"{study.name}/readings/{name}"
    return Study(folder, study.path, study.scale, file, cast, protocol, scaled, every, {})


def _needed(file: StudyFile) -> set[str]:
    """The main experiment, and those that a claim or a question looks at."""
    selections: list[Selection] = [check for claim in file.claims.values() for check in claim.checks]
    selections += [file.questions.equal_evaluations, *file.questions.line_ups] if file.questions else []
    named = {name for each in selections for name in each.experiment or file.experiments}
    named |= {name for each in selections if (minus := getattr(each, "minus", None)) for name in minus.experiment}
    return named | {file.ambiguity.experiment} if file.ambiguity else named


def _cast(study: Study, changes: list[Change]) -> Cast:
    cast, entries = Cast(), dict[str, ProblemEntry]()
    cast.entrants, cast.subjects = study.cast.entrants, dict(study.cast.subjects)
    for change in changes:
        for name in change.problem:
            entry = entries.get(name) or study.file.problems.get(name) or ProblemEntry()
            entries[name] = entry.model_copy(update={"settings": entry.settings | change.settings})
    cast.subjects |= {name: subject(name, entry, study.path.parent) for name, entry in entries.items()}
    return cast


def _changed(name: str, experiment: Experiment, changes: list[Change]) -> Experiment:
    fields: dict[Any, Any] = experiment.model_dump() | {"beside": []}
    fields["parameters"] = {key: each for key, each in fields["parameters"].items() if key in experiment.algorithms}
    for change in (each for each in changes if name in (each.experiment or [name])):
        for algorithm in set(change.algorithm) & set(experiment.algorithms):
            fields["parameters"][algorithm] = fields["parameters"].get(algorithm, {}) | change.parameters
        fields |= change.protocol
        for part in (fields, fields["preview"]):
            moved = [change.dimensions.get(each, each) for each in part["dimensions"] or []]
            part["dimensions"] = list(dict.fromkeys(moved)) or part["dimensions"]
    with blame(name):
        check_experiment(changed := validate(Experiment, fields))
    return changed


def _moved_file(file: StudyFile, changes: list[Change]) -> StudyFile:
    def moved(selection: S) -> S:
        for change in changes:
            concerned = not (change.experiment and selection.experiment) or {*change.experiment} & {
                *selection.experiment
            }
            if concerned and selection.dimension:
                dimensions = [
                    each if each == "all" else change.dimensions.get(each, each) for each in selection.dimension
                ]
                selection = selection.model_copy(update={"dimension": dimensions})
        return selection

    file = file.model_copy(deep=True)
    for claim in file.claims.values():
        claim.checks[:] = map(moved, claim.checks)
    if file.published:
        rules = file.published.readings
        rules[:] = [rule.model_copy(update={"ours": moved(rule.ours)}) for rule in rules]
    if asked := file.questions:
        places = {"equal_evaluations": moved(asked.equal_evaluations), "line_ups": list(map(moved, asked.line_ups))}
        file = file.model_copy(update={"questions": asked.model_copy(update=places)})
    return file
