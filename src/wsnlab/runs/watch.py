"""Notice which files a user's code reads, since a change in one that no digest covers would go unseen."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from wsnlab.core.cache import cache_folder
from wsnlab.core.files import relative_path
from wsnlab.problems.cec.data import VARIABLE
from wsnlab.studies.own_modules import is_own_file

_UNIX = ("/dev", "/etc", "/proc", "/sys", "/usr", "/var/cache", "/Library", "/System")
_SYSTEM = (*_UNIX, os.environ.get("SYSTEMROOT"), sys.prefix, sys.base_prefix)
_watches: list[dict[str, bool]] = []  # for each file, whether it was only ever read


@contextmanager
def files_read() -> Iterator[set[Path]]:
    """A set that holds, after the block, the user's files that Python opened in it for reading alone."""
    _listen()
    found: set[Path] = set()
    _watches.append(opened := dict[str, bool]())
    try:
        yield found
    finally:
        _watches.pop()
    elsewhere = [Path(each).resolve() for each in (*_SYSTEM, cache_folder(), os.environ.get(VARIABLE)) if each]
    for path in (Path(name).resolve() for name, read_only in opened.items() if read_only):
        hidden = any(part.startswith(".") and part != ".." for part in Path(relative_path(path)).parts)
        if path.is_file() and is_own_file(path) and not hidden and not any(map(path.is_relative_to, elsewhere)):
            found.add(path)


@cache
def _listen() -> None:
    def hook(event: str, arguments: Any) -> None:
        if event == "open" and _watches and not isinstance(arguments[0], int):
            name, opened = os.fsdecode(arguments[0]), _watches[-1]
            opened[name] = opened.get(name, True) and not arguments[2] & (os.O_WRONLY | os.O_RDWR)

    sys.addaudithook(hook)
