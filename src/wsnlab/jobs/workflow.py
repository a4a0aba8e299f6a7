"""The workflow's configuration. It imports little, since a cluster job needs no more than this."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wsnlab.core.errors import InputError
from wsnlab.jobs import CONFIG_VARIABLE
from wsnlab.studies.reading import blame, validate
from wsnlab.studies.schema import Config

if TYPE_CHECKING:
    from wsnlab.jobs.planner import Planner


class Workflow:
    """The checked configuration, with a planner for whichever scale a target's path names."""

    def __init__(self, config: dict[str, Any]) -> None:
        with blame("config"):
            self.config = validate(Config, config)
            if set("{}") & set(self.config.results):
                raise InputError("results: Snakemake reads braces in a path as a wildcard; choose another folder")
            if (folder := Path(self.config.results).expanduser()).exists() and not folder.is_dir():
                raise InputError(f"results: {folder} is a file, not a folder")
        self.results = folder.as_posix()
        self._planners: dict[str, Planner] = {}

    def at(self, scale: str | None = None) -> "Planner":
        from wsnlab.jobs.planner import Planner

        scale = scale or self.config.scale
        if scale not in self._planners:
            self._planners[scale] = Planner(self.config, scale)
        return self._planners[scale]

    def export(self) -> None:
        """For jobs that are run by hand; see `by_hand.py`."""
        os.environ[CONFIG_VARIABLE] = self.config.model_copy(update={"results": self.results}).model_dump_json()
        _exported.clear()
        _exported[os.environ[CONFIG_VARIABLE]] = self

    @staticmethod
    def exported() -> "Workflow":
        config = os.environ[CONFIG_VARIABLE]
        return _exported.get(config) or Workflow(json.loads(config))


_exported: dict[str, Workflow] = {}  # spares planning again in the same process
