"""Our own runs.parquet, and other parquet files that have its columns."""

from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.core.errors import InputError, unknown
from wsnlab.inputs.grids import parquet_frame
from wsnlab.inputs.results.records import UNUSED, as_records
from wsnlab.inputs.stated import Stated

_TYPES = {"algorithm": str, "problem": str, "dimension": "int64", "seed": "int64", "value": float, "error": float}


def read_parquet(path: Path, experiment: str | None, stated: Stated | None = None) -> pd.DataFrame | None:
    """None if it must be read as any other table."""
    (frame, header), stated = parquet_frame(path), stated or Stated()
    names = list(map(str, frame))
    standard = {"algorithm", "problem"} <= set(names) and {"error", "value"} & set(names)
    if not standard or (stated.roles_in(names, [role for role, _ in stated.columns]) and not header):
        return None
    stated.follow(names, {})
    if stated.rows:
        frame = frame.iloc[stated.select(names, frame.astype(str).fillna("").to_numpy().tolist())[0]]
    labels = (header or {}).get("labels", {})
    for name in [each for each in names if each not in (*_TYPES, "experiment") and not header]:
        frame[UNUSED + name] = frame[name].astype(str)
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
    if header and "task" in frame and "method" in header.get("parts", {}):
        frame["use_label"] = frame["task"].map(_uses(header))
    return as_records(one_experiment(frame, experiment, str(path)), str(path))


def _uses(header: dict[str, Any]) -> dict[str, str]:
    """Return the algorithm that each task ran, which a study may have given another name."""
    place, methods = list(header["parts"]).index("method"), header["parts"]["method"]
    return {task: methods[parts[place]]["use"] for task, parts in header["tasks"].items()}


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
