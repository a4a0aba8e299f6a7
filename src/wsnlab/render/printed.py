"""A paper's printed values, ready to stand beside ours."""

from typing import Any

import pandas as pd

from wsnlab.analysis.selecting import KEYS

Row = dict[str, Any]


def printed_rows(verdicts: pd.DataFrame) -> list[Row]:
    """Return the rows of the verdicts, each with its value as text under `printed`."""
    return [row | {"printed": _text(row)} for row in verdicts.to_dict("records")]


def our_key(row: Row) -> tuple[Any, ...]:
    return tuple(row[f"our_{key}"] for key in KEYS)


def printed_by_key(rows: list[Row]) -> dict[tuple[Any, ...], Row]:
    """Return the rows that are the counterpart of one of our statistics, by its key."""
    return {our_key(row): row for row in rows if not row["derived"]}


def _text(row: Row) -> str:
    """Write the printed value as ours are written, with its own number of digits."""
    value, digits = row["value"], max(1, row["digits"])
    plain = row["our_statistic"] not in ("mean", "std", "best", "worst", "median") or "coverage" in row["problem"]
    if value == 0 or (plain and abs(value) >= 1e-3):
        return f"{value:,.0f}" if value % 1 == 0 else f"{value:.{digits}g}"
    return f"{value:.{digits - 1}e}"
