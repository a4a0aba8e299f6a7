"""The CEC competitions' <algorithm>_<function>_<dimension>.txt: a row per checkpoint and a column per run."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from wsnlab.core.errors import InputError
from wsnlab.inputs.numbers import parse_number
from wsnlab.inputs.results.records import as_records
from wsnlab.inputs.text import read_text_noting_guess

FILE_NAME = re.compile(r"(.+)_f?(\d{1,3})_d?(\d{1,5})d?\.txt", re.IGNORECASE)

# The 2022 files have 16 checkpoints and then the evaluations used.
ROWS = {"cec2013": 11, "cec2017": 14, "cec2020": 16, "cec2022": 17}


def read_competition_file(path: Path, suite: str | None, encoding: str | None) -> pd.DataFrame:
    name = FILE_NAME.fullmatch(path.name)
    assert name is not None
    algorithm, function, dimension = name[1], int(name[2]), int(name[3])
    matrix = _matrix(path, encoding)
    if len(matrix) not in ROWS.values() and matrix.shape[1] in ROWS.values():
        matrix = matrix.T
    problem = f"F{function}"
    if len(matrix) == ROWS["cec2022"]:
        matrix, evaluations, problem = matrix[:-1], matrix[-1], f"cec2022-f{function}"
        if (evaluations < 1).any() or (evaluations % 1).any():
            raise InputError(f"{path} has 17 rows, as for CEC2022, but the last is not a count of evaluations")
    elif len(matrix) not in ROWS.values():
        raise InputError(
            f"{path} has {len(matrix)} rows of numbers, but a competition file has 11, 14, 16 or 17; "
            "if it is a table of another kind, rename it"
        )
    elif suite is not None and len(matrix) != ROWS[suite]:
        raise InputError(f"{path} has {len(matrix)} rows, but a file of {suite} has {ROWS[suite]}; check --suite")
    if (rising := np.flatnonzero(matrix[-1] > matrix[0])).size:
        raise InputError(f"{path}, column {rising[0] + 1}: the last error is above the first, so it is not one run")
    if (matrix[-1] > matrix[-2]).all():
        raise InputError(f"{path}: the last row is above the one before it, so it is not the final error")
    frame = pd.DataFrame({"algorithm": algorithm, "problem": problem, "dimension": dimension, "error": matrix[-1]})
    return as_records(frame, str(path))


def _matrix(path: Path, encoding: str | None) -> np.ndarray:
    text, _ = read_text_noting_guess(path, encoding)
    text = text.replace('"', "")
    # Where something else separates the numbers, commas are decimal commas.
    decimal = "," if re.search(r"\d,\d+(e[-+]?\d+)?[ \t;]+[-+\d]", text, re.IGNORECASE) else "."
    rows: list[list[float]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.strip(" \t,;")
        cells = re.split(r"[\s;]+" if decimal == "," else r"[\s;,]+", line)
        is_title = not rows and 2 * sum(bool(re.fullmatch(r"[-+.,\deE]+", cell)) for cell in cells) <= len(cells)
        if is_title or not line or line.startswith(("#", "%", "```")):
            continue
        try:
            rows.append([parse_number(cell, decimal) for cell in cells])
        except ValueError as cause:
            raise InputError(f"{path}, line {number}: {cause}") from None
        if len(cells) != len(rows[0]):
            raise InputError(f"{path}, line {number}: there are {len(cells)} runs here but {len(rows[0])} above")
    if not rows:
        raise InputError(f"{path} holds no numbers")
    return np.array(rows)
