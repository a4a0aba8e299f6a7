import os
import subprocess
import sys

import pytest

HELPER = """
from wsnlab import compiled

OFFSET = 1.0

@compiled
def used(x):
    return x + OFFSET

@compiled
def unused(x):
    return x - 5
"""
MAIN = """
from helper import used
from wsnlab import compiled

@compiled
def entry(x):
    return 2 * used(x)
"""
PROBE = """
from main import entry
from wsnlab.core.fingerprint import fingerprint
print(entry(1.0), sum(entry.stats.cache_misses.values()), fingerprint(entry))
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "helper.py").write_text(HELPER)
    (tmp_path / "main.py").write_text(MAIN)
    environment = os.environ | {"WSNLAB_CACHE": str(tmp_path / "cache")}
    command = [sys.executable, "-B", "-c", PROBE]
    return lambda: subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True)


def answer(process):
    value, compilations, fingerprint = process.communicate()[0].split()
    return float(value), int(compilations), fingerprint


def test_only_an_edit_to_code_that_is_used_recompiles(start, tmp_path):
    value, compilations, fingerprint = answer(start())
    assert (value, compilations) == (4, 1)
    cosmetic = HELPER.replace("def used(x):", 'def used(x: float):\n    """Why."""  # and how').replace("- 5", "- 6")
    (tmp_path / "helper.py").write_text(cosmetic)
    assert answer(start()) == (4, 0, fingerprint)
    (tmp_path / "helper.py").write_text(HELPER.replace("1.0", "2.0"))
    value, compilations, changed = answer(start())
    assert (value, compilations) == (6, 1) and changed != fingerprint


def test_eight_jobs_on_a_cold_cache_compile_once(start):
    answers = [answer(process) for process in [start() for _ in range(8)]]
    assert [value for value, _, _ in answers] == [4] * 8
    assert sum(compilations for _, compilations, _ in answers) == 1


def test_a_damaged_cache_is_rebuilt(start, tmp_path):
    answer(start())
    for file in (tmp_path / "cache").glob("*.nbc"):
        file.write_bytes(file.read_bytes()[:100])
    assert answer(start())[:2] == (4, 1)


def printed(folder, script, *arguments):
    (folder / "script.py").write_text(script)
    environment = os.environ | {"WSNLAB_CACHE": str(folder / "cache")}
    command = [sys.executable, "-B", "script.py", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout


GLOBALS = """
import sys
import numba
import numpy as np
import settings
import wsnlab

NUMBER = float(sys.argv[1])
TABLE = np.full(2000, 1.0)
TABLE[1000] = settings.STEP = NUMBER
foreign = numba.njit(lambda: NUMBER)

def closure(number):
    return wsnlab.compiled(lambda: number)

@wsnlab.compiled
def scalar():
    return NUMBER

@wsnlab.compiled
def array():
    return TABLE[1000]

@wsnlab.compiled
def attribute():
    return settings.STEP

@wsnlab.compiled
def callee():
    return scalar()

@wsnlab.compiled
def through_numba():
    return foreign()

@wsnlab.compiled
def default(x=NUMBER):
    return x

functions = scalar, array, attribute, callee, through_numba, default, closure(NUMBER)
print({each() for each in functions}, closure(-1.0)(), sum(not each.stats.cache_hits for each in functions))
"""


def test_a_value_that_was_compiled_in_is_not_taken_for_another(tmp_path):
    (tmp_path / "settings.py").write_text("STEP = 0.0")
    assert printed(tmp_path, GLOBALS, "1") == "{1.0} -1.0 7\n"
    assert printed(tmp_path, GLOBALS, "2") == "{2.0} -1.0 7\n"
    assert printed(tmp_path, GLOBALS, "1") == "{1.0} -1.0 1\n"  # only numba's own function cannot be looked into


RELOAD = """
import importlib, pathlib, helper, main
first = main.entry(1.0)
pathlib.Path("helper.py").write_text(pathlib.Path("helper.py").read_text().replace("x + ", "x + 9 * "))
importlib.reload(helper), importlib.reload(main)
print(first, main.entry(1.0))
"""


def test_a_reloaded_module_runs_its_new_code(start, tmp_path):
    for _ in range(2):  # the second time, both versions come from the cache
        (tmp_path / "helper.py").write_text(HELPER)
        assert printed(tmp_path, RELOAD) == "4.0 20.0\n"


LATE_CHANGE = """
import sys, helper, main
if sys.argv[1:]:
    helper.used(1.0)
helper.OFFSET = 5.0
print(main.entry(1.0))
"""


def test_a_helper_that_was_compiled_before_a_change_does_not_reach_the_cache(start, tmp_path):
    assert printed(tmp_path, LATE_CHANGE, "early") == "4.0\n"  # numba keeps the value of the first call
    assert printed(tmp_path, LATE_CHANGE) == "12.0\n"


FIELDS = """
import collections, sys, wsnlab
first = wsnlab.compiled(lambda pair: pair.a)
print(first(collections.namedtuple("Pair", sys.argv[1])(1, 2)))
"""


def test_named_tuples_with_other_fields_are_other_types(tmp_path):
    assert [printed(tmp_path, FIELDS, fields) for fields in ("a b", "b a")] == ["1\n", "2\n"]


OVERLOAD = """
import math, sys, numba.extending, wsnlab
STEP = float(sys.argv[1])

@numba.extending.overload(math.dist)
def _(a, b):
    return lambda a, b: STEP

print(wsnlab.compiled(lambda: math.dist(0.0, 0.0))())
"""


def test_a_users_extension_of_numba_is_never_served_from_the_cache(tmp_path):
    """It is found through numba's private `_overload_func`. Without that, the second call would print 1.0."""
    assert [printed(tmp_path, OVERLOAD, step) for step in ("1", "2")] == ["1.0\n", "2.0\n"]
