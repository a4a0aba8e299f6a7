"""Evidence in words: what each number is, what it must meet, and how it is written."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from wsnlab.analysis.evidence import MISSED, limits_of
from wsnlab.studies.ambiguity import READINGS
from wsnlab.studies.schema import Check
from wsnlab.studies.vocabulary import ALL_DIMENSIONS, STATISTICS

Labels = dict[str, dict[str, str]]  # of each experiment, problem and algorithm
_SHOWN = 3  # numbers spelled out for one check


def number(value: float, statistic: str, quantity: str = "") -> str:
    if math.isnan(value):
        return ""
    unit = STATISTICS[statistic].unit if statistic in STATISTICS else "number"
    if math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif unit == "value" and quantity == "coverage":
        text = f"{value:z.4f}"
    elif value % 1 == 0 and abs(value) < 1e5 or 100 <= abs(value) < 1e5:
        text = f"{value + 0:,.0f}"
    elif unit == "rank":
        text = f"{value:z.2f}"
    else:
        mantissa, _, exponent = f"{value:.3g}".partition("e")
        text = f"{mantissa}e{int(exponent)}" if exponent else mantissa
    return text.replace("-", "−")


def interval(row: Any) -> str:
    """Empty if it is a single point, or unknown."""
    value, low, high = (number(each, row.statistic, row.quantity) for each in (row.value, row.low, row.high))
    return "" if {low, high} <= {value, ""} else f"[{low}, {high}]"


def with_interval(row: Any) -> str:
    return f"{number(row.value, row.statistic, row.quantity)} {interval(row)}".rstrip()


def described(rows: pd.DataFrame, checks: list[Check], labels: Labels | None) -> pd.DataFrame:
    """With a `subject` and a `condition` for each check, and the `case` that tells its rows apart."""
    rows = rows.reset_index(drop=True).assign(subject="", case="", condition="")
    rows["quantity"] = rows.quantity.fillna("")
    for (place, among), own in rows.groupby(["check", "among"]):
        check = checks[place]
        varied = [
            key
            for key in ("statistic", "algorithm", "experiment", "problem", "dimension")
            if own.groupby("reading")[key].nunique().max() > 1
        ]
        if "problem" in varied and own.groupby(["reading", "problem"]).dimension.nunique().max() == 1:
            varied = [key for key in varied if key != "dimension"]
        subject = check.label or _subject(check, own, varied, labels or {})
        rows.loc[own.index, "subject"] = subject + ", among the printed rivals" * (among == "printed")
        rows.loc[own.index, "condition"] = _condition(check) if among == "ours" and check.part != "context" else ""
        rows.loc[own.index, "case"] = [
            ", ".join(filter(None, (_label(labels or {}, key, row[key]) for key in varied)))
            for row in own.to_dict("records")
        ]
    return rows


def _label(labels: Labels, key: str, value: Any) -> str:
    if pd.isna(value):
        return ""
    if key == "dimension":
        return "all D" if value in (ALL_DIMENSIONS, "all") else f"D = {value}"
    return STATISTICS[value].label if key == "statistic" else labels.get(key, {}).get(value, value)


def _subject(check: Check, rows: pd.DataFrame, varied: list[str], labels: Labels) -> str:
    text = "value" if "statistic" in varied else STATISTICS[check.statistic[0]].label
    if "algorithm" not in varied and (name := _label(labels, "algorithm", rows.algorithm.iloc[0])):
        text += f" {'against' if STATISTICS[check.statistic[0]].of_reference else 'of'} {name}"
    for key, names in check.minus.model_dump(exclude_defaults=True).items() if check.minus else []:
        other = _label(labels, key, names[0]) if len(names) == 1 else "the strongest rival"
        text += f" less {other}" if key == "statistic" else f", less that of {other}"
    return f"{check.take} of the {text}" if check.take else text


def _condition(check: Check) -> str:
    limits = [f"{name.replace('_', ' ')} {limit:g}".replace("-", "−") for name, limit in limits_of(check).items()]
    return " and ".join(limits + ["as good as printed"] * check.reproduces)


def in_brief(rows: pd.DataFrame) -> Iterator[str]:
    """A line for each check under each reading, with the clearest misses first."""
    for (reading, _, _), own in rows.groupby(["reading", "check", "among"], sort=False):
        first, missed = own.iloc[0], own[["direction", "size"]].eq(MISSED).any(axis=1)
        shown = own.loc[missed.sort_values(ascending=False, kind="stable").index[:_SHOWN]]
        numbers = [f"{row.case}: {with_interval(row)}".removeprefix(": ") for row in shown.itertuples()]
        head = f"{first.subject} ({first.condition})" if first.condition else first.subject
        head = f"{READINGS[reading]} reading: {head}" if rows.reading.nunique() > 1 else head
        yield f"{head}: {'; '.join(numbers + ['…'] * (len(own) > _SHOWN))}"
