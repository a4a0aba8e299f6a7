"""`wsnlab init`: a small project to start from."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from wsnlab.core.errors import InputError
from wsnlab.core.files import write_text


def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it does not exist.")]) -> None:
    """Write a commented algorithm and a commented study that compares it with built-in rivals."""
    from wsnlab.studies.library import HOME

    starter = HOME / "examples" / "starter"
    sources = {folder / name: starter / name for name in ("README.md", "my_algorithm.py", "studies/my-study.yaml")}
    sources[folder / "study.schema.json"] = HOME / "workflow" / "schemas" / "study.schema.json"
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    if taken := [str(path) for path in sources if path.exists()]:
        raise InputError(f"nothing was written, since it would replace {', '.join(taken)}")
    for target, source in sources.items():
        write_text(target, source.read_text(encoding="utf-8"))
    typer.echo(f"Wrote {', '.join(map(str, sources))}.\nNext: cd {shlex.quote(str(folder))} && wsnlab reproduce")
