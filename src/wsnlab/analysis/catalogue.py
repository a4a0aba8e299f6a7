"""The analyses. Each is a function of the same name, whose arguments are the tables listed here and the design."""

from dataclasses import dataclass

from wsnlab.studies.vocabulary import CURVE_STATISTICS, POPULATION_TRACES


@dataclass(frozen=True)
class Analysis:
    module: str
    reads: tuple[str, ...]


IN_PIECES = "curves"  # so long that its reader gets it as a series of frames

ANALYSES = {
    "summary": Analysis("summaries", ("runs",)),
    "convergence": Analysis("summaries", ("curves", "runs")),
    "wilcoxon": Analysis("rank_sum", ("runs",)),
    "ranks": Analysis("ranking", ("stats/summary",)),
    "friedman": Analysis("omnibus", ("stats/ranks",)),
    "nemenyi": Analysis("omnibus", ("stats/ranks",)),
    "standings": Analysis("league", ("runs",)),
    "records": Analysis("records", ("runs", "solutions")),
    "gaps": Analysis("records", ("runs", "stats/records")),
    "diversity": Analysis("population", ("traces",)),
    "targets": Analysis("timing", ("improvements", "runs")),
    "anytime": Analysis("timing", ("improvements", "runs")),
    "effects": Analysis("ablation", ("stats/summary", "stats/targets")),
    "measures": Analysis(
        "collection",
        tuple(
            f"stats/{name}"
            for name in ("summary", "ranks", "friedman", "wilcoxon", "convergence", "diversity", "targets")
        ),
    ),
}

_PER_RUN = {
    "traces": {*POPULATION_TRACES, "early_exploration", "late_exploration"},
    "stats/targets": {*CURVE_STATISTICS, "iterations_to_target", "evaluations_to_target", "success_rate"},
    "curves": {"late_speed_up"},
}


def tables_for(statistics: set[str]) -> list[str]:
    """Where each run's own values of these statistics are."""
    return ["runs", *(name for name, given in _PER_RUN.items() if given & statistics)]
