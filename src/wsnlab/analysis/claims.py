"""Work out whether each of a paper's claims holds. docs/verdicts.md explains the rules."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from wsnlab.analysis.evidence import COLUMNS, MET, MISSED, UNSURE, evidence
from wsnlab.analysis.results import Results
from wsnlab.analysis.selecting import KEYS
from wsnlab.analysis.verdicts import NOT_RUN, Coverage
from wsnlab.analysis.wording import Labels, described, in_brief
from wsnlab.studies.ambiguity import DEFAULT, READINGS
from wsnlab.studies.schema import Check, Claim
from wsnlab.studies.vocabulary import OUTCOMES

HOLDS, PARTLY, DEPENDS, UNCLEAR, FAILS, UNCHECKED = OUTCOMES
_CLAIM_COLUMNS = ["claim", "text", "outcome", "passed", "checks", "evidence", "where", "obstacle", "finding", "remark"]


@dataclass(frozen=True)
class Reading:
    name: str
    claims: dict[str, Claim]  # at the dimensions of this reading
    results: Results


def judge_claims(
    readings: list[Reading], trials: Iterable[Reading] = (), labels: Labels | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The claims with their outcomes, and their evidence. `trials` are all readings, on part of one experiment."""
    trials, outcomes, numbers = list(trials), [], []
    for name, claim in readings[-1].claims.items():
        tables = {each.name: evidence(each.claims[name].checks, each.results) for each in readings}
        gaps = [_is_incomplete(each.claims[name], tables[each.name], each.results.coverage) for each in readings]
        found = {key: UNCHECKED if any(gaps) else outcome_of(table) for key, table in tables.items()}
        finding, remark = UNCHECKED if any(gaps) else _together(tables), ""
        if finding == FAILS:
            finding, remark = _second_chance(name, tables, trials)
        elif finding == UNCLEAR and not any(HOLDS in _possible(table) for table in tables.values()):
            remark = "It is surely missed in part; only how far is within noise."
        obstacle = _obstacle(claim, tables[readings[-1].name], readings[-1].results.coverage)
        obstacle = obstacle or f"It was {NOT_RUN}." * any(gaps)
        rows = described(pd.concat(table.assign(reading=key) for key, table in tables.items()), claim.checks, labels)
        missed = rows.check[rows[["direction", "size"]].isin([MISSED, UNSURE]).any(axis=1)].nunique()
        words = "\n".join(filter(None, [obstacle, *in_brief(rows), remark]))
        outcomes.append(
            [name, claim.text, UNCHECKED if obstacle else finding, 0 if any(gaps) else len(claim.checks) - missed]
            + [len(claim.checks), words, claim.where, obstacle, finding, remark, *map(found.get, READINGS)]
        )
        numbers.append(rows.assign(claim=name))
    table = pd.DataFrame(outcomes, columns=[*_CLAIM_COLUMNS, *READINGS]).fillna("")
    empty = pd.DataFrame(columns=["claim", "reading", *COLUMNS, "subject", "case", "condition"])
    return table, pd.concat(numbers, ignore_index=True)[empty.columns] if numbers else empty


def outcome_of(rows: pd.DataFrame) -> str:
    """Under one reading."""
    directions, sizes = rows.direction[rows.direction != ""], rows["size"][rows["size"] != ""]
    mostly = rows.meets[directions.index].mean() > 0.5
    if directions.empty:  # then its size is all that it states
        directions, mostly = sizes, (sizes == MET).mean() > 0.5
    if directions.empty:
        return UNCHECKED
    if (directions == MISSED).any():
        return PARTLY if mostly else FAILS
    if (directions == UNSURE).any():
        return UNCLEAR
    return PARTLY if (sizes == MISSED).any() else UNCLEAR if (sizes == UNSURE).any() else HOLDS


def _together(tables: dict[str, pd.DataFrame]) -> str:
    """Under all readings. The default one only has to be compatible, unless the claim is to be refuted."""
    found = {name: outcome_of(table) for name, table in tables.items()}
    if not set.intersection(*map(_possible, tables.values())):
        return DEPENDS
    judged = {outcome for name, outcome in found.items() if name != DEFAULT or len(found) == 1 or outcome != UNCLEAR}
    return next(iter(judged)) if len(judged) == 1 and {*found.values()} != {FAILS, UNCLEAR} else UNCLEAR


def _possible(rows: pd.DataFrame) -> set[str]:
    """The outcomes that more seeds could bring."""
    order, unsure = [HOLDS, PARTLY, FAILS, UNCHECKED], rows.direction == UNSURE
    best, worst = (
        order.index(outcome_of(rows.replace({UNSURE: status}).assign(meets=rows.meets.mask(unsure, status == MET))))
        for status in (MET, MISSED)
    )
    return set(order[best : worst + 1])


def _second_chance(name: str, tables: dict[str, pd.DataFrame], trials: list[Reading]) -> tuple[str, str]:
    """A claim is not refuted if some other reading meets all the missed conditions that it was run on."""
    some = trials[0].claims[name].checks if trials else []
    missed = set.intersection(*(set(_numbers(table[table.direction == MISSED], some)) for table in tables.values()))
    for trial in trials if missed else []:
        rows = evidence(trial.claims[name].checks, trial.results)
        rows = rows[(rows.direction != "") & (rows.dimension != 0)]  # a trial has just one of "all" dimensions
        statuses = {key: each for key, each in zip(_numbers(rows, some), rows.direction, strict=True) if key in missed}
        if not statuses:
            break
        if set(statuses.values()) == {MET}:
            whole = len(statuses) == len(missed)
            where = "" if whole else " at the lowest dimension, and was run no further"
            return DEPENDS if whole else UNCLEAR, f"Another reading ({trial.name}) meets the missed conditions{where}."
    return FAILS, ""


def _numbers(rows: pd.DataFrame, checks: list[Check]) -> Iterator[tuple[object, ...]]:
    """What tells a number from the claim's others under any reading, though that may move a check's one dimension."""
    for row in rows.to_dict("records") if checks else []:
        fixed = len(checks[row["check"]].dimension) == 1
        yield row["check"], *(str(row[key]) for key in KEYS if not (key == "dimension" and fixed))


def _is_incomplete(claim: Claim, rows: pd.DataFrame, coverage: Coverage) -> bool:
    for number, check in enumerate(claim.checks):
        own = rows[(rows.check == number) & (rows.among == "ours")]
        experiments = {*check.experiment} or {*own.experiment.dropna()} or {*coverage.seeds}
        if check.part != "context":
            if own.empty or any(coverage.lacks(name, each) for name in experiments for each in check.statistic):
                return True
            # An experiment that is not complete may lack the very problems on which the check would fail.
            present = check.problem and set(check.problem) <= set(own.problem) and len(check.dimension) <= 1
            if not (present or experiments <= set(coverage.complete)):
                return True
    return False


def _obstacle(claim: Claim, rows: pd.DataFrame, coverage: Coverage) -> str:
    deciding = [check for check in claim.checks if check.part != "context"]
    named = {name for check in deciding for part in (check, check.minus) if part for name in part.algorithm}
    experiments = [name for check in deciding for name in check.experiment] or rows.experiment.dropna()
    ours = [coverage.rests_on[name] for name in experiments if name in coverage.rests_on]
    ours += ["a stand-in"] * bool(named & set(coverage.stand_ins))
    return claim.obstacle or (f"It rests on {ours[0]}." if ours else "")
