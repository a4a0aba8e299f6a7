"""Pick numbers out of the table of measures, as study files ask for them."""

import pandas as pd

from wsnlab.analysis.design import CELL
from wsnlab.studies.schema import Quantity, Selection
from wsnlab.studies.vocabulary import ALL_DIMENSIONS

KEYS = [*CELL, "statistic"]


def select(table: pd.DataFrame, selection: Selection) -> pd.DataFrame:
    """The rows with these keys, as far as the table has such columns. `all` dimensions must be asked for by name."""
    keep = pd.Series(True, table.index)
    for key in (key for key in KEYS if key in table):
        wanted = getattr(selection, key)
        if key == "dimension" and wanted:
            keep &= table[key].isin([ALL_DIMENSIONS if each == "all" else each for each in wanted])
        elif key == "dimension":  # imported results may have no dimension but this one
            keep &= (table[key] != ALL_DIMENSIONS) | (table[key] == ALL_DIMENSIONS).all()
        elif wanted:
            keep &= table[key].isin([*wanted, ""] if key == "problem" else wanted)
    return table[keep]


def paired(measures: pd.DataFrame, wanted: Quantity) -> pd.DataFrame:
    """The selected rows, each with the counterparts that `minus` names: `subtracted`, of `other`."""
    rows = select(measures, wanted)
    if not wanted.minus:
        return rows
    changes = {key: values for key in KEYS if (values := getattr(wanted.minus, key))}
    others = select(measures, wanted.model_copy(update=changes))
    others = others.assign(other=others[list(changes)].astype(str).agg(" ".join, axis=1) if len(others) else "")
    shared = [key for key in KEYS if key not in changes]
    return rows.merge(others[[*shared, "value", "other"]].rename(columns={"value": "subtracted"}), on=shared)


def quantity(measures: pd.DataFrame, wanted: Quantity) -> pd.DataFrame:
    """The selected rows, less their counterparts, reduced to one row if asked."""
    rows = paired(measures, wanted)
    if wanted.minus:
        rows = rows.assign(value=rows.value - rows.subtracted)
    if wanted.take and len(rows):
        common = {key: rows[key].iloc[0] if rows[key].nunique() == 1 else None for key in rows if key != "subtracted"}
        rows = pd.DataFrame([{**common, "value": rows.value.agg(wanted.take)}])
    return rows
