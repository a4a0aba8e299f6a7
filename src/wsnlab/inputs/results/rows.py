"""Which rows of a table of results are no results: summaries, titles of further tables, and points of a curve."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from wsnlab.core.errors import InputError
from wsnlab.inputs.messages import some
from wsnlab.inputs.numbers import simplified
from wsnlab.inputs.results.layout import STEP, Layout
from wsnlab.inputs.results.names import Kind, is_case, is_function, is_summary, kind_of
from wsnlab.inputs.results.records import MEASURES
from wsnlab.inputs.stated import flag
from wsnlab.inputs.table import Table

LEAST_CURVE = 12  # rows; fewer may well fall all the way by chance
RUN_NUMBER = re.compile(r"\D*(\d{1,18})(?:[.,]0+)?")  # as in 3, 3.0 and run 3


def evident_runs(table: Table, layout: Layout, keys: pd.DataFrame) -> pd.Series:
    """Mark the rows that the table's structure shows to be runs, whatever their algorithm and problem are called."""
    roles = [role for role in ("algorithm", "problem") if role in keys]
    if not roles or "statistic" in keys or any("is_mean" in facts for facts in layout.results.values()):
        return pd.Series(False, keys.index)
    places = [place for role in roles for place in layout.labels[role]]
    fully_named = pd.Series([len(roles) == 2 and all(row[place] for place in places) for row in table.rows], keys.index)
    if "seed" not in keys:
        # Runs with no number repeat their labels, and a summary does not.
        repeats = keys.groupby(list(keys.columns.drop("origin")))["origin"].transform("size")
        return fully_named & (repeats > 1) & (repeats >= repeats.median())
    labels = list(filter(None, keys["seed"].unique()))
    numbers = {label for label in labels if RUN_NUMBER.fullmatch(simplified(label))}
    numbered = keys["seed"].isin(numbers - set(_no_labels(labels, "seed", stated=False)))
    # A spreadsheet's row of means may average the run numbers too. It lacks a name, and it has only one number.
    counted = keys["seed"].where(numbered).groupby([keys[role] for role in roles]).transform("nunique") > 1
    return numbered & (fully_named | counted)


def without_summaries(table: Table, layout: Layout, keys: pd.DataFrame) -> tuple[Table, pd.DataFrame]:
    """Rows such as Total, Mean rank and +/=/- are no runs, unless the table's structure shows that they are."""
    reasons = pd.Series("", keys.index)
    for role in (each for each in ("algorithm", "problem", "seed") if each in keys):
        odd = _no_labels(list(filter(None, keys[role].unique())), role, role in table.stated)
        reasons = reasons.mask(keys[role].isin(odd), keys[role])
    if "statistic" in keys:
        other = ~keys["statistic"].map(kind_of).isin([Kind.MEAN, Kind.STD]) & (keys["statistic"] != "")
        reasons = reasons.mask(other, keys["statistic"])
    labelled = {place for own in layout.labels.values() for place in own}
    for at, row in enumerate(table.rows):
        first = next((place for place, cell in enumerate(row) if cell), 0)
        bare = first in layout.index or not all(row[place] for place in labelled) or not labelled
        if bare and first not in layout.labels.get("statistic", []) and is_summary(row[first]) and row[first] != "-":
            reasons.iloc[at] = row[first]
    reasons = reasons.mask(evident_runs(table, layout, keys), "")
    if (start := _unlabelled_mean(table, layout, labelled)) is not None:
        reasons.iloc[start:] = f"those from line {table.lines[start]}, which has the means of those above"
    _check_one_table(table, layout, keys)
    kept = list(keys.index[reasons == ""])
    if len(kept) < len(keys):
        table.notes.append(
            f"{table.source}: these rows hold no results and are left out: {some(reasons[reasons != ''])}."
        )
    rest = replace(table, rows=[table.rows[at] for at in kept], lines=[table.lines[at] for at in kept])
    return rest, keys.loc[kept].reset_index(drop=True)


def _no_labels(labels: list[str], role: str, stated: bool) -> list[str]:
    kinds: tuple[Kind, ...] = ()
    wordy = []
    if role == "seed":
        kinds = Kind.SETTING, Kind.STEP
        if sum(map(str.isdigit, labels)) > max(1, len(labels) / 2):  # then a word, in any language, is no run
            wordy = [label for label in labels if not re.search(r"\d", label)]
    elif role == "algorithm" and not stated:
        kinds = Kind.SETTING, Kind.STEP
    elif role == "problem" and not stated and sum(map(is_function, labels)) > len(labels) / 2:
        kinds = Kind.VALUE, Kind.ERROR, Kind.REMARK, *[Kind.MEASURE] * labels[-1].isupper()  # MAE, but not coverage
    named = [label for label in labels if role == "seed" or (len(label) > 1 and not is_case(label))]
    odd = [*wordy, *filter(is_summary, labels), *(label for label in named if kind_of(label) in kinds)]
    if role != "seed" and set(odd) == set(labels):
        # With no other rows to sum up, P1, P2 and P3 are a series of names, and no percentiles.
        return [label for label in odd if not label[-1].isdigit()]
    return odd


def _unlabelled_mean(table: Table, layout: Layout, labelled: set[int]) -> int | None:
    """Where the closing rows begin, if the first has no label, is set apart, and holds each column's mean."""
    for at in range(max(2, len(table) - 6), len(table)):
        apart = table.lines[at] > table.lines[at - 1] + 1 or any(table.rows[at - 1][place] for place in labelled)
        if apart and not any(table.rows[at][place] for place in (*labelled, *layout.index)):
            try:
                values = np.array(
                    [[table.number(row[place], 0, place) for place in layout.results] for row in table.rows[: at + 1]]
                )
            except InputError:
                return None
            with np.errstate(all="ignore"):
                if (abs(values[-1] - values[:-1].mean(axis=0)) < 0.02 * np.ptp(values[:-1], axis=0)).all():
                    return at
    return None


def _check_one_table(table: Table, layout: Layout, keys: pd.DataFrame) -> None:
    """A title among the rows may head a group of problems. If the same ones follow again, it heads another table."""
    subjects, firsts = keys.drop(columns="origin").assign(constant=0), Counter(row[0] for row in table.rows)
    for at, row in enumerate(table.rows[1:-1], 1):
        titles = [cell for cell in row if cell]
        headed = table.lines[at + 1] > table.lines[at] + 1  # the header again, which the reader has passed over
        if titles == row[:1] and firsts[row[0]] == 1 and re.search(r"[^\W\d]{2}|=", row[0]) and not is_function(row[0]):
            if (headed or len(layout.results) > 1) and len(subjects[:at].merge(subjects[at + 1 : at + 2])):
                raise table.error(
                    at, None, f"{titles[0][:40]!r} begins another table; save each in a file or sheet of its own"
                )


def check_not_a_curve(table: Table, layout: Layout, columns: list[pd.DataFrame]) -> None:
    """Rows with no run number whose results only ever fall."""
    if {"seed", "problem", "algorithm", STEP} & set(layout.labels) or len(table) < LEAST_CURVE:
        return
    changes = [each[next(name for name in MEASURES if name in each)].diff().dropna() for each in columns]
    if all((each <= 0).all() for each in changes) and sum((each < 0).sum() for each in changes) >= LEAST_CURVE / 2:
        cause = f"{table.source}: the results only ever fall from row to row, like a curve of convergence"
        if index := [table.reference(place) for place in layout.index]:
            raise InputError(
                f"{cause}. Give {flag('column', STEP, index[0])} to take the last row, "
                f"or {flag('column', 'seed', index[0])} if they are sorted runs"
            )
        table.notes.append(f"{cause}, but each row is taken as a run.")
