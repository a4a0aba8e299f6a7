"""The four questions that every paper is asked, under one reading."""

from dataclasses import dataclass

import pandas as pd

from wsnlab.analysis.cautions import UNEQUAL
from wsnlab.analysis.claims import UNCHECKED, UNCLEAR
from wsnlab.analysis.evidence import MET, MISSED, evidence
from wsnlab.analysis.results import Results
from wsnlab.analysis.verdicts import NOT_RUN
from wsnlab.analysis.wording import Labels
from wsnlab.inputs.messages import some
from wsnlab.studies.schema import Check, Questions, Selection
from wsnlab.studies.vocabulary import ANSWERS, QUESTIONS

YES, PARTLY, NO = ANSWERS
COLUMNS = ["question", "answer", "brief", "detail"]
_FEW, _MOST = 0.1, 0.5  # shares of the means with a clear verdict
_DIFFERING = ("better", "worse")
_NO_MEANS = UNCHECKED, "no printed mean can be compared", ""


def answers(questions: Questions, results: Results, labels: Labels) -> pd.DataFrame:
    asked = filter(None, [questions.equal_evaluations, questions.tuned, *questions.line_ups])
    needed = {name for each in asked for name in each.experiment or results.coverage.seeds}
    if results.verdicts is None or any(results.coverage.lacks(name, "rank") for name in needed):
        return pd.DataFrame([(key, UNCHECKED, NOT_RUN, "") for key in QUESTIONS], columns=COLUMNS)
    means = results.verdicts[results.verdicts.counted]
    found = [
        _own_means(means[means.role == "proposed"], results, labels),
        _rivals_means(means[means.role == "rival"], results, labels),
        _beats_base(questions, results, labels),
        _is_first(questions.line_ups, results),
    ]
    return pd.DataFrame([(key, *each) for key, each in zip(QUESTIONS, found, strict=True)], columns=COLUMNS)


def unless_lacking(text_only: pd.DataFrame, fitted: pd.DataFrame, lacking: str) -> pd.DataFrame:
    """Withdraw each text-only answer on the proposed method that a part which our copy lacks could overturn.

    Only a yes under both readings stands.
    """
    stands = (text_only.answer == YES) & (fitted.answer == YES)
    decided = ~stands & (text_only.answer != UNCHECKED) & (text_only.question != "rivals")
    reason = f"our copy lacks {lacking}. With our guess: "
    return text_only.assign(
        answer=text_only.answer.mask(decided, UNCHECKED), brief=text_only.brief.mask(decided, reason + text_only.brief)
    )


def _agreement(verdicts: pd.Series) -> str:
    clear = verdicts[verdicts != "unclear"]
    if len(clear) <= len(verdicts) / 2:
        return UNCLEAR
    differing = clear.isin(_DIFFERING).mean()
    return YES if differing <= _FEW else PARTLY if differing <= _MOST else NO


def _share_differing(verdicts: pd.Series) -> str:
    clear = verdicts[verdicts != "unclear"]
    differing = clear.isin(_DIFFERING)
    return f"{differing.mean():.0%} differ ({differing.sum():,} of {len(clear):,})" if len(clear) else "none is clear"


def _remarks(verdicts: pd.Series) -> list[str]:
    counts = verdicts.value_counts()
    remarks = []
    if sides := [f"{side} on {counts[side]:,}" for side in _DIFFERING if side in counts]:
        remarks.append(f"Ours are {' and '.join(sides)}.")
    if unclear := counts.get("unclear", 0):
        remarks.append(f"Another {unclear:,} {'is' if unclear == 1 else 'are'} too noisy to judge.")
    return remarks


@dataclass(frozen=True)
class Impostor:
    """Another algorithm, whose runs are set against one algorithm's printed means."""

    name: str
    in_line_up: bool  # its runs are those at equal evaluations
    verdicts: pd.Series
    is_as_good: bool  # those means get the same answer from it, or a better one
    is_better: bool


def _best_impostor(means: pd.DataFrame, results: Results) -> Impostor | None:
    """Of the algorithms that ran on at least half of these means, return the one whose agreements most outweigh."""
    if results.impostors is None:
        return None
    tried = results.impostors[results.impostors.row.isin(means.index)]
    eligible = [own for _, own in tried.groupby(["impostor", "in_line_up"], sort=False) if 2 * len(own) >= len(means)]
    if not eligible:
        return None
    best = max(eligible, key=lambda own: (own.verdict == "close").mean() - own.verdict.isin(_DIFFERING).mean())
    order = [NO, UNCLEAR, PARTLY, YES]
    theirs, ours = _agreement(best.verdict), _agreement(means.verdict[best.row])
    is_as_good = theirs in (PARTLY, YES) and order.index(theirs) >= order.index(ours)
    is_better = is_as_good and theirs != ours
    return Impostor(best.impostor.iloc[0], bool(best.in_line_up.iloc[0]), best.verdict, is_as_good, is_better)


def _own_means(means: pd.DataFrame, results: Results, labels: Labels) -> tuple[str, str, str]:
    if means.empty:
        return _NO_MEANS
    details = _remarks(means.verdict)
    if impostor := _best_impostor(means, results):
        name = labels["algorithm"][impostor.name]
        if impostor.in_line_up:
            name += " at equal evaluations"
        details.append(f"With the best other algorithm, {name}, in its place, {_share_differing(impostor.verdicts)}.")
        if impostor.is_better:
            details.append("That earns a better answer.")
        elif impostor.is_as_good:
            details.append("That earns as good an answer, so the numbers do not tell the two apart.")
    return _agreement(means.verdict), _share_differing(means.verdict), " ".join(details)


def _rivals_means(means: pd.DataFrame, results: Results, labels: Labels) -> tuple[str, str, str]:
    if means.empty:
        return _NO_MEANS
    details = _remarks(means.verdict)
    rivals = {labels["algorithm"][name]: own for name, own in means.groupby("our_algorithm", sort=False)}
    failing = [name for name, own in rivals.items() if _agreement(own.verdict) == NO]
    if len(rivals) > 1 and failing:
        details.append(f"Most differ for {some(failing, 6)}.")
    if impostors := [each for own in rivals.values() if (each := _best_impostor(own, results))]:
        together = pd.concat(each.verdicts for each in impostors)
        details.append(f"With the best other algorithm in each one's place, {_share_differing(together)}.")
        if as_good := sum(each.is_as_good for each in impostors):
            details.append(f"That is as good for {as_good} of {len(impostors)} rivals.")
    return _agreement(means.verdict), _share_differing(means.verdict), " ".join(details)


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


def _are_equal(ratios: pd.Series) -> bool:
    return bool(ratios.between(1 / UNEQUAL, UNEQUAL).all())


def _beats_base(questions: Questions, results: Results, labels: Labels) -> tuple[str, str, str]:
    base, proposed = questions.base, results.coverage.proposed
    deciding = questions.tuned or questions.equal_evaluations
    if not all(
        _are_equal(_advantage(results, each, base, proposed)) for each in (deciding, questions.equal_evaluations)
    ):
        return UNCHECKED, "their evaluations are not equal", ""

    def outcomes(where: Selection) -> list[int]:
        return [int(_values(results, where, name, base).value.sum()) for name in ("wins", "ties", "losses")]

    record = "wins {}, ties {}, loses {}".format
    wins, ties, losses = outcomes(deciding)
    answer = YES if wins > ties + losses else PARTLY if wins > losses else NO
    tests = f"These are {wins + ties + losses} rank-sum tests against {labels['algorithm'][base]}"
    detail = f"{tests}."
    if questions.tuned:
        untuned = outcomes(questions.equal_evaluations)
        detail = f"{tests}, with both tuned. In {sum(untuned)} tests without tuning it {record(*untuned)}."
    return answer, record(wins, ties, losses), detail


def _is_first(line_ups: list[Selection], results: Results) -> tuple[str, str, str]:
    first = {"statistic": "place", "algorithm": results.coverage.proposed, "at_most": 1}
    rows = evidence([Check.model_validate(each.model_dump() | first) for each in line_ups], results)
    ours = rows[rows.among == "ours"]
    fields = [_field(results, experiment) for experiment in ours.experiment]
    places = _places(list(ours.value), fields)
    ratios = pd.concat(_advantage(results, each) for each in line_ups)
    if not _are_equal(ratios):
        spent = f"with {ratios.min():.2g} to {ratios.max():.2g} times a rival's evaluations"
        return UNCHECKED, "their evaluations are not equal", f"It takes {places}, {spent}."
    if (ours.direction == MET).all():
        return YES, places, ""
    if (ours.direction == MISSED).any():
        return PARTLY if ours.meets.any() else NO, places, ""
    return UNCLEAR, f"{places}, but whether it is first in all is within noise", ""


def _field(results: Results, experiment: str) -> int:
    """Return the number of algorithms that are ranked in an experiment."""
    ranked = _values(results, Selection(experiment=[experiment]), "place").algorithm
    beside = results.design.roles[experiment].beside if results.design else []
    return ranked[~ranked.isin(beside)].nunique()


def _places(places: list[float], fields: list[int]) -> str:
    word = "places" if len(places) > 1 else "place"
    if len(set(fields)) == 1:
        return f"{word} {', '.join(f'{place:.0f}' for place in places)} of {fields[0]}"
    return f"{word} {', '.join(f'{place:.0f} of {field}' for place, field in zip(places, fields, strict=True))}"
