import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult
from support import sphere
from workflows import ON_UNIX

import wsnlab
from wsnlab.core.driver import Budget, drive

BOX = [(-1, 1)] * 3


def test_the_public_example():
    problem = wsnlab.problem("cec2017-f5", dimension=10)
    result = wsnlab.minimize(problem, "mesdo", iterations=50, population=30, seed=1)
    assert isinstance(result, OptimizeResult)
    assert (result.nit, result.nfev) == (50, 60 + 50 * 90)
    assert problem(result.x) == result.fun == problem([result.x, result.x])[1] > problem.optimum


def test_a_python_objective_gives_the_run_of_the_compiled_one():
    problem = wsnlab.problem("rastrigin", dimension=6)
    compiled = wsnlab.minimize(problem, "de", evaluations=700)
    plain = wsnlab.minimize(lambda x: problem(x), "de", bounds=Bounds(problem.lower, problem.upper), evaluations=700)
    assert np.array_equal(compiled.improvements, plain.improvements)


def test_schedules_follow_either_budget():
    def search(run):
        while run.next_iteration():
            run.evaluate([run.lower] * 10)
            seen.append((run.elapsed, run.progress, run.spent(), run.horizon(10)))

    seen = []
    wsnlab.minimize(sphere, search, bounds=BOX, iterations=2, evaluations=500)
    assert seen == [(0, 0.5, 0.5, 2), (0.5, 1, 1, 2)]
    seen.clear()
    wsnlab.minimize(sphere, search, bounds=BOX, evaluations=20)
    assert seen == [(0, 0, 0.5, 2), (0.5, 0.5, 1, 2)]


def test_every_improvement_is_logged():
    countdown = iter(range(0, -5000, -1))
    result = wsnlab.minimize(lambda x: next(countdown), "random", bounds=BOX, evaluations=3000)
    assert np.array_equal(result.improvements[:, 0], np.arange(1, 3001))
    assert np.array_equal(result.improvements[:, 2], -np.arange(3000))


def test_observing_does_not_change_a_run():
    from wsnlab.algorithms.registry import algorithm

    problem, mesdo, seen = wsnlab.problem("ackley", dimension=4), algorithm("mesdo"), []

    def run(observer):
        arguments = problem.objective, problem.lower, problem.upper, Budget(iterations=9), 3, observer
        return drive(lambda run: mesdo.search(run, **mesdo.resolve({})), *arguments).improvements

    assert np.array_equal(run(None), run(lambda x, f: seen.append(np.array_equal(problem(x), f))))
    assert seen == [True] * 9


def test_an_algorithm_that_never_stops_is_stopped():
    def stubborn(run):
        while True:
            run.next_iteration()
            try:
                run.evaluate(run.rng.uniform(run.lower, run.upper))
            except Exception:
                pass

    assert wsnlab.minimize(sphere, stubborn, bounds=BOX, evaluations=77).nfev == 77
    assert wsnlab.minimize(sphere, stubborn, bounds=BOX, iterations=5).nfev == 5


@wsnlab.compiled
def endless(run):
    while True:
        run.evaluate(run.lower)


def idle(run):
    while run.next_iteration():
        pass


@pytest.mark.parametrize(
    ("search", "budget", "message"),
    [
        (lambda run: run.evaluate(run.upper + 1), {"evaluations": 9}, r"left the bounds.*x\[0\] is 6.12"),
        (lambda run: run.evaluate([0, np.nan, 0]), {"evaluations": 9}, r"x\[1\] is nan"),
        (lambda run: run.evaluate([0, 0]), {"evaluations": 9}, "2 variables, but the problem has 3"),
        (lambda run: None, {"evaluations": 9}, "without calling run.evaluate"),
        (idle, {"evaluations": 9}, "iterations without calling run.evaluate"),
        (endless, {"iterations": 9}, "the budget is in iterations"),
        ("de", {}, "give a budget"),
        ("de", {"evaluations": 0}, "at least 1"),
        ("de", {"evaluations": 9, "seed": -1}, "seed must be"),
        ("de", {"evaluations": 9, "populaton": 9}, "nearest is 'population'"),
        ("mesod", {"evaluations": 9}, "nearest is 'mesdo'"),
    ],
)
def test_mistakes_are_named(search, budget, message):
    with pytest.raises(wsnlab.InputError, match=message):
        wsnlab.minimize(wsnlab.problem("sphere", dimension=3), search, **budget)


@pytest.mark.parametrize("bounds", [None, [], [(1, 0)], [(0, np.inf)], [(0, 1, 2)], "0 to 1"])
def test_bad_bounds_are_refused(bounds):
    with pytest.raises(wsnlab.InputError, match="bounds"):
        wsnlab.minimize(sphere, "de", bounds=bounds, evaluations=9)


@ON_UNIX
def test_ctrl_c_ends_a_compiled_run():
    script = """
import wsnlab
problem = wsnlab.problem("sphere", dimension=30)
wsnlab.minimize(problem, "random", evaluations=1)
try:
    print("ready", flush=True)
    wsnlab.minimize(problem, "random", evaluations=10**14)
except KeyboardInterrupt:
    print("interrupted")
"""
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"  # background jobs ignore it
    with subprocess.Popen([sys.executable, "-c", restore + script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.5)
            os.kill(child.pid, signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "interrupted\n"
        finally:
            child.kill()
