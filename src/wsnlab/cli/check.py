"""`wsnlab check`: the contract test."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Annotated

import typer

_CRASH = "the process crashed. Look for memory that compiled code or an extension writes out of bounds"


def check(algorithm: Annotated[str, typer.Argument(help="file.py:function, or an id from `wsnlab list`.")]) -> None:
    """Test that an algorithm keeps to its budget and bounds, repeats with its seed, and survives odd objectives."""
    from wsnlab.algorithms.contract import CHECKS

    failures, process = 0, _new_process()
    for name in (each.__name__ for each in CHECKS):
        try:
            fault = process.submit(_fault, algorithm, name).result()
        except BrokenProcessPool:
            fault, process = _CRASH, _new_process()
        typer.echo(f"FAILED  {name.replace('_', ' ')}: {fault}" if fault else f"ok      {name.replace('_', ' ')}")
        failures += bool(fault)
    process.shutdown()
    raise typer.Exit(1 if failures else 0)


def _new_process() -> ProcessPoolExecutor:
    """One of its own, since numba checks indices only if told before it is imported, and since the code may crash."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _check_indices)


def _check_indices() -> None:
    os.environ["NUMBA_BOUNDSCHECK"] = "1"


def _fault(algorithm: str, name: str) -> str | None:
    from wsnlab.algorithms import contract
    from wsnlab.studies.sources import describe, find_algorithm

    method = find_algorithm(algorithm)
    try:
        getattr(contract, name)(method)
    except contract.Breach as breach:
        return str(breach)
    except (Exception, SystemExit) as error:
        if isinstance(error, IndexError) and str(error) == "index is out of bounds":  # numba's words
            return "compiled code used an index past the end of an array. Without @wsnlab.compiled, Python shows where"
        return describe(error)
    return None
