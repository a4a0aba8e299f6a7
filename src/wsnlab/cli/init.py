"""`wsnlab init`: a small project to start from."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from wsnlab.core.errors import InputError, unknown
from wsnlab.core.files import write_text

TEMPLATES = {"starter": "studies/my-study.yaml", "coverage": "studies/my-paper.yaml"}


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it does not exist.")] = Path(),
    template: Annotated[str, typer.Option(help="starter, or coverage: a small paper on sensor coverage.")] = "starter",
) -> None:
    """Write a commented algorithm and a commented study that compares it with built-in rivals."""
    from wsnlab.studies.library import HOME

    if template not in TEMPLATES:
        raise unknown("template", template, TEMPLATES)
    sources = {folder / name: HOME / "examples" / template / name for name in ("README.md", TEMPLATES[template])}
    sources[folder / "my_algorithm.py"] = HOME / "examples" / "starter" / "my_algorithm.py"
    sources[folder / "study.schema.json"] = HOME / "workflow" / "schemas" / "study.schema.json"
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    if taken := [str(path) for path in sources if path.exists()]:
        raise InputError(f"nothing was written, since it would replace {', '.join(taken)}")
    for target, source in sources.items():
        write_text(target, source.read_text(encoding="utf-8"))
    typer.echo(f"Wrote {', '.join(map(str, sources))}.\nNext:\n  cd {shlex.quote(str(folder))}\n  wsnlab reproduce")
