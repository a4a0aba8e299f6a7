"""Wording that messages about users' files share."""

from collections.abc import Iterable


def some(names: Iterable[object], shown: int = 5) -> str:
    """The first few distinct names, for a message."""
    distinct = list(dict.fromkeys(map(str, names)))
    rest = f" and {len(distinct) - shown} more" if len(distinct) > shown else ""
    return ", ".join(distinct[:shown]) + rest
