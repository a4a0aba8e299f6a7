"""`wsnlab reproduce`: the packaged workflow, in any folder."""

import os
import runpy
import sys
from pathlib import Path

import typer


def reproduce(context: typer.Context) -> None:
    """Run the studies in ./studies, or else the built-in ones. Arguments go to Snakemake.

    For example: wsnlab reproduce --config studies=mesdo,epo scale=paper results=/some/folder
    """
    from wsnlab.studies.library import HOME

    arguments = [part for each in context.args for part in (each.split("=", 1) if "--profile=" in each else [each])]
    for at, (flag, value) in enumerate(zip(arguments, arguments[1:], strict=False), 1):
        packaged = HOME / "profiles" / value.removeprefix("profiles/")
        if flag == "--profile" and not Path(value).exists() and packaged.is_dir():
            arguments[at] = str(packaged)
    if not os.access(os.environ.get("XDG_CACHE_HOME") or Path.home(), os.W_OK):
        _use_a_spare_cache()
    _run_snakemake(["--snakefile", str(HOME / "Snakefile"), *arguments])


def _run_snakemake(arguments: list[str]) -> None:
    """Do what `python -m snakemake` does, in this process, so that a kill or Ctrl-C reaches it on every system."""
    sys.argv[1:] = arguments
    sys.path.insert(0, str(Path.cwd()))
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)


def _use_a_spare_cache() -> None:
    from wsnlab.core.cache import cache_folder  # slow, since it imports numba

    if spare := cache_folder():
        os.environ["XDG_CACHE_HOME"] = str(spare)  # Snakemake and matplotlib need a cache too
        os.environ.setdefault("WSNLAB_CACHE", str(spare))
        os.environ.setdefault("MPLCONFIGDIR", str(spare / "matplotlib"))
