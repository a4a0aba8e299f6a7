"""`wsnlab check`: the contract test."""

from typing import Annotated

import typer


def check(algorithm: Annotated[str, typer.Argument(help="file.py:function, or an id from `wsnlab list`.")]) -> None:
    """Test that an algorithm keeps to its budget and bounds, repeats with its seed, and survives odd objectives."""
    from wsnlab.algorithms.contract import CHECKS, Breach
    from wsnlab.studies.sources import describe, find_algorithm

    method, failures = find_algorithm(algorithm), 0
    for each in CHECKS:
        name = each.__name__.replace("_", " ")
        try:
            each(method)
        except Exception as error:
            typer.echo(f"FAILED  {name}: {error if isinstance(error, Breach) else describe(error)}")
            failures += 1
        else:
            typer.echo(f"ok      {name}")
    raise typer.Exit(1 if failures else 0)
