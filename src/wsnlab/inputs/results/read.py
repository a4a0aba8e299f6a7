"""Any mixture of result files as one table with every algorithm on every problem."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from wsnlab.core.errors import InputError, unknown
from wsnlab.inputs.messages import counted, some, span
from wsnlab.inputs.results.pooling import check_pooling
from wsnlab.inputs.results.problems import SUITES, check_dimensions, name_problems, settle_measures
from wsnlab.inputs.results.records import BOOKKEEPING, CELL, MEASURES, NO_DIMENSION, PROBLEM, UNUSED, problem_name
from wsnlab.inputs.results.sources import ROLES, Reader
from wsnlab.inputs.stated import Said, Stated

MAX_ALGORITHMS = 200
MAX_PROBLEMS = 2_000
RUN_COLUMNS = [*CELL, "seed", "value", "error"]


@dataclass
class Results:
    # A row per run: RUN_COLUMNS, and any more that a parquet file has. None if any result is a mean.
    runs: pd.DataFrame | None
    # algorithm, problem, dimension, mean, std: of the error where it is known, and else of the value.
    # None if every result is a run.
    summaries: pd.DataFrame | None
    notes: list[str]  # sentences for the user, on what was assumed or left out
    # By "algorithm" and "problem": the labels that our own files give to names. By "use": what each algorithm ran.
    labels: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def algorithms(self) -> list[str]:
        frames = [frame for frame in (self.summaries, self.runs) if frame is not None]
        return list(frames[0]["algorithm"].unique())

    def understood(self) -> list[str]:
        """What was read, in sentences."""
        frame = self.summaries if self.runs is None else self.runs
        assert frame is not None
        problems, sizes = frame["problem"].unique(), sorted(set(frame["dimension"]) - {NO_DIMENSION})
        counts = frame.groupby(CELL).size()
        runs = "means only" if self.runs is None else f"{counted(len(frame), 'run')} ({span(counts)} of each on each)"
        return [
            f"Read {counted(len(self.algorithms), 'algorithm')}, {counted(len(problems), 'problem')}, {runs}.",
            f"Algorithms: {some(self.algorithms, 30)}.",
            f"Problems: {some(problems, 12)}. Dimensions: {some(sizes, 12) or 'not stated'}.",
        ]


def read_results(
    paths: Iterable[str | Path],
    *,
    suite: str | None = None,
    numbering: int | None = None,
    values: str | None = None,
    dimension: int | None = None,
    experiment: str | None = None,
    drop_missing: bool = False,
    maximise: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Said = (),
    rows: Said = (),
    header: Said = (),
    progress: Callable[[str, float], None] = lambda stage, done: None,
) -> Results:
    """The keywords are the flags of `wsnlab compare`. A dimension that no file states is 0."""
    suite = suite and suite.lower()
    _check_options(suite, numbering, values, dimension)
    notes: list[str] = []
    stated = Stated.parse(columns, rows, header, ROLES)
    reader = Reader(stated, suite, dimension, experiment, maximise, sheet, encoding, decimal, notes)
    records = reader.read(paths, progress)
    _check_size(records)
    if experiment is not None and experiment not in (
        held := list(records.get("experiment", pd.Series()).dropna().unique())
    ):
        raise unknown("experiment", experiment, held)
    records = name_problems(records, suite, numbering, notes)
    check_dimensions(records)
    check_pooling(records, notes)
    _check_repeats(records)
    _check_percentages(records)
    records = records.drop(columns=[each for each in records if each.startswith(UNUSED)])
    records = _complete(records, drop_missing, notes)
    records = settle_measures(_one_direction(records, maximise), values, notes)
    if maximise and records["error"].notna().any():
        file = records["file"][records["error"].notna()].iloc[0]
        raise InputError(f"{file} holds errors, where less is better; leave out --maximise")
    return _split(records, notes)


def _check_options(suite: str | None, numbering: int | None, values: str | None, dimension: int | None) -> None:
    if suite is not None and suite not in SUITES:
        raise unknown("suite", suite, SUITES)
    if numbering not in (None, 29, 30):
        raise InputError(f"--numbering must be 29 or 30, not {numbering}")
    if numbering is not None and suite not in (None, "cec2017"):
        raise InputError(f"--numbering is for cec2017 only, not {suite}")
    if values not in (None, "raw", "errors"):
        raise unknown("kind of --values", values, ["raw", "errors"])
    if dimension is not None and dimension < 1:
        raise InputError(f"--dimension must be at least 1, not {dimension}")


def _check_size(records: pd.DataFrame) -> None:
    for name, limit in (("algorithm", MAX_ALGORITHMS), ("problem", MAX_PROBLEMS)):
        if (count := records[name].nunique()) > limit:
            raise InputError(f"{some(records['file'])}: there are {count:,} {name}s; the limit is {limit:,}")


def _check_repeats(records: pd.DataFrame) -> None:
    """A run stands once, and a mean stands alone."""
    has_mean = records.groupby(CELL)["is_mean"].transform("any")
    keyed = records.assign(seed=records["seed"].mask(has_mean, 0))
    repeated = keyed[keyed.duplicated([*CELL, "seed"], keep=False)]
    if repeated.empty:
        return
    _, same = next(iter(repeated.groupby([*CELL, "seed"])))
    first, second = same.iloc[0], same.iloc[-1]
    what = "the result" if same["is_mean"].any() else f"run {first['seed']}"
    remedy = "remove one, or rename the algorithm"
    if first["file"] != second["file"]:
        part = "sheet" if first["path"] == second["path"] else "file"
        part = "folder" if part == "file" and Path(first["path"]).name == Path(second["path"]).name else part
        remedy = f"if each {part} is another problem or algorithm, give --column problem={part} or algorithm={part}"
        remedy += ", or pick one with --sheet" * (part == "sheet")
    raise InputError(
        f"{what} of {first['algorithm']} on {problem_name(first['problem'], first['dimension'])} is given twice "
        f"({first['origin']} and {second['origin']}); {remedy}"
    )


def _check_percentages(records: pd.DataFrame) -> None:
    beside = records["percent"].groupby([records[key] for key in PROBLEM]).transform("any") & ~records["percent"]
    if len(odd := records[beside & (records[MEASURES].abs() > 1).any(axis=1)]):
        raise InputError(
            f"{odd['origin'].iloc[0]}: {odd['algorithm'].iloc[0]} has a number above 1 with no % sign, and "
            "other results have one; write them all alike"
        )


def _complete(records: pd.DataFrame, drop_missing: bool, notes: list[str]) -> pd.DataFrame:
    """Only results that have a number, on the problems that every algorithm has."""
    algorithms = list(records["algorithm"].unique())
    usable = np.isfinite(records[MEASURES]).any(axis=1)
    if not usable.any():
        raise InputError(f"{some(records['file'])}: no result is a finite number")
    blank = ~usable.groupby([records[key] for key in PROBLEM]).transform("any")
    if blank.any():
        notes.append(f"No algorithm has a number for {some(records['problem'][blank])}, so that is left out.")
    if not (gaps := records[~usable & ~blank]).empty:
        first = gaps.iloc[0]
        if not drop_missing:
            raise InputError(
                f"{first['origin']}: {first['algorithm']} has no finite number for {first['problem']} "
                f"({len(gaps)} such in all); --drop-missing leaves those results out"
            )
        notes.append(f"Results with no finite number are left out: {len(gaps)}, of {some(gaps['algorithm'])}.")
    records = records[usable]
    shared = records.groupby(PROBLEM)["algorithm"].transform("nunique") == len(algorithms)
    if shared.all():
        return records
    partial = {key: set(rows) for key, rows in records[~shared].groupby(PROBLEM, sort=False)["algorithm"]}
    names = [problem_name(*key) for key in partial]
    absent = some(each for each in algorithms if each not in next(iter(partial.values())))
    if not shared.any():
        advice = "; if the files' names were taken amiss, see --column" * (records["file"].nunique() > 1)
        raise InputError(
            f"no problem has results from every algorithm: {names[0]}, for one, has none from {absent}{advice}"
        )
    if not drop_missing:
        raise InputError(
            f"{names[0]} has no result from {absent}; --drop-missing keeps only the problems that every "
            f"algorithm has, and leaves out {some(names)}"
        )
    notes.append(f"Problems that some algorithm lacks are left out: {some(names)}.")
    return records[shared]


def _one_direction(records: pd.DataFrame, maximise: bool) -> pd.DataFrame:
    """Our own runs state their direction. Their value is always minimised, and `reported` is what tables show."""
    if not {"maximise", "reported"} <= set(records):
        return records
    upward, downward = records["maximise"].isin([True]), records["maximise"].isin([False])
    if maximise and downward.any():
        raise InputError(f"in {some(records['file'][downward])}, less is better; leave out --maximise")
    if not maximise and upward.any() and (records["is_mean"] | ~(upward | downward)).any():
        raise InputError(f"in {some(records['file'][upward])}, more is better; give --maximise if that holds for all")
    if not maximise:
        return records
    return records.assign(value=records["value"].mask(upward, records["reported"]), error=records["error"].mask(upward))


def _split(records: pd.DataFrame, notes: list[str]) -> Results:
    labels = {
        key: records.pop(f"{key}_label").groupby(records[names]).first().dropna().to_dict()
        for key, names in (("algorithm", "algorithm"), ("use", "algorithm"), ("problem", "problem"))
        if f"{key}_label" in records
    }
    runs = records[~records["is_mean"]]
    counts = runs.groupby(CELL).size()
    if counts.nunique() > 1:
        notes.append(f"The number of runs per algorithm and problem varies from {counts.min()} to {counts.max()}.")
    if records["is_mean"].any():
        if not runs.empty:
            notes.append(f"The runs of {some(runs['algorithm'])} are reduced to means, as other results are means.")
        cells = records.assign(mean=records["error"].fillna(records["value"])).groupby(CELL, sort=False)
        std = cells["std"].first().fillna(cells["mean"].std())
        summaries = pd.DataFrame({"mean": cells["mean"].mean(), "std": std})
        for name, reduction in (("evaluations", "mean"), ("violation", "max")):  # they tell whether it is fair
            if name in records:
                summaries[name] = cells[name].agg(reduction)
        return Results(None, summaries.reset_index(), list(dict.fromkeys(notes)), labels)
    others = runs.columns.drop([*RUN_COLUMNS, *BOOKKEEPING], errors="ignore")
    return Results(runs[[*RUN_COLUMNS, *others]].reset_index(drop=True), None, list(dict.fromkeys(notes)), labels)
