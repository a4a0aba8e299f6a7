"""Group the runs of some studies into jobs. Equal runs are planned once, whoever asks for them."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wsnlab.core.fingerprint import digest
from wsnlab.studies.cells import Cell
from wsnlab.studies.estimate import evaluations_per_run, seconds_per_evaluation
from wsnlab.studies.sources import is_own
from wsnlab.studies.study import Study
from wsnlab.studies.vocabulary import IMPROVEMENTS

SEED_BLOCK = 30  # the most seeds in one job


@dataclass(eq=False)
class Batch:
    """One job. Its file is named after all that it depends on, so a file that exists is up to date."""

    algorithm: str
    function: str  # a problem, or a whole suite
    dimension: str  # or "any", for a suite of problems with fixed sizes
    # For each task: the cell that first asked for it, and the traces to record at each seed.
    work: dict[str, tuple[Cell, dict[int, tuple[str, ...]]]] = field(default_factory=dict)
    evaluations: float = 0.0  # estimated
    seconds: float = 0.0

    @cached_property
    def path(self) -> str:
        seeds = {seed for _, traces in self.work.values() for seed in traces}
        span = str(min(seeds)) if len(seeds) == 1 else f"{min(seeds)}-{max(seeds)}"
        key = digest({task: traces for task, (_, traces) in self.work.items()})
        return f"runs/{self.algorithm}/{self.function}/d{self.dimension}/seed-{span}.{key}.parquet"

    @property
    def runs(self) -> int:
        return sum(len(traces) for _, traces in self.work.values())

    @property
    def uses(self) -> list[str]:
        """Where its code is: first the algorithm's, and then its problems'."""
        return list(dict.fromkeys(use for cell, _ in self.work.values() for use in cell.task.uses))

    @property
    def has_own_code(self) -> bool:
        return any(map(is_own, self.uses))

    def minutes(self, attempt: int) -> int:
        """What to ask a cluster for: its nodes may be far slower than ours, and the job may have to compile."""
        return math.ceil(5 + 5 * self.seconds / 60) * 3 ** (attempt - 1)

    def megabytes(self, attempt: int) -> int:
        """For all of the job's processes, which are largest while they compile. See `make test-cluster`."""
        logged = sum(IMPROVEMENTS in traces for _, seeds in self.work.values() for traces in seeds.values())
        return (850 + logged // 4) * 2 ** (attempt - 1)

    def to_json(self) -> dict[str, Any]:
        orders = []
        for cell, traces in self.work.values():
            seeds = defaultdict(list)
            for seed, names in traces.items():
                seeds[names].append(seed)
            name = f"{cell.problem} (D = {cell.dimension})"
            orders.append({"problem": name, "task": cell.task.to_json(), "seeds": list(seeds.items())})
        return {"algorithm": self.algorithm, "orders": orders}


class Plan:
    def __init__(self, studies: list[Study], grain: str) -> None:
        batches: dict[tuple[Any, ...], Batch] = {}
        self._homes: dict[str, dict[int, Batch]] = defaultdict(dict)  # by task and seed
        for study in studies:
            for cell in study.candidates:
                subject, homes = study.cast.subjects[cell.problem], self._homes[cell.task.key]
                # A user's problems never share a job, where one's code could change another's results.
                whole_suite = grain == "suite" and subject.own is None
                function = subject.kind.suite if whole_suite else cell.problem
                dimension = "any" if whole_suite and not subject.scalable else str(cell.dimension)
                evaluations = evaluations_per_run(study.cast.entrants[cell.algorithm].algorithm, cell)
                seconds = evaluations * seconds_per_evaluation(subject.kind.suite, cell)
                for seed in range(1, cell.seeds + 1):
                    if seed not in homes:
                        block = (seed, cell.task.key) if grain == "seed" else (seed - 1) // SEED_BLOCK
                        group = study.name, cell.algorithm, function, dimension, block
                        if group not in batches:
                            batches[group] = Batch(cell.algorithm, function, dimension)
                        homes[seed] = batches[group]
                        homes[seed].evaluations += evaluations
                        homes[seed].seconds += seconds
                    traces = homes[seed].work.setdefault(cell.task.key, (cell, {}))[1]
                    traces[seed] = tuple(sorted({*traces[seed], *cell.traces})) if seed in traces else cell.traces
        self.batches = {batch.path: batch for batch in batches.values()}

    def files(self, cell: Cell) -> list[str]:
        """The batch files that hold this cell's runs."""
        homes = self._homes[cell.task.key]
        return list(dict.fromkeys(homes[seed].path for seed in range(1, cell.seeds + 1)))
