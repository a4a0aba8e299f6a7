"""Our own runs.parquet."""

import json
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from wsnlab.core.errors import InputError, unknown
from wsnlab.inputs.grids import MAX_ROWS
from wsnlab.inputs.results.records import as_records
from wsnlab.inputs.text import read_bytes

_TYPES = {"algorithm": str, "problem": str, "dimension": "int64", "seed": "int64", "value": float, "error": float}


def read_parquet(path: Path, experiment: str | None) -> pd.DataFrame:
    read_bytes(path, 0)  # for its checks
    try:
        with pq.ParquetFile(path) as file:
            if file.metadata.num_rows > MAX_ROWS:
                raise InputError(f"{path} has {file.metadata.num_rows:,} rows; the limit is {MAX_ROWS:,}")
            frame = file.read().to_pandas().reset_index(drop=True)
            labels = json.loads((file.metadata.metadata or {}).get(b"wsnlab", "{}")).get("labels", {})
    except (pa.ArrowException, OSError):
        raise InputError(f"{path} is damaged or is not a parquet file") from None
    for name in ("algorithm", "problem", "error" if "error" in frame else "value"):
        if name not in frame:
            raise InputError(f"{path} is not a table of runs: it has no column {name!r}")
    if frame.empty:
        raise InputError(f"{path} holds no runs")
    if "mean" in frame and "seed" in frame and frame["seed"].isna().all():  # an earlier comparison of means
        frame = frame.drop(columns=["seed", "mean", "value", "error"], errors="ignore").assign(
            number=frame["mean"], is_mean=True
        )
    for name in frame.columns.intersection(list(_TYPES)):
        if _TYPES[name] is not float and frame[name].isna().any():
            raise InputError(f"{path}, column {name!r}: a cell is empty")
        try:
            frame[name] = frame[name].astype(_TYPES[name])
        except (TypeError, ValueError):
            raise InputError(f"{path}, column {name!r}: a cell is not a number") from None
    frame = frame.assign(**{f"{key}_label": frame[key].map(known) for key, known in labels.items()})
    return as_records(one_experiment(frame, experiment, str(path)), str(path))


def one_experiment(frame: pd.DataFrame, experiment: str | None, source: str) -> pd.DataFrame:
    """Experiments differ in budget or settings, so their runs are never pooled."""
    held = list(frame["experiment"].dropna().unique()) if "experiment" in frame else []
    if len(held) < 2:
        return frame
    if experiment is None:
        raise InputError(f"{source} holds the experiments {', '.join(map(str, held))}; choose one with --experiment")
    if experiment not in held:
        raise InputError(f"{source}: {unknown('experiment', experiment, map(str, held))}")
    return frame[frame["experiment"] == experiment]
