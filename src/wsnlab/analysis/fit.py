"""Which reading of a paper fits its printed means, and how much each open point matters."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from wsnlab.analysis.agreement import CLOSE_FACTOR, errors
from wsnlab.analysis.bootstrap import Bootstrap
from wsnlab.analysis.design import CELL, Design, Roles
from wsnlab.analysis.published import counterparts
from wsnlab.analysis.summaries import summary
from wsnlab.studies.ambiguity import DEFAULT, FITTED, LITERAL, every_choice, name_of, named_choices
from wsnlab.studies.schema import Ambiguity, Published
from wsnlab.studies.tuning import HALVES
from wsnlab.studies.vocabulary import ALL_DIMENSIONS


@dataclass(frozen=True)
class Trial:
    """A few seeds of some experiments, under one reading."""

    runs: pd.DataFrame
    published: Published


def fit(
    ambiguity: Ambiguity,
    trials: dict[str, Trial],
    printed: pd.DataFrame,
    design: Design,
    stand_ins: list[str],
    held_out: dict[str, Trial] | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each reading, and one for each alternative with the best reading that takes it.

    `held_out` has the finalists' runs on what the fit does not see.
    """
    named = {key: name_of(choice) for key, choice in named_choices(ambiguity).items()}
    means = printed[(printed.statistic == "mean") & ~printed.algorithm.isin(stand_ins)]
    cells = _gaps(trials[named[DEFAULT]], means, design)
    printed = means.loc[cells.index]
    gaps = pd.DataFrame({name: _gaps(trial, printed, design).gap for name, trial in trials.items()}, cells.index)
    # An algorithm that no alternative touches would only add the same to every gap.
    gaps = gaps[(gaps.nunique(axis=1) > 1).groupby(cells.algorithm).transform("any")] if len(gaps) else gaps
    problems = list(trials[named[DEFAULT]].runs.problem.unique())
    half = cells.problem[gaps.index].map(lambda name: HALVES[problems.index(name) % 2])

    table = pd.DataFrame({"gap": gaps.mean()} | {f"gap_{each}": gaps[half == each].mean() for each in HALVES})
    best = _least(table.gap, named[LITERAL])
    table["fits_equally"] = [_is_no_worse(gaps[name] - gaps[best], design.alpha) for name in table.index]
    table["mean_rank"] = [_mean_rank(trial, ambiguity.experiment, design, stand_ins) for trial in trials.values()]
    winners = {"best": best} | {f"best_on_{each}": _least(table[f"gap_{each}"], named[LITERAL]) for each in HALVES}
    for key, name in (named | winners).items():
        table[key] = table.index == name
    unseen = means[means.algorithm.isin(printed.algorithm[gaps.index])].drop(index=cells.index, errors="ignore")
    table = table.join(_scored_unseen(held_out or {}, unseen, design, stand_ins))
    return table.rename_axis("reading").reset_index(), _alternatives(ambiguity, table)


def _scored_unseen(
    trials: dict[str, Trial], printed: pd.DataFrame, design: Design, stand_ins: list[str]
) -> pd.DataFrame:
    """Return each finalist's misfit on these printed means, and the proposed method's places there."""
    rows = {}
    for name, trial in trials.items():
        places = []
        for experiment, runs in trial.runs.groupby("experiment", sort=False):
            found = _standing(runs, "place", design.roles[experiment], design.alpha, stand_ins)
            places += [f"{value[0]:.0f}" for value in found.value[found.dimension != ALL_DIMENSIONS]]
        rows[name] = _gaps(trial, printed, design).gap.mean(), ", ".join(places)
    table = pd.DataFrame(list(rows.values()), list(rows), ["gap_held_out", "places_held_out"])
    return table.astype({"gap_held_out": float, "places_held_out": "str"})


def _gaps(trial: Trial, printed: pd.DataFrame, design: Design) -> pd.DataFrame:
    """For each printed mean that the trial has: 0 if our error equals it, rising to 1 where they cease to agree.

    Without that cap, the means that no reading explains would choose the reading.
    """
    cells = summary(trial.runs, design)
    found = counterparts(printed, cells.assign(statistic="mean", value=cells["mean"]), trial.published)
    found = found[(found.obstacle == "") & found.ours.notna() & ~found.derived]
    rows = found.rename(columns={f"our_{key}": key for key in CELL}).join(printed[["value", "digits"]])
    rows = rows.merge(cells, on=CELL).set_index(found.index)
    error = errors(rows)
    return rows.assign(gap=(np.log(error.our_error / error.printed_error) / np.log(CLOSE_FACTOR)).abs().clip(upper=1))


def _least(gaps: pd.Series, literal: str) -> str:
    """Of readings with the very same gap, the one that departs least from the literal one."""

    def departures(name: str) -> int:
        return sum(one != other for one, other in zip(name.split(", "), literal.split(", "), strict=True))

    return min(gaps.index, key=lambda name: (np.nan_to_num(gaps[name]), departures(name)))


def _is_no_worse(excess: pd.Series, alpha: float) -> bool:
    """By Wilcoxon's signed-rank test over the printed means."""
    excess = excess[excess.abs() > 0]
    return excess.empty or stats.wilcoxon(excess, alternative="greater", method="asymptotic").pvalue >= alpha


def _mean_rank(trial: Trial, experiment: str, design: Design, stand_ins: list[str]) -> float:
    ranks = _standing(trial.runs, "mean_rank", design.roles[experiment], design.alpha, stand_ins)
    return ranks.value[ranks.dimension == ALL_DIMENSIONS].iloc[0][0]


def _standing(runs: pd.DataFrame, statistic: str, roles: Roles, alpha: float, stand_ins: list[str]) -> pd.DataFrame:
    """Return the reference's rows of a statistic over the problems. Stand-ins take no part."""
    runs = runs[~runs.algorithm.isin({*stand_ins} - {roles.reference})]
    table = Bootstrap(runs, roles, alpha, draws=0).table(statistic)
    return table[table.algorithm == roles.reference]


def _alternatives(ambiguity: Ambiguity, table: pd.DataFrame) -> pd.DataFrame:
    choices, named, rows = every_choice(ambiguity), named_choices(ambiguity), []
    for name, point in ambiguity.points.items():
        for key, alternative in point.alternatives.items():
            own = table.loc[[reading for reading, choice in choices.items() if choice[name] == key]]
            reading = _least(own.gap, name_of(named[LITERAL]))
            rows.append(
                {"point": name, "about": point.about, "alternative": key, "source": alternative.source}
                | {each: named[each][name] == key for each in (LITERAL, FITTED, DEFAULT)}
                | {"best": own.best.any(), "reading": reading, "fits_equally": own.fits_equally.any()}
                | own.loc[reading, ["gap", "mean_rank"]].to_dict()
            )
    return pd.DataFrame(rows)
