"""The Pythons on this machine."""

import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def supported_minors():
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["requires-python"]
    return range(*map(int, re.fullmatch(r">=3\.(\d+),<3\.(\d+)", stated).groups()))


def pythons(minors=None):
    """Return one working interpreter for each minor version, from pyenv or the PATH, oldest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    found = {}
    for minor in minors or supported_minors():
        for python in (*pyenv.glob(f"versions/3.{minor}.*/bin/python"), shutil.which(f"python3.{minor}")):
            if python and subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode == 0:
                found.setdefault(minor, str(python))
    return found
