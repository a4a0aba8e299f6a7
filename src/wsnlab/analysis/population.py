"""Diversity in the course of a run, and the balance of exploration and exploitation."""

import pandas as pd

from wsnlab.analysis.design import CELL, RUN, Design
from wsnlab.studies.vocabulary import DIVERSITIES


def shares(traces: pd.DataFrame) -> pd.DataFrame:
    """Exploration is a run's diversity as a share of its greatest."""
    greatest = traces.groupby([*RUN, "trace"], sort=False).value.transform("max")
    return traces.assign(exploration=(traces.value / greatest).where(traces.trace.isin(DIVERSITIES)))


def diversity(traces: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Means over the runs. Exploitation is what exploration leaves."""
    steps = shares(traces).groupby([*CELL, "trace", "iteration"], sort=False)
    table = steps[["value", "exploration"]].mean().reset_index()
    return table.assign(exploitation=1 - table.exploration)


def traces_in_brief(steps: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The mean of each trace, and of the early and the late exploration."""
    table = steps.pivot_table("value", keys, "trace")
    # Exploration is defined on the deviation from the median, or else on whichever diversity was traced.
    preferred = steps.trace == "median_deviation"
    traced = steps[preferred | ~preferred.groupby([steps[key] for key in keys]).transform("any")]
    share = traced.iteration / traced.groupby(keys).iteration.transform("max")
    for name, phase in (("early_exploration", share <= 0.3), ("late_exploration", share > 0.6)):
        table[name] = traced[phase].groupby(keys).exploration.mean()
    return table.reset_index()
