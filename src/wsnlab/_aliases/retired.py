"""Released functions that wsnlab no longer uses, written with those that it does. The table gives their old paths."""

from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.algorithms.gradient.search import Field
from wsnlab.analysis.cautions import Label, find_cautions, study_cautions
from wsnlab.analysis.claims import Reading as ClaimsReading
from wsnlab.analysis.claims import judge_claims
from wsnlab.analysis.results import Results
from wsnlab.analysis.verdicts import Coverage
from wsnlab.core.struct import Matrix
from wsnlab.field.deploy.deployment import Deployment, deployment_of, plan_of
from wsnlab.field.deploy.existing import existing_places
from wsnlab.field.deploy.files import write_files
from wsnlab.field.deploy.placer import Layout
from wsnlab.field.deploy.shapes import Reading
from wsnlab.field.deploy.site import Site
from wsnlab.field.locate.log import read_log
from wsnlab.field.locate.network import Network
from wsnlab.field.locate.read import Points, network_of
from wsnlab.inputs.results.sources import Reader
from wsnlab.inputs.stated import Stated
from wsnlab.studies.ambiguity import DEFAULT
from wsnlab.studies.schema import Claim


def claims(
    stated: dict[str, Claim], measures: pd.DataFrame, verdicts: pd.DataFrame, coverage: Coverage
) -> pd.DataFrame:
    """Judge claims from the statistics alone: under one reading, and with no allowance for noise."""
    return judge_claims([ClaimsReading(DEFAULT, stated, Results(measures, verdicts, coverage))])[0]


def new_deployment(
    site: Site, field: Field, layout: Layout, names: list[str], bound: float, request: dict[str, Any], notes: list[str]
) -> Deployment:
    """Make a deployment from a layout of the `Placer`."""
    settings = {"radius": field.radius, "link_range": field.link_range, **request}
    return deployment_of(site, plan_of(site, field, layout, names, bound), settings, notes)


def write_deployment(deployment: Deployment, site: Site, field: Field, folder: Path) -> None:
    """Write a deployment's table, map and summary."""
    layout = Layout(deployment.sensors[["x", "y"]].to_numpy(), deployment.coverage)
    write_files(deployment, site, plan_of(site, field, layout, [], deployment.upper_bound), folder, ())


def read_existing(source: Any, site: Site, reach: float, notes: list[str], **options: Any) -> tuple[list[str], Matrix]:
    """Return each sensor's name and its place in metres."""
    places = existing_places(source, site, reach, Reading(**options), notes)
    return places.names, places.points


def read_network(path: Path, anchors: Points, notes: list[str], **options: Any) -> tuple[Network, str]:
    """Return the network with each pair's median reading, and whether those are "range" or "rssi"."""
    log = read_log([path], {name: (*place, 0.0) for name, place in anchors.items()}, False, notes, **options)
    return network_of(log, None, notes), log.kind


def read_result_tables(
    path: Path, notes: list[str], *, experiment: str | None, dimension: int | None, **options: str | None
) -> pd.DataFrame:
    """Return the records of one file."""
    sheet, encoding, decimal = map(options.get, ("sheet", "encoding", "decimal"))
    reader = Reader(Stated(), None, dimension, experiment, False, sheet, encoding, decimal, notes)
    return reader.read([path], lambda stage, done: None)


def cautions(cells: pd.DataFrame, label: Label, by_iterations: bool = True) -> list[str]:
    """Return each caution with its advice, as one text."""
    return [str(caution) for caution in find_cautions(cells, label, by_iterations)]


def stored_cautions(folder: Path) -> dict[str, list[str]]:
    """Return each caution on the study in `folder` as one text, with the experiments that it concerns."""
    return {str(caution): experiments for caution, experiments in study_cautions(folder).items()}
