"""Where the workflow and the built-in studies are, and which studies a configuration means."""

import re
from pathlib import Path

from wsnlab.core.errors import InputError, unknown
from wsnlab.studies.schema import NAME_PATTERN

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the Snakefile, workflow/, config/ and profiles/ inside the package; a checkout has them at its root.
HOME = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parents[1]
_RESERVED = {
    "runs",
    "logs",
    "index.html",
    "agreement.png",
    "agreement.pdf",
    "agreement-upright.png",
}  # these stand beside the studies' folders in the results


def _studies_in(folder: Path) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("[!.]*")) if path.suffix.lower() in (".yaml", ".yml")}


def built_in_studies() -> dict[str, Path]:
    return _studies_in(HOME / "config" / "studies")


def find_studies(wanted: list[str]) -> list[Path]:
    own, built_in = _studies_in(Path("studies")), built_in_studies()
    known, found = built_in | own, dict[str, Path]()
    for name in wanted or own or built_in:
        if name not in known and not name.lower().endswith((".yaml", ".yml")):
            raise unknown("study", name, known)
        path = known.get(name, Path(name))
        if not re.fullmatch(NAME_PATTERN, path.stem) or path.stem in _RESERVED:
            raise InputError(f"{path}: rename it with letters, digits and . _ + - only, and not `runs` or `logs`")
        if found.setdefault(path.stem, path) != path:
            raise InputError(f"{path} and {found[path.stem]} would share one results folder; rename one")
    return list(found.values())
