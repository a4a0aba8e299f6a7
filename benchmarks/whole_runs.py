"""Whole runs beside compiled peers, with equal settings on one core: `python benchmarks/whole_runs.py`.

Each time is processor time over a whole suite, divided by the evaluations made.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import minionpy
import pygmo

import wsnlab

Comparison = tuple[str, str, float, float]

LSHADE_EVALUATIONS = {30: 30_000, 100: 15_000}  # short runs, because the peer takes minutes over full ones
DE_DIMENSION, DE_POPULATION, DE_ITERATIONS = 50, 60, 80


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


@contextmanager
def silenced() -> Iterator[None]:
    """Discard what C++ code prints."""
    saved = os.dup(1)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def our_time(suite: str, functions: int, dimension: int, algorithm: str, evaluations: int, **parameters: Any) -> float:
    spent = 0.0
    for number in range(1, functions + 1):
        problem = wsnlab.problem(f"{suite}-f{number}", dimension=dimension)
        run = partial(wsnlab.minimize, problem, algorithm, **parameters)
        run(evaluations=100)  # compiles
        spent += seconds(partial(run, evaluations=evaluations))
    return spent / (functions * evaluations)


def lshade_runs(dimension: int) -> Comparison:
    evaluations, population = LSHADE_EVALUATIONS[dimension], 18 * dimension

    def peer(evaluations: int, population: int) -> float:
        settings = {"dimension": dimension, "popsize": population, "max_evals": evaluations, "dump_results": False}
        with silenced():
            return seconds(partial(minionpy.run_benchmark, "cec", year=2017, algo="LSHADE", nthreads=1, **settings))

    # The peer reads its data files in every run, and we do not: a run with next to no search measures that.
    peer(10, 10)
    theirs = (peer(evaluations, population) - peer(10, 10)) / (30 * evaluations)
    ours = our_time(
        "cec2017", 30, dimension, "lshade", evaluations, population=population, memory_size=6, archive_rate=2.6
    )
    return f"whole L-SHADE runs over CEC2017, D = {dimension}", "minionpy", ours, theirs


def de_runs() -> Comparison:
    rand1_binomial = pygmo.algorithm(pygmo.de(gen=DE_ITERATIONS, F=0.6, CR=0.6, variant=7, ftol=0, xtol=0, seed=1))
    counts: list[int] = []

    def peer(problem: Any, size: int) -> None:
        counts.append(rand1_binomial.evolve(pygmo.population(problem, size, seed=1)).problem.get_fevals())

    problems = [pygmo.problem(pygmo.cec2013(number, DE_DIMENSION)) for number in range(1, 29)]
    peer(problems[0], 5)
    counts.clear()
    theirs = sum(seconds(partial(peer, problem, DE_POPULATION)) for problem in problems) / sum(counts)
    evaluations = DE_POPULATION * (DE_ITERATIONS + 1)
    ours = our_time("cec2013", 28, DE_DIMENSION, "de", evaluations, population=DE_POPULATION)
    return f"whole DE runs over CEC2013, D = {DE_DIMENSION}", "pygmo", ours, theirs


def comparisons() -> Iterator[Comparison]:
    """The work, the peer, our seconds per evaluation and the peer's."""
    for dimension in LSHADE_EVALUATIONS:
        yield lshade_runs(dimension)
    yield de_runs()


if __name__ == "__main__":
    for work, peer_name, ours, theirs in comparisons():
        print(f"{work}: {ours * 1e6:.2f} µs, {peer_name} {theirs * 1e6:.1f} µs, {theirs / ours:.1f}x", flush=True)
