"""A small evolution strategy, to replace with your own algorithm."""

import numpy as np

import wsnlab


# Remove the # below to compile it with numba, which is about twenty times as fast.
# @wsnlab.compiled
def search(
    run: wsnlab.Run, population: int = 20, step: float = 0.1, recombine: bool = True, shrink: bool = True
) -> None:
    """The keyword arguments are its parameters. A study can sweep any of them, and ablate the true-or-false ones."""
    width = run.upper - run.lower
    x, f, draws = np.empty((population, run.dimension)), np.empty(population), np.empty(run.dimension)

    # Take every random number from `run`, so that a seed repeats. There are also run.uniform(), run.normal(),
    # run.integer(n) and, unless you compile, run.rng: a NumPy Generator.
    for i in range(population):
        run.fill_uniform(draws)
        x[i] = run.lower + draws * width
        f[i] = run.evaluate(x[i])  # counts the evaluation, keeps the best point, and stops at the budget

    while run.next_iteration():
        run.observe(x, f)  # lets a study trace the diversity
        parents = x[np.argsort(f)[: max(1, population // 4)]]
        centre = parents.sum(axis=0) / len(parents) if recombine else parents[0]
        # run.progress goes from 0 to 1, whether the budget is in iterations or in evaluations.
        size = step * width * (0.001**run.progress if shrink else 1.0)
        for i in range(population):
            run.fill_normal(draws)
            x[i] = np.minimum(np.maximum(centre + size * draws, run.lower), run.upper)  # stay in the bounds
            f[i] = run.evaluate(x[i])
