"""Read the results that experiments are set against."""

from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.runs import store
from wsnlab.studies.against import ENTRIES

_COLUMNS = {
    **dict.fromkeys(["experiment", "source", "algorithm", "label", "marks", "problem"], "str"),
    **{"dimension": int, "seed": float, "reported": float, "error": float, "maximise": bool},
}


def read_recorded(leagues: dict[str, list[dict[str, Any]]]) -> pd.DataFrame:
    """A row for each run. An entry has one with no seed for its mean error, which is NaN where it is doubtful."""
    parts = [
        (_entries(source) if ENTRIES in source else _runs(source)).assign(experiment=experiment)
        for experiment, sources in leagues.items()
        for source in sources
    ]
    table = (pd.concat(parts) if parts else pd.DataFrame()).reindex(columns=list(_COLUMNS)).astype(_COLUMNS)
    return table.assign(algorithm=table.source + "/" + table.algorithm)  # apart from any name of the study's own


def read_records(files: list[dict[str, Any]]) -> pd.DataFrame:
    """Return other studies' records, on the problems that they share with this one."""
    parts = []
    for file in files:
        records = store.read(Path(file["path"]))
        records["source"] = records.source.replace("", file["study"])
        parts.append(records[records.problem.isin(file["problems"])])
    return pd.concat(parts) if parts else pd.DataFrame()


def _runs(source: dict[str, Any]) -> pd.DataFrame:
    runs = store.read(Path(source["runs"]))
    names = pd.DataFrame.from_dict(source["algorithms"], "index", columns=["label", "marks"])
    return (
        runs[runs.experiment == source["experiment"]].join(names, "algorithm", "inner").assign(source=source["study"])
    )


def _entries(source: dict[str, Any]) -> pd.DataFrame:
    rows = pd.read_csv(source[ENTRIES], dtype={"origin": "str"})
    label = rows.algorithm + " (" + rows.origin + ")"
    return rows.assign(source=ENTRIES, label=label, marks="", error=rows["mean"].mask(rows.doubtful), maximise=False)
