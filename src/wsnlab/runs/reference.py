"""The small part of a study's results that is worth keeping under version control."""

import json
from pathlib import Path

import pandas as pd

from wsnlab.core.files import write_text
from wsnlab.runs import store


def write_reference(source: Path, target: Path) -> None:
    for name in ("runs", "verdicts", "claims"):
        header = store.read_header(source / f"{name}.parquet")
        table = store.read(source / f"{name}.parquet")
        if name == "runs":
            provenance = {key: value for key, value in header.items() if key not in ("tasks", "parts", "kind")}
            provenance |= _totals(table) | {"settings": header["parts"]}
            table["seconds"] = table.seconds.round(3)  # the other digits are noise, and a quarter of the file
        store.write(target / f"{name}.parquet", table, **header)
    write_text(target / "provenance.json", json.dumps(provenance, indent=1) + "\n")


def _totals(runs: pd.DataFrame) -> dict[str, float]:
    distinct = runs.drop_duplicates(["task", "seed"])
    hours = round(float(distinct.seconds.sum()) / 3600, 3)
    return {"runs": len(distinct), "evaluations": int(distinct.evaluations.sum()), "core_hours": hours}
