"""Optimisers from other packages as algorithms. They need no stopping rule: run.evaluate ends them at the budget."""

import numpy as np

import wsnlab


def scipy_de(run: wsnlab.Run, popsize: int = 15) -> None:
    from scipy.optimize import Bounds, differential_evolution

    def objective(x: np.ndarray) -> float:
        return run.evaluate(np.clip(x, run.lower, run.upper))  # scipy's rescaling can round past a bound

    def stop(intermediate_result: object) -> bool:
        return not run.next_iteration()

    bounds = Bounds(run.lower, run.upper)
    while run.next_iteration():  # start again if it converges early
        differential_evolution(objective, bounds, popsize=popsize, rng=run.rng, callback=stop, tol=0, polish=False)


def cma_es(run: wsnlab.Run, sigma: float = 0.3) -> None:
    """CMA-ES in the unit cube, restarted whenever it stalls."""
    import cma

    def normal(*shape: int) -> np.ndarray:
        return run.rng.standard_normal(shape)

    size = max(2, run.dimension)  # cma needs two variables
    options = {"bounds": [0, 1], "randn": normal, "seed": np.nan, "verbose": -9}
    strategy = None
    while run.next_iteration():
        if strategy is None or strategy.stop():
            strategy = cma.CMAEvolutionStrategy(run.rng.random(size), sigma, options)
        points = strategy.ask()
        scaled = run.lower + np.array(points)[:, : run.dimension] * (run.upper - run.lower)
        values = run.evaluate(np.clip(scaled, run.lower, run.upper))  # one value for each row
        strategy.tell(points, np.minimum(values, 1e300).tolist())
