"""The four questions that every paper is asked, under one reading."""

import pandas as pd

from wsnlab.analysis.cautions import UNEQUAL
from wsnlab.analysis.claims import UNCHECKED
from wsnlab.analysis.evidence import MET, MISSED, evidence
from wsnlab.analysis.results import Results
from wsnlab.analysis.verdicts import NOT_RUN
from wsnlab.analysis.wording import Labels
from wsnlab.inputs.messages import some
from wsnlab.studies.schema import Check, Questions, Selection

QUESTIONS = {
    "own": "Do its own numbers reproduce?",
    "rivals": "Do its rivals'?",
    "base": "Does it beat its base at equal evaluations?",
    "first": "Is it first in its line-up?",
}
YES, PARTLY, NO, UNCLEAR = "yes", "partly", "no", "unclear"
COLUMNS = ["question", "answer", "brief", "detail"]
_FEW, _MOST = 0.1, 0.5  # shares of the means with a clear verdict


def answers(questions: Questions, results: Results, labels: Labels) -> pd.DataFrame:
    asked = [questions.equal_evaluations, *questions.line_ups]
    needed = {name for each in asked for name in each.experiment or results.coverage.seeds}
    if results.verdicts is None or any(results.coverage.lacks(name, "rank") for name in needed):
        return pd.DataFrame([(key, UNCHECKED, NOT_RUN, "") for key in QUESTIONS], columns=COLUMNS)
    means = results.verdicts[results.verdicts.counted]
    found = [
        _reproduce(means[means.role == "proposed"], labels),
        _reproduce(means[means.role == "rival"], labels),
        _beats_base(questions, results, labels),
        _is_first(questions.line_ups, results),
    ]
    return pd.DataFrame([(key, *each) for key, each in zip(QUESTIONS, found, strict=True)], columns=COLUMNS)


def _agreement(verdicts: pd.Series) -> str:
    clear = verdicts[verdicts != "unclear"]
    if len(clear) <= len(verdicts) / 2:
        return UNCLEAR
    differing = clear.isin(["better", "worse"]).mean()
    return YES if differing <= _FEW else PARTLY if differing <= _MOST else NO


def _reproduce(means: pd.DataFrame, labels: Labels) -> tuple[str, str, str]:
    if means.empty:
        return UNCHECKED, "no printed mean can be compared", ""
    agreeing, count = means.verdict.isin(["consistent", "close"]).sum(), means.verdict.value_counts()
    rest = [f"{name} on {count[name]:,}" for name in ("better", "worse") if name in count]
    details = [f"ours are {' and '.join(rest)}"] * bool(rest)
    details += [f"{count.get('unclear', 0):,} unclear"] * ("unclear" in count)
    each = means.groupby("our_algorithm", sort=False).verdict.agg(_agreement)
    if len(each) > 1 and (each == NO).any():
        details.append(f"most differ for {some((labels['algorithm'][name] for name in each.index[each == NO]), 6)}")
    brief = f"{agreeing:,} of {len(means):,} agree, {means.verdict.isin(['better', 'worse']).sum():,} differ"
    return _agreement(means.verdict), brief.replace(", 1 differ", ", 1 differs"), "; ".join(details)


def _values(results: Results, where: Selection, statistic: str, *algorithm: str) -> pd.DataFrame:
    rows = results.ours(
        Check.model_validate(where.model_dump() | {"statistic": statistic, "algorithm": list(algorithm)})
    )
    return rows.assign(value=[draws[0] for draws in rows.value])


def _advantage(results: Results, where: Selection, *algorithm: str) -> pd.Series:
    """The proposed method's evaluations over each other algorithm's, on each problem."""
    rows = _values(results, where, "evaluations", *algorithm)
    spent = rows.pivot_table("value", ["experiment", "problem", "dimension"], "algorithm")
    return spent.rdiv(spent[results.coverage.proposed], axis=0).stack().dropna()


def _beats_base(questions: Questions, results: Results, labels: Labels) -> tuple[str, str, str]:
    where, base = questions.equal_evaluations, questions.base
    ratios = _advantage(results, where, base, results.coverage.proposed)
    if not ratios.between(1 / UNEQUAL, UNEQUAL).all():
        return UNCHECKED, "their evaluations are not equal", ""
    wins, ties, losses = (int(_values(results, where, name, base).value.sum()) for name in ("wins", "ties", "losses"))
    answer = YES if wins > ties + losses else PARTLY if wins > losses else NO
    name = labels["algorithm"][base]
    return answer, f"wins {wins}, ties {ties}, loses {losses}", f"rank-sum tests against {name}"


def _is_first(line_ups: list[Selection], results: Results) -> tuple[str, str, str]:
    first = {"statistic": "place", "algorithm": results.coverage.proposed, "at_most": 1}
    rows = evidence([Check.model_validate(each.model_dump() | first) for each in line_ups], results)
    ours, printed = rows[rows.among == "ours"], rows[rows.among == "printed"]
    if ours.meets.all():
        answer = YES if (ours.direction == MET).all() else UNCLEAR
    else:
        answer = UNCLEAR if not (ours.direction == MISSED).any() else PARTLY if ours.meets.any() else NO

    def places(rows: pd.DataFrame) -> str:
        return f"place{'s' * (len(rows) > 1)} {', '.join(f'{value:.0f}' for value in rows.value)}"

    most = max(_advantage(results, each).max() for each in line_ups)
    details = [f"with up to {most:.2g} times a rival's evaluations"] * bool(most > UNEQUAL)
    details += [f"among the printed rivals, {places(printed)}"] * bool(len(printed))
    return answer, places(ours), "; ".join(details)
