"""What the field commands share: their output folder, summary.json and reports of progress."""

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from wsnlab.core.errors import InputError
from wsnlab.core.files import write_text

FORMAT_VERSION = 1

Progress = Callable[[str, float], None]  # told what is being done, and the share of it that is done


def no_progress(stage: str, done: float) -> None:
    """The `Progress` that shows nothing."""


def output_folder(out: str | Path, names: Iterable[str] = (), inputs: Iterable[object] = ()) -> Path:
    """Check, before any long work, that the files `names` can be written in `out` without replacing an input."""
    folder = Path(out)
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir():
        raise InputError(f"cannot write to {folder}: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: no permission to write in {nearest}")
    sources = {Path(each).resolve() for each in inputs if isinstance(each, str | Path)}
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"cannot write {target}: it is a folder")
        if target.resolve() in sources:
            raise InputError(f"{target} is an input and would be overwritten; choose another output folder")
    return folder


def write_summary(folder: Path, summary: Mapping[str, Any]) -> None:
    """Write summary.json. Write it last, so that it marks a finished folder."""
    write_json(folder / "summary.json", {"format_version": FORMAT_VERSION, **summary})


def write_json(path: Path, content: Mapping[str, Any]) -> None:
    """Write strict JSON: NumPy's numbers become plain ones, and NaN and infinity become null."""
    write_text(path, json.dumps(_plain(content), indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
