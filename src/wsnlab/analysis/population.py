"""Diversity in the course of a run, and the balance of exploration and exploitation."""

import pandas as pd

from wsnlab.analysis.design import CELL, RUN, Design
from wsnlab.studies.vocabulary import DIVERSITIES


def diversity(traces: pd.DataFrame, design: Design) -> pd.DataFrame:
    """Means over the runs. Exploration is a run's diversity as a share of its greatest; exploitation is the rest."""
    greatest = traces.groupby([*RUN, "trace"], sort=False).value.transform("max")
    shares = traces.assign(exploration=(traces.value / greatest).where(traces.trace.isin(DIVERSITIES)))
    table = shares.groupby([*CELL, "trace", "iteration"], sort=False)[["value", "exploration"]].mean().reset_index()
    return table.assign(exploitation=1 - table.exploration)
