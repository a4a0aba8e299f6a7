"""`wsnlab list`: what is built in."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from wsnlab.core.errors import unknown


def list_(
    what: Annotated[
        str | None, typer.Argument(help="algorithms, packages, problems, studies, a suite or an id.")
    ] = None,
) -> None:
    """List the algorithms, problems and studies, or describe one algorithm or problem."""
    from wsnlab.algorithms.packages.ids import is_packaged, packaged_ids
    from wsnlab.algorithms.registry import algorithm, algorithms, yardsticks
    from wsnlab.problems.registry import problem_kinds

    sections = {"algorithms": _algorithms, "problems": _problems, "studies": _studies}
    kinds = problem_kinds()
    if what is None or what in sections:
        for name in [what] if what else sections:
            typer.echo(f"{name.capitalize()}")
            sections[name]()
            typer.echo()
    elif what == "packages":
        typer.echo("\n".join(packaged_ids()))
    elif what in algorithms() | yardsticks() or is_packaged(what):
        _describe_algorithm(algorithm(what))
    elif what in kinds:
        typer.echo(f"{what}: {kinds[what].description or kinds[what].label}")
        if kinds[what].dimensions:
            typer.echo(f"Dimensions: {', '.join(map(str, kinds[what].dimensions))}")
        _defaults("Settings", kinds[what].settings)
    elif members := [kind for kind in kinds.values() if kind.suite == what]:
        _columns((kind.id, kind.description or kind.label) for kind in members)
    else:
        raise unknown("name", what, [*sections, "packages", *algorithms(), *kinds, *packaged_ids()])


def _columns(rows: Iterable[tuple[str, ...]]) -> None:
    lines = list(rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        typer.echo("  " + "  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())


def _algorithms() -> None:
    from wsnlab.algorithms.packages.ids import HINT
    from wsnlab.algorithms.registry import algorithms, yardsticks

    every = (algorithms() | yardsticks()).values()
    _columns((each.id, "stand-in" if each.stand_in else str(each.grade), each.name) for each in every)
    typer.echo(f"  {HINT}; `wsnlab list packages` has all.")


def _problems() -> None:
    from wsnlab.problems.registry import problem_kinds

    suites: dict[str, list[str]] = {}
    for kind in problem_kinds().values():
        suites.setdefault(kind.suite, []).append(kind.id)
    _columns((suite, ", ".join(ids) if len(ids) <= 10 else f"{ids[0]} to {ids[-1]}") for suite, ids in suites.items())


def _studies() -> None:
    from wsnlab.studies.library import built_in_studies
    from wsnlab.studies.reading import read_yaml

    _columns((name, read_yaml(path)["title"]) for name, path in built_in_studies().items())


def _describe_algorithm(algorithm: Any) -> None:
    typer.echo(f"{algorithm.id}: {algorithm.name}\n{algorithm.citation}")
    if not algorithm.package:
        typer.echo(f"Grade: {algorithm.grade}" + ", so this is a stand-in" * algorithm.stand_in)
        typer.echo(f"Checked against: {algorithm.evidence}")
    if algorithm.fitted:
        typer.echo("This reading was chosen by looking at the published numbers.")
    _advise_on_readings(algorithm)
    _defaults("Parameters", algorithm.parameters)
    typer.echo("Choices:\n" + "\n".join(f"  - {choice}" for choice in algorithm.choices))


def _advise_on_readings(algorithm: Any) -> None:
    from wsnlab.algorithms.registry import readings_of

    uses = {
        "fitted": "Choose this as a rival, or to compare with the paper's tables.",
        "text": "Choose this to test what the paper describes.",
    }
    if readings := readings_of(algorithm):
        typer.echo("The paper leaves some points open, so it has two readings. Name the one that you use:")
        for each in readings:
            typer.echo(f"  {each.id}\n    {uses[each.reading]} It is {each.name}.")
        typer.echo(f"  {readings[0].variant_of}\n    Choose this only to repeat results that were made with it.")


def _defaults(heading: str, known: dict[str, tuple[Any, Any]]) -> None:
    from enum import EnumType

    from wsnlab.core.settings import REQUIRED, plain

    typer.echo(f"{heading}:" + " none" * (not known))
    _columns(
        (
            name,
            "required" if default is REQUIRED else str(plain(default)).lower(),
            f"({', '.join(map(plain, kind))})" if isinstance(kind, EnumType) else "",
        )
        for name, (kind, default) in known.items()
    )
