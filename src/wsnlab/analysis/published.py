"""Read a paper's printed values, and find our counterpart of each."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.analysis.selecting import KEYS, quantity
from wsnlab.inputs.table import read_table
from wsnlab.studies.schema import Published, Quantity
from wsnlab.studies.vocabulary import ALL_DIMENSIONS, STATISTICS

COLUMNS = ["table", "experiment", "problem", "dimension", "algorithm", "statistic", "value", "digits", "note"]


def read_published(path: Path | None) -> pd.DataFrame:
    if path is None:
        return pd.DataFrame(columns=COLUMNS)
    table = read_table(path, dict.fromkeys(COLUMNS, ()), COLUMNS)
    printed = pd.DataFrame(
        {name: table.texts(name, optional=name not in ("experiment", "statistic")) for name in COLUMNS}
    )
    printed["value"] = table.numbers("value")
    for name in ("dimension", "digits"):
        printed[name] = pd.array(table.numbers(name, optional=name == "dimension").round(), "Int64")
    return printed


def counterparts(printed: pd.DataFrame, measures: pd.DataFrame, published: Published) -> pd.DataFrame:
    """For each printed row: the keys of our statistic (`our_problem` and so on), its value, and any obstacle."""
    values = dict(zip(measures[KEYS].itertuples(index=False, name=None), measures.value, strict=True))
    sizes = measures[measures.problem != ""].groupby(["experiment", "problem"]).dimension.min().to_dict()
    rows = []
    for row in printed.astype(object).where(printed.notna(), "").to_dict("records"):
        changes: dict[str, Any] = {}
        obstacle = "a doubtful printed value" if any(words in row["note"] for words in published.doubtful) else ""
        for reading in published.readings:
            if all(str(row[key]) in map(str, np.ravel(allowed)) for key, allowed in reading.where.items()):
                changes |= {key: getattr(reading.ours, key) for key in reading.ours.model_fields_set}
                obstacle = reading.obstacle or obstacle
        lists = {key: changes.get(key, [row[key]]) for key in KEYS}
        if lists["dimension"] == [""]:  # a problem's only dimension, or else all of an experiment's
            lists["dimension"] = [sizes.get((*lists["experiment"], *lists["problem"]), "all")]
        keys = {key: each[0] if len(each) == 1 else None for key, each in lists.items()}
        keys["dimension"] = ALL_DIMENSIONS if keys["dimension"] == "all" else keys["dimension"]
        if changes.get("minus") or changes.get("take"):
            wanted = {key: [each for each in chosen if each != ""] for key, chosen in lists.items()}
            found = quantity(measures, Quantity().model_copy(update=changes | wanted))
            ours, derived = found.value.iloc[0] if len(found) == 1 else np.nan, True
        else:
            ours, derived = values.get(tuple(keys.values()), np.nan), False
        if keys["statistic"] not in STATISTICS:
            obstacle = obstacle or "no such statistic is computed"
        rows.append({f"our_{key}": each for key, each in keys.items()})
        rows[-1] |= {"ours": ours, "derived": derived, "obstacle": obstacle}
    columns = [*(f"our_{key}" for key in KEYS), "ours", "derived", "obstacle"]
    return pd.DataFrame(rows, printed.index, columns).astype({"our_dimension": "Int64", "ours": float, "derived": bool})
