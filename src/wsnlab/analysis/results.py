"""All that is known of a study under one reading, and the numbers that a check asks of it."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wsnlab.analysis.bootstrap import Bootstrap
from wsnlab.analysis.design import CELL, Design
from wsnlab.analysis.selecting import KEYS, paired
from wsnlab.analysis.verdicts import Coverage
from wsnlab.studies.schema import Check

_COLUMNS = [*KEYS, "value", "maximise", "quantity"]


@dataclass(eq=False)
class Results:
    measures: pd.DataFrame | None
    verdicts: pd.DataFrame | None
    coverage: Coverage
    runs: pd.DataFrame | None = None  # from `per_run`. Without them, no number has an interval
    design: Design | None = None
    _bootstraps: dict[tuple[str, str], Bootstrap | None] = field(default_factory=dict)
    impostors: pd.DataFrame | None = None  # from `impostor_verdicts`

    def ours(self, check: Check) -> pd.DataFrame:
        """The check's rows; each `value` is an array of draws. Stand-ins are ranked only if it names one."""
        named = {*check.algorithm, *(check.minus.algorithm if check.minus else [])}
        table = self._resampled(check, "all" if named & set(self.coverage.stand_ins) else "described")
        if self.measures is not None:
            rest = self.measures[self.measures.statistic.isin(_wanted(check, "statistic"))]
            rest = rest[rest.algorithm.isin(named) | ~rest.algorithm.isin(self.coverage.stand_ins)]
            table = pd.concat([table, _as_draws(rest)]).drop_duplicates(KEYS)
        return _combined(table, check)

    def among_printed(self, check: Check) -> pd.DataFrame:
        """The same, with the paper's own numbers for all but the reference."""
        return _combined(self._resampled(check, "printed"), check)

    def as_printed(self, check: Check) -> pd.DataFrame:
        """The same rows of the paper itself, with the verdict on each."""
        rows = self._printed()
        return _combined(_as_draws(rows.assign(quantity=""), "verdict", "ours"), check)

    def seeds(self, experiment: str) -> float:
        return np.inf if self.runs is None else self.runs.seed[self.runs.experiment == experiment].nunique()

    def _printed(self) -> pd.DataFrame:
        if self.verdicts is None or self.verdicts.empty:
            return pd.DataFrame(columns=[*_COLUMNS, "digits", "verdict", "ours"])
        rows = self.verdicts[~self.verdicts.derived & self.verdicts.usable].drop(columns=KEYS)
        return rows.rename(columns={f"our_{key}": key for key in KEYS}).drop_duplicates(KEYS).assign(maximise=False)

    def _resampled(self, check: Check, line_up: str) -> pd.DataFrame:
        experiments = _wanted(check, "experiment") if check.experiment else self.design.roles if self.design else []
        tables = [
            bootstrap.table(statistic)
            for experiment in experiments
            if (bootstrap := self._bootstrap(experiment, line_up))
            for statistic in _wanted(check, "statistic")
        ]
        return pd.concat([pd.DataFrame(columns=_COLUMNS), *tables], ignore_index=True)

    def _bootstrap(self, experiment: str, line_up: str) -> Bootstrap | None:
        if self.runs is None or self.design is None or experiment not in self.design.roles:
            return None
        if (experiment, line_up) not in self._bootstraps:
            roles, runs, printed = self.design.roles[experiment], self.runs[self.runs.experiment == experiment], None
            absent = {*roles.beside, *(self.coverage.stand_ins if line_up == "described" else [])} - {roles.reference}
            runs = runs[~runs.algorithm.isin(absent)]
            if line_up == "printed":
                printed = self._printed()
                printed = printed[(printed.experiment == experiment) & printed.statistic.isin(["mean", "best"])]
                rivals = printed[printed.algorithm != roles.reference]
                runs = runs.merge(rivals[CELL[1:3]].drop_duplicates().astype(runs.dtypes[CELL[1:3]]))
            found = Bootstrap(runs, roles, self.design.alpha, printed=printed) if len(runs) else None
            self._bootstraps[experiment, line_up] = found
        return self._bootstraps[experiment, line_up]


def _wanted(check: Check, key: str) -> list[str]:
    return list(dict.fromkeys([*getattr(check, key), *(getattr(check.minus, key) if check.minus else [])]))


def _as_draws(rows: pd.DataFrame, *others: str) -> pd.DataFrame:
    return rows[[*_COLUMNS, *others]].assign(
        value=pd.Series(list(rows.value.to_numpy(float)[:, None]), rows.index, object)
    )


def _combined(table: pd.DataFrame, check: Check) -> pd.DataFrame:
    """Apply the check's `minus` and `take` to each draw."""
    rows = paired(table, check).reset_index(drop=True)
    if check.minus and len(rows):
        with np.errstate(invalid="ignore"):
            pairs = zip(rows.value, rows.subtracted, strict=True)
            rows["value"] = _column([np.where(one == other, 0.0, one - other) for one, other in pairs])
        upwards, downwards = (check.above, check.at_least) != (None, None), (check.below, check.at_most) != (None, None)
        if upwards != downwards and check.take in (None, "median"):  # the least favourable rival counts
            rivals = [list(each) for _, each in rows.groupby(KEYS, sort=False).value]
            rows = rows.drop_duplicates(KEYS).reset_index(drop=True)
            rows["value"] = _column([_reduced(each, "min" if upwards else "max") for each in rivals])
    if check.take and len(rows):
        common = {key: rows[key].iloc[0] if rows[key].nunique() == 1 else None for key in KEYS}
        rows = rows[:1].assign(**common, value=_column([_reduced(list(rows.value), check.take)]))
    return rows


def _reduced(draws: list[np.ndarray], how: str) -> np.ndarray:
    return getattr(np, how)(np.broadcast_arrays(*draws), axis=0)


def _column(arrays: list[np.ndarray]) -> pd.Series:
    return pd.Series(arrays, dtype=object)
