"""Runs must not depend on the processor that the code is compiled for."""

import os
import subprocess
import sys

import pytest

import wsnlab

SCRIPT = """
import hashlib, sys, wsnlab
problems = [wsnlab.problem(name, dimension=10) for name in sys.argv[1].split()]
problems.append(wsnlab.problem("coverage", nodes=7, width=30, height=20, radius=4))
for name in sys.argv[2].split():
    results = [wsnlab.minimize(problem, name, evaluations=3000) for problem in problems]
    bits = b"".join(each.improvements.tobytes() + each.x.tobytes() for each in results)
    print(name, hashlib.sha256(bits).hexdigest())
"""


def digests(problems, algorithms, **environment):
    command = [sys.executable, "-c", SCRIPT, problems, " ".join(algorithms)]
    lines = subprocess.check_output(command, env=os.environ | environment, text=True).splitlines()
    assert len(lines) == len(algorithms)
    return lines


@pytest.mark.parametrize(
    ("problems", "algorithms"),
    [
        ("ackley griewank", ["mesdo", "ics-ms"]),
        pytest.param("cec2017-f30 cec2022-f8 cec2013-f28", wsnlab.list_algorithms(), marks=pytest.mark.slow),
    ],
    ids=["sample", "all"],
)
def test_the_host_and_a_generic_cpu_agree(problems, algorithms):
    generic = digests(problems, algorithms, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    assert digests(problems, algorithms) == generic
