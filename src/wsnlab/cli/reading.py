"""The options of every command that reads a table."""

from typing import Annotated

from typer import Option

Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The code page of text files that are not Unicode, such as cp1251.")
]
Decimal = Annotated[str | None, Option(metavar="point|comma", help="The decimal mark, where 1,234 could be either.")]
