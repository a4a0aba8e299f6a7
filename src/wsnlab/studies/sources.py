"""Turn the `use` of a study file into code: a built-in id, `file.py:name` or `package.module:name`."""

import importlib
import os
import sys
import traceback
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from wsnlab.algorithms.algorithm import Algorithm, as_algorithm
from wsnlab.algorithms.registry import algorithm
from wsnlab.core.errors import InputError, unknown
from wsnlab.core.fingerprint import fingerprint_of
from wsnlab.problems.custom import custom_kind
from wsnlab.problems.kind import ProblemKind
from wsnlab.problems.registry import problem_kind


def is_own(use: str) -> bool:
    return ":" in use or use.endswith(".py")


def anchored(use: str, folder: Path) -> str:
    """`use` as seen from the working folder, when it was written as seen from `folder`."""
    file, _, name = use.rpartition(":")
    return f"{os.path.relpath(folder / file)}:{name}" if file.endswith(".py") else use


@cache
def find_algorithm(use: str) -> Algorithm:
    return as_algorithm(_load(use)) if is_own(use) else algorithm(use)


def find_problem(use: str, own: Mapping[str, Any] | None = None) -> ProblemKind:
    """`own` describes a user's function: its bounds, constraints, penalty, optimum and arguments."""
    if own is None:
        return problem_kind(use)
    constraints = own["constraints"] and _load(own["constraints"])
    return custom_kind(_load(use), **{**own, "constraints": constraints})


def own_code(use: str) -> str:
    """The fingerprint of what `use` names, by its name, so that partial functions and instances count too."""
    place, _, name = use.rpartition(":")
    return fingerprint_of(_import(place).__name__, name)


def _load(use: str) -> Any:
    place, _, name = use.rpartition(":")
    if not place:
        raise InputError(f"name the function too, as in {use}:my_function")
    module = _import(place)
    usable = [key for key, each in vars(module).items() if callable(each) or isinstance(each, Algorithm)]
    if name not in usable:
        raise unknown(f"function in {place}:", name, [key for key in usable if not key.startswith("_")])
    return getattr(module, name)


@cache
def _import(place: str) -> Any:
    path = Path(place).resolve() if place.endswith(".py") else None
    if path and not path.is_file():
        raise InputError(f"{place}: no such file")
    if path and str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # so that the file can import its neighbours
        importlib.invalidate_caches()
    try:
        module = importlib.import_module(path.stem if path else place)
    except Exception as error:
        raise InputError(f"{place} cannot be imported: {describe(error)}") from None
    if path and Path(module.__file__ or "").resolve() != path:
        raise InputError(f"{place}: another module is already called {path.stem!r}; rename this file")
    return module


def describe(error: BaseException) -> str:
    """An exception in one line, with the last place in the user's own code that it passed."""
    if isinstance(error, InputError):
        return str(error)
    package = str(Path(__file__).parents[1])
    frames = traceback.extract_tb(error.__traceback__)
    own = [each for each in frames if not each.filename.startswith(("<", package, sys.prefix, sys.base_prefix))]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}{place}"
