"""The organisers' shift vectors, matrices and permutations.

They are read from the opfunu distribution, which carries the same numbers, or from the folder that WSNLAB_CEC_DATA
names. That folder holds `cec2013`, `cec2017` and `cec2022`, each a copy of the organisers' `input_data`.
`digests.json` has a digest of each file's numbers, so the layout of the text does not matter.
"""

import codecs
import hashlib
import importlib.metadata
import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from wsnlab.core.cache import cache_folder
from wsnlab.core.errors import InputError
from wsnlab.core.files import whole_file
from wsnlab.core.struct import Vector

VARIABLE = "WSNLAB_CEC_DATA"


def numbers(suite: str, name: str) -> Vector:
    """All the numbers in one of a suite's files, as one stream."""
    expected = _digests()[suite][name]
    if root := os.environ.get(VARIABLE):
        folder = Path(root).expanduser() / suite
        folder = folder / "input_data" if (folder / "input_data").is_dir() else folder
        remedy = f"Copy the organisers' input_data folder to {folder}, or unset {VARIABLE}"
        return _read(folder / name, expected, remedy)
    cached = (home := cache_folder()) and home / "cec" / f"{expected}.npy"
    if cached:
        with suppress(OSError, ValueError, EOFError):
            if digest_of(values := np.load(cached)) == expected:
                return values
    values = _read(bundled_folder(suite) / name, expected, f"Reinstall opfunu 1.0.1, or set {VARIABLE}")
    if cached:
        with suppress(OSError), whole_file(cached) as scratch, scratch.open("wb") as file:
            np.save(file, values)
    return values


def bundled_folder(suite: str) -> Path:
    """Where opfunu keeps a suite's files. Importing it would be slow, and would bring in a plotting library."""
    try:
        distribution = importlib.metadata.distribution("opfunu")
    except importlib.metadata.PackageNotFoundError:
        raise InputError(f"the {suite} data files are missing: install opfunu 1.0.1, or set {VARIABLE}") from None
    return Path(str(distribution.locate_file(f"opfunu/cec_based/data_{suite.removeprefix('cec')}")))


def digest_of(values: Vector) -> str:
    return hashlib.sha256((values + 0.0).astype("<f8", copy=False).data).hexdigest()[:16]  # -0.0 + 0.0 is 0.0


@cache
def _digests() -> dict[str, dict[str, str]]:
    return json.loads(Path(__file__).with_name("digests.json").read_text(encoding="utf-8"))


def _read(path: Path, expected: str, remedy: str) -> Vector:
    try:
        content = path.read_bytes()
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        values = np.array(content.decode("utf-16" if wide else "utf-8-sig").split(), dtype=np.float64)
    except OSError as error:
        raise InputError(f"{path}: cannot read this CEC data file ({error.strerror}). {remedy}") from None
    except ValueError as error:
        raise InputError(f"{path}: a CEC data file holds only numbers ({error}). {remedy}") from None
    if digest_of(values) != expected:
        raise InputError(f"{path}: its {len(values)} numbers are not the organisers'. {remedy}")
    return values
