"""The errors that users are meant to read."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Something that the user can put right. The command line prints it without a traceback."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """An error for a name that is not one of `valid`, with the nearest that is."""
    names = list(valid)
    message = f"unknown {kind} {name!r}"
    if not names:
        return InputError(f"{message}; there are none to choose from")
    nearest = difflib.get_close_matches(str(name).strip().lower(), names, n=1, cutoff=0)[0]
    choices = f" (valid: {', '.join(names)})" if 1 < len(names) <= 12 else ""
    return InputError(f"{message}; the nearest is {nearest!r}{choices}")
