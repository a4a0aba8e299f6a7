"""Source files as they stood when first read, so that what is digested is what is run."""

from pathlib import Path

from wsnlab.core.errors import InputError

PACKAGE = Path(__file__).parents[1]
TEMPLATES = PACKAGE / "render" / "templates"


class Snapshot:
    def __init__(self) -> None:
        self.contents: dict[Path, bytes] = {}
        self._stamps: dict[Path, int] = {}  # of files that are too large to hold

    def read(self, path: Path) -> bytes:
        if path not in self.contents:
            self.contents[path] = path.read_bytes()
        return self.contents[path]

    def watch(self, path: Path) -> None:
        self._stamps.setdefault(path, path.stat().st_mtime_ns)

    def touched(self) -> list[Path]:
        """The watched files that have been written since, even if only to undo an edit."""
        return [path for path, stamp in self._stamps.items() if not path.is_file() or path.stat().st_mtime_ns != stamp]

    def edited(self) -> list[Path]:
        changed = [path for path, text in self.contents.items() if not path.is_file() or path.read_bytes() != text]
        return changed + self.touched()


BUILT_IN = Snapshot()


def package_files() -> list[Path]:
    return sorted([*PACKAGE.rglob("[!.]*.py"), *TEMPLATES.glob("[!.]*")])


def read_package() -> None:
    """Take in all of wsnlab now, before most of it is imported."""
    for path in package_files():
        BUILT_IN.read(path)


def refuse_edits() -> None:
    """Call this after importing parts of wsnlab, to be sure that they are the code that was digested."""
    if edited := BUILT_IN.edited():
        raise InputError(f"{edited[0]} changed after the workflow had planned this job. Give the same command again.")
