"""Compare a study's runs with the same runs in its committed reference, bit for bit."""

from pathlib import Path
from typing import Any

import pandas as pd

from wsnlab.core.fingerprint import digest
from wsnlab.runs import store
from wsnlab.runs.gather import unpack_task
from wsnlab.runs.reference import CELL, reading_runs
from wsnlab.runs.verify import COMPARED, OTHER_DIGESTS

_CAUSES = {
    ("method", "parameters"): "the algorithm's parameters",
    ("instance", "settings"): "the problem's settings",
    ("budget", "iterations"): "the budget",
    ("budget", "evaluations"): "the budget",
}
_CODE = {"method": "the algorithm's code", "instance": "the problem's code"}


def check(folder: Path, kept: Path) -> pd.DataFrame:
    """A row for each distinct run. They are matched by name, since an edit that keeps the bits changes digests."""
    ours = {"": (store.read(folder / "runs.parquet"), store.read_header(folder / "runs.parquet"))} | reading_runs(
        folder
    )
    paths = [path for path in (kept / "runs.parquet", kept / "readings" / "runs.parquet") if path.exists()]
    headers, stored = [store.read_header(path) for path in paths], [store.read(path) for path in paths]
    cells = stored[0][[*CELL, "task"]].drop_duplicates().assign(reading="")
    cells = pd.concat([cells, *(store.read(path.with_stem("cells"), columns=list(cells)) for path in paths[1:])])
    ours = {name: each for name, each in ours.items() if name in set(cells.reading)}  # the others are left from before
    theirs = pd.concat(stored)[["task", "seed", *COMPARED]].drop_duplicates(["task", "seed"])

    rows = pd.concat(table.assign(reading=name) for name, (table, _) in ours.items()).drop_duplicates(["task", "seed"])
    rows = rows[["reading", *CELL, "seed", "task", *COMPARED]].merge(
        cells.rename(columns={"task": "kept_task"}), "left"
    )
    rows = rows.merge(theirs.add_prefix("kept_").rename(columns={"kept_seed": "seed"}), "left")
    # With fewer seeds or problems, tuning may choose another setting, whose runs the reference does not keep.
    rows = rows[~rows.experiment.isin(ours[""][1].get("tuned", [])) | (rows.task == rows.kept_task)]
    rows["found"] = rows.kept_evaluations.notna()
    rows["equal"] = pd.concat([rows[key] == rows[f"kept_{key}"] for key in COMPARED], axis=1).all(axis=1)
    differing = rows[rows.found & ~rows.equal].drop_duplicates("task")
    causes = {
        row.task: _why(
            row.task,
            ours[row.reading][1],
            row.kept_task,
            next(each for each in headers if row.kept_task in each["tasks"]),
        )
        for row in differing.itertuples()
    }
    return rows.assign(why=rows.task.map(causes).astype("str").where(rows.found & ~rows.equal, ""))


def _why(key: str, header: dict[str, Any], kept_key: str, kept_header: dict[str, Any]) -> str:
    """What is not as it was. Settings explain a difference best, then code, and last the software and the processor."""
    now, then = unpack_task(header, key), unpack_task(kept_header, kept_key)
    changes = [words for (part, name), words in _CAUSES.items() if now[part][name] != then[part][name]]
    comparable = header.get("digests") == kept_header.get("digests")
    if comparable:
        changes += [words for part, words in _CODE.items() if now[part]["code"] != then[part]["code"]]
    if comparable and now["engine"] != then["engine"]:
        changes.append("the code that drives a run")
    for name in header["run_on"][0] if not changes else ():
        mine, kept = ({str(each.get(name)) for each in own["run_on"]} for own in (header, kept_header))
        changes += [f"{name} ({', '.join(sorted(kept))} then, {', '.join(sorted(mine))} now)"] * (mine != kept)
    if not comparable:
        changes.append(OTHER_DIGESTS)
    return f"what changed: {', '.join(dict.fromkeys(changes))}" if changes else "nothing that we record has changed"


def _identities(path: Path) -> pd.DataFrame:
    """Each run's task and seed, but for digests: studies that were renewed at different times have different ones."""
    header, runs = store.read_header(path), store.read(path, columns=["task", "seed"])
    tasks = {key: unpack_task(header, key) for key in header["tasks"]}
    names = {
        key: digest(task["method"] | {"code": ""}, task["instance"] | {"code": ""}, task["budget"])
        for key, task in tasks.items()
    }
    return runs.assign(task=runs.task.map(names))


def in_words(checks: list[Path], kept: list[Path] | None = None) -> tuple[bool, list[str]]:
    """Whether all agree, and a sentence on that, followed by one for each algorithm and cause that does not."""
    rows = pd.concat(map(store.read, checks)).drop_duplicates(["task", "seed"])
    compared, differing = rows[rows.found], rows[rows.found & ~rows.equal]
    stored = [_identities(path) for each in kept or [] for path in each.rglob("runs.parquet")]
    total = f" of {len(pd.concat(stored).drop_duplicates()):,}" if stored else ""
    head = f"{len(compared):,}{total} runs were rerun on this machine, and "
    head += (
        f"{len(differing):,} of them differ from the reference."
        if len(differing)
        else "all equal the reference bit for bit."
    )
    head = head if len(compared) else "None of the runs on this machine is in the reference."
    head += f" {(~rows.found).sum():,} further runs are not in the reference." * bool(
        len(compared) and not rows.found.all()
    )
    details = []
    for (algorithm, why), own in differing.groupby(["algorithm", "why"], sort=False):
        row = own.iloc[0]
        key = next(key for key in COMPARED if row[key] != row[f"kept_{key}"])
        details.append(
            f"{algorithm}: {len(own):,} run{'s' * (len(own) > 1)}, such as seed {row.seed} on {row.problem} at D = "
            f"{row.dimension}, whose {key} is {row[key]} and was {row[f'kept_{key}']}; {why}."
        )
    return bool(len(compared)) and differing.empty, [head, *details]
