import subprocess
import sys

SCRIPT = """
import ctypes, os, pathlib, sys
from functools import partial
from wsnlab.jobs.workers import Workers

kept = []

def job(action):
    print(os.getpid())
    exec(action)

log, workers = pathlib.Path("log"), Workers(lambda: "taint" in kept)
seen = []
for action in sys.argv[1:]:
    log.write_text("")
    status = workers.run(partial(job, action), log, fresh=action == "'fresh'")
    pid = log.read_text().split()[0]
    print(status, "old" if pid in seen else "new")
    seen.append(pid)
workers.stop()
"""
# Each action, with its status and whether its worker is new.
JOBS = [
    ("pass", "0 new"),
    ("pass", "0 old"),
    ("kept.append(bytearray(b'x') * 400_000_000)", "0 old"),
    ("assert not kept", "0 new"),
    ("kept.append('taint')", "0 old"),
    ("assert not kept", "0 new"),
    ("1 / 0", "1 old"),
    ("ctypes.string_at(0)", "-11 new"),
    ("pass", "0 new"),
    ("'fresh'", "0 new"),
]


def test_a_worker_is_used_again_only_if_nothing_can_linger_in_it(tmp_path):
    command = [sys.executable, "-u", "-c", SCRIPT, *(action for action, _ in JOBS)]
    printed = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, timeout=100).stdout
    assert printed.splitlines() == [outcome for _, outcome in JOBS]
