"""`locate`: from the user's files to positions, a summary and a map."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wsnlab.algorithms import registry
from wsnlab.core.errors import InputError
from wsnlab.field.locate.fit import EXPONENTS
from wsnlab.field.locate.model import DECIBELS, Model
from wsnlab.field.locate.network import Floats
from wsnlab.field.locate.read import Points, read_area, read_network, read_points
from wsnlab.field.locate.solve import Solution, solve
from wsnlab.field.output import Progress, no_progress, output_folder, write_summary
from wsnlab.inputs.messages import some
from wsnlab.render.text import write_csv

FILES = ("positions.csv", "map.png", "summary.json")
MAX_SEARCHED_NODES = 250  # with `algorithm`
EVALUATIONS = 50_000
POOR_FIT = 0.7  # noise in log range: a typical reading is then wrong by a factor of 2


@dataclass(frozen=True)
class Survey:
    positions: pd.DataFrame  # as positions.csv
    summary: dict[str, Any]  # as summary.json


def locate(
    links: str | Path,
    anchors: str | Path,
    *,
    out: str | Path | None = None,
    area: str | Sequence[float] | None = None,
    reference_power: float | None = None,
    exponent: float | None = None,
    truth: str | Path | None = None,
    algorithm: str | None = None,
    evaluations: int | None = None,
    seed: int = 1,
    encoding: str | None = None,
    decimal: str | None = None,
    progress: Progress = no_progress,
) -> Survey:
    """Locate the nodes of a table of links, given a table of anchors. The keywords are the flags of `wsnlab locate`.

    With `out`, it writes positions.csv, map.png and summary.json there.
    """
    _check_options(reference_power, exponent, algorithm, evaluations, seed)
    corners = None if area is None else read_area(area)
    folder = None if out is None else output_folder(out, FILES, [links, anchors, truth])
    notes: list[str] = []
    known = read_points(Path(anchors), notes, encoding=encoding, decimal=decimal)
    network, kind = read_network(Path(links), known, notes, encoding=encoding, decimal=decimal)
    nodes = network.names[: network.unknowns]
    true = None if truth is None else read_points(Path(truth), notes, encoding=encoding, decimal=decimal)
    if true is not None and true.keys().isdisjoint(nodes):
        raise InputError(f"{truth} has none of the nodes to locate, such as {some(nodes)}")
    if algorithm is not None and len(nodes) > MAX_SEARCHED_NODES:
        raise InputError(f"--algorithm takes at most {MAX_SEARCHED_NODES} nodes, but {links} has {len(nodes)}")
    if kind == "range" and (reference_power, exponent) != (None, None):
        raise InputError(f"--reference-power and --exponent are for rssi, but {links} has ranges")
    if corners is not None and (np.clip(network.anchors, *corners) != network.anchors).any(axis=1).mean() > 0.5:
        notes.append("Most anchors lie outside --area; check that it is XMIN,YMIN,XMAX,YMAX in their coordinates.")

    models = [Model(False), Model(True)] if kind == "range" else [Model.path_loss(reference_power, exponent)]
    budget = evaluations or EVALUATIONS
    solution = solve(network, models, corners, algorithm=algorithm, evaluations=budget, seed=seed, progress=progress)
    positions = _positions(nodes, solution, true)
    summary = {
        "method": algorithm or ("least squares" if corners is None else "posterior mean"),
        "seed": seed,
        "nodes": len(nodes),
        "located": solution.network.unknowns,
        "anchors": len(network.anchors),
        "links": len(network.ends),
        "median_uncertainty": float(np.median(solution.uncertainty)),
        **_errors(positions),
        "model": _described(solution.model),
        "unlocated": solution.unlocated,
        "outliers": solution.outliers,
        "notes": notes + solution.notes + _doubts(solution, corners),
    }
    if folder is not None:
        from wsnlab.field.locate.map import draw_map

        progress("Drawing", 0.0)
        (folder / "summary.json").unlink(missing_ok=True)
        write_csv(folder / "positions.csv", positions.round(4))
        draw_map(folder / "map.png", solution, corners, true or {})
        write_summary(folder, summary)
    return Survey(positions, summary)


def _check_options(
    power: float | None, exponent: float | None, algorithm: str | None, evaluations: int | None, seed: int
) -> None:
    if power is not None and not abs(power) <= 200:
        raise InputError(f"--reference-power is the rssi at 1 m in dBm, such as -40, not {power}")
    if exponent is not None and not EXPONENTS[0] <= exponent <= EXPONENTS[1]:
        raise InputError(f"--exponent must be from {EXPONENTS[0]:g} to {EXPONENTS[1]:g}, not {exponent}")
    if algorithm is not None:
        registry.algorithm(algorithm)
    if evaluations is not None and (algorithm is None or evaluations < 1):
        raise InputError("--evaluations is the budget of --algorithm, and must be at least 1")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"--seed must be a whole number from 0, not {seed!r}")


def _positions(nodes: list[str], solution: Solution, truth: Points | None) -> pd.DataFrame:
    found = np.c_[solution.positions, solution.uncertainty]
    frame = pd.DataFrame(found, index=solution.network.names[: len(found)], columns=["x", "y", "uncertainty"])
    frame = frame.reindex(nodes)
    if truth is not None:
        true = np.array([truth.get(node, (math.nan, math.nan)) for node in nodes])
        frame["error"] = np.hypot(*(frame[["x", "y"]].to_numpy() - true).T)
    frame["reason"] = [solution.unlocated.get(node, "") for node in nodes]
    return frame.rename_axis("node").reset_index()


def _errors(positions: pd.DataFrame) -> dict[str, float]:
    if "error" not in positions:
        return {}
    errors = positions["error"]
    return {
        "mean_error": float(errors.mean()),
        "rms_error": math.sqrt((errors**2).mean()),
        "max_error": float(errors.max()),
    }


def _described(model: Model) -> dict[str, Any]:
    if not model.rssi:
        return {
            "readings": "range",
            "noise": float(model.noise),
            "noise_unit": "share of range" if model.logarithmic else "m",
        }
    return {
        "readings": "rssi",
        "noise": float(model.noise * DECIBELS),
        "noise_unit": "dB",
        "reference_power": float(-model.offset * DECIBELS),
        "exponent": float(model.slope),
        "fitted": [name for name, free in zip(("reference_power", "exponent"), model.free, strict=True) if free],
    }


def _doubts(solution: Solution, area: Floats | None) -> list[str]:
    model = solution.model
    typical = 1.0 if model.logarithmic else np.median(solution.network.readings)
    if model.noise / model.slope / typical < POOR_FIT:
        return []
    also = "" if area is None else ", --area"
    return [f"The readings fit this layout poorly; check the anchors' coordinates{also} and the units."]
