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
