"""Source files as they stood when first read, so that what is digested is what is run."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
TEMPLATES = PACKAGE / "render" / "templates"


class Snapshot:
    def __init__(self) -> None:
        self.contents: dict[Path, bytes] = {}

    def read(self, path: Path) -> bytes:
        if path not in self.contents:
            self.contents[path] = path.read_bytes()
        return self.contents[path]

    def edited(self) -> list[Path]:
        return [path for path, content in self.contents.items() if not path.is_file() or path.read_bytes() != content]


BUILT_IN = Snapshot()


def read_package() -> None:
    """Take in all of wsnlab now, before most of it is imported."""
    for path in (*PACKAGE.rglob("[!.]*.py"), *TEMPLATES.glob("[!.]*")):
        BUILT_IN.read(path)
