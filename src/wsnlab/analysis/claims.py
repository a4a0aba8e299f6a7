"""Work out whether each of a paper's claims holds."""

import operator
from typing import Any

import pandas as pd

from wsnlab.analysis.selecting import KEYS, quantity, select
from wsnlab.analysis.verdicts import CLOSE_FACTOR, NOT_RUN, Coverage
from wsnlab.studies.schema import Check, Claim
from wsnlab.studies.vocabulary import STATISTICS

HOLDS, FAILS, UNCHECKED = "holds", "does not hold", "cannot be checked"
_LIMITS = {"above": operator.gt, "below": operator.lt, "at_least": operator.ge, "at_most": operator.le}
_SHOWN = 4  # numbers spelled out for one check


def claims(
    stated: dict[str, Claim], measures: pd.DataFrame, verdicts: pd.DataFrame, coverage: Coverage
) -> pd.DataFrame:
    """A claim holds if all its checks pass, and does not hold if one fails, even where others could not be made."""
    rows = []
    for name, claim in stated.items():
        results = [_check(check, measures, verdicts, coverage) for check in claim.checks]
        outcomes = {outcome for outcome, _ in results} or {UNCHECKED}
        outcome = next(each for each in (FAILS, UNCHECKED, HOLDS) if each in outcomes)
        passed = sum(each == HOLDS for each, _ in results)
        evidence = claim.obstacle or "\n".join(text for _, text in results)
        rows.append((name, claim.text, outcome, passed, len(results), evidence))
    return pd.DataFrame(rows, columns=["claim", "text", "outcome", "passed", "checks", "evidence"])


def _check(check: Check, measures: pd.DataFrame, verdicts: pd.DataFrame, coverage: Coverage) -> tuple[str, str]:
    limits = {name: limit for name in _LIMITS if (limit := getattr(check, name)) is not None}
    subject = ", ".join(STATISTICS[name].label for name in check.statistic)
    subject += " (difference)" if check.minus else ""
    subject = f"{check.take} of {subject}" if check.take else subject
    wanted = [f"{name.replace('_', ' ')} {limit:g}" for name, limit in limits.items()]
    wanted += ["near the printed value or better"] if check.reproduces else []
    head = f"{subject}, {' and '.join(wanted)}"

    rows = quantity(measures, check)
    passes = pd.Series(True, rows.index)
    for name, limit in limits.items():
        passes &= _LIMITS[name](rows.value, limit)
    basis = select(measures, check)
    others = check.minus.algorithm if check.minus else []
    obstacle = ""
    if rows.empty or any(map(coverage.lacks, basis.experiment, basis.statistic)):
        obstacle = NOT_RUN
    elif set(coverage.stand_ins) & {*check.algorithm, *others}:
        obstacle = "it rests on a stand-in"
    if check.reproduces and len(rows):
        printed = verdicts[~verdicts.derived.astype(bool)].drop(columns=KEYS)
        printed = printed.rename(columns={"value": "printed", **{f"our_{key}": key for key in KEYS}})
        rows = rows.merge(
            printed[[*KEYS, "printed", "verdict", "error_ratio"]].drop_duplicates(KEYS), how="left"
        ).set_index(rows.index)
        # Runs that scatter widely are "consistent" with almost anything, so the size must be right too.
        passes &= (rows.verdict != "worse") & ~(rows.error_ratio > CLOSE_FACTOR)
        if passes.all() and rows.verdict.fillna("none").eq("none").any():
            obstacle = obstacle or "a printed value has no verdict"
    # An experiment that is not complete may lack the very problems on which the check would fail.
    if passes.all() and not set(basis.experiment) <= set(coverage.complete) and not _all_present(check, basis):
        obstacle = obstacle or NOT_RUN

    outcome = UNCHECKED if obstacle else HOLDS if passes.all() else FAILS
    telling = rows[~passes] if outcome == FAILS and len(rows) > _SHOWN else rows
    if limits and len(telling) > _SHOWN:  # show the clearest failures, or the narrowest passes
        limit = next(iter(limits.values()))
        telling = telling.sort_values("value", key=lambda values: abs(values - limit), ascending=outcome != FAILS)
    numbers = [_describe(row, len(check.experiment) > 1) for row in telling[:_SHOWN].to_dict("records")] + ["…"] * (
        len(telling) > _SHOWN
    )
    tally = f"{passes.sum()} of {len(rows)} pass; " if len(rows) > 1 else ""
    verdict = {HOLDS: "Passes", FAILS: "Fails", UNCHECKED: f"Not checked ({obstacle})"}[outcome]
    return outcome, f"{verdict}: {head}" + (f". {tally}{'; '.join(numbers)}" if numbers else "")


def _all_present(check: Check, basis: pd.DataFrame) -> bool:
    return bool(check.problem) and set(check.problem) <= set(basis.problem) and len(check.dimension) <= 1


def _describe(row: dict[str, Any], among_experiments: bool) -> str:
    experiment = row["experiment"] if among_experiments or not row["problem"] else None
    parts = [row["algorithm"], experiment, row["problem"], f"D = {row['dimension']:.0f}" if row["dimension"] else None]
    name = ", ".join(part for part in parts if isinstance(part, str) and part)
    text = f"{row['value']:.4g}"
    if "subtracted" in row:
        text = f"{row['value'] + row['subtracted']:.4g} against {row['subtracted']:.4g} for {row['other']}"
    if not pd.isna(row.get("printed")):
        far = f", with {row['error_ratio']:.3g} times the error" * (row["error_ratio"] > CLOSE_FACTOR)
        text += f" (printed {row['printed']:.4g}: {row['verdict']}{far})"
    return f"{name}: {text}" if name else text
