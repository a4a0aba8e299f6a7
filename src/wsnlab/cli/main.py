"""The `wsnlab` command."""

import io
import sys
from importlib import metadata
from typing import Annotated

import typer

from wsnlab.cli.check import check
from wsnlab.cli.compare import compare
from wsnlab.cli.deploy import deploy
from wsnlab.cli.init import init
from wsnlab.cli.listing import list_
from wsnlab.cli.locate import locate
from wsnlab.cli.reproduce import reproduce
from wsnlab.cli.run import run
from wsnlab.cli.verify import verify
from wsnlab.core.errors import InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(reproduce)
app.command("list")(list_)
for command in (run, init, check, compare, verify, deploy, locate):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"wsnlab {metadata.version('wsnlab')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Rerun published comparisons of metaheuristics, test your own, and place or locate sensors."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack some letter of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except (InputError, OSError) as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(2)
