import os
import random
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from workflows import IS_ROOT, ROOT, SMALL, carry_out_all, command, kill, stamps, values, write_study, wsnlab

from wsnlab import InputError
from wsnlab.runs import store
from wsnlab.runs.verify import verify

PAPER = ("--config", "scale=paper")
RUNS = "results/paper/small/runs.parquet"


def build(folder):
    return carry_out_all({"studies": str(write_study(folder)), "scale": "paper", "results": str(folder)}, render=False)


@pytest.mark.parametrize("fault", ["truncated", "flipped", "foreign", "misplaced"])
def test_a_bad_file_is_named_with_the_way_to_rebuild_it(tmp_path, fault):
    build(tmp_path)
    good = values(tmp_path / "paper/small/runs.parquet")
    victim, other, *_ = sorted(tmp_path.glob("paper/runs/*/*/*/*.parquet"))
    content = victim.read_bytes()
    if fault == "foreign":
        pd.DataFrame({"value": [1.0]}).to_parquet(victim)
    else:
        column = pq.read_metadata(victim).row_group(0).column(2)
        at = column.data_page_offset - 5  # among the values
        flipped = content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]
        victim.write_bytes({"truncated": content[:-99], "flipped": flipped, "misplaced": other.read_bytes()}[fault])
    with pytest.raises(InputError, match=f"{victim.name}.*Delete it"):
        build(tmp_path)
    victim.unlink()
    build(tmp_path)
    pd.testing.assert_frame_equal(values(tmp_path / "paper/small/runs.parquet"), good, check_exact=True)


def test_verify_finds_a_changed_bit(tmp_path):
    build(tmp_path)
    assert [each.differences + each.changes for each in verify(tmp_path, 100)] == [[]] * 12
    path = tmp_path / "paper/small/runs.parquet"
    runs, header = store.read(path), store.read_header(path)
    runs.loc[0, "value"] *= 1 + 2**-52
    header["run_on"][0]["numba"] = "0.1"
    store.write(path, runs, **header)
    printed = wsnlab(tmp_path, "verify", ".", status=1)
    assert "DIFFERS  small: de on sphere (D = 5), seed 1: value was" in printed
    assert "11 of 12 runs agree" in printed and "numba (0.1 then" in printed


def test_a_failing_run_is_named_and_other_work_goes_on(tmp_path):
    (tmp_path / "shaky.py").write_text("def search(run):\n    run.evaluate(run.lower)\n    1 / (run.seed - 2)\n")
    experiment = SMALL["experiments"]["main"] | {"algorithms": ["shaky", "random"], "problems": "sphere"}
    write_study(tmp_path, {"algorithms": {"shaky": {"use": "../shaky.py:search"}}, "experiments": {"main": experiment}})
    printed = wsnlab(tmp_path, "reproduce", "--cores", 1, *PAPER, status=1)
    assert "shaky on sphere (D = 5), seed 2: ZeroDivisionError: division by zero (shaky.py, line 3)" in printed
    assert "Traceback" not in printed
    assert [path.parts[-4] for path in tmp_path.glob("results/paper/runs/*/*/*/*.parquet")] == ["random"]


def test_a_bad_study_stops_the_workflow_with_one_line(tmp_path):
    write_study(tmp_path, SMALL | {"experimnets": {}})
    printed = wsnlab(tmp_path, "reproduce", status=2)
    assert "error: studies/small.yaml: experimnets: unknown key" in printed and "Traceback" not in printed
    assert not (tmp_path / "results").exists()


def test_a_write_that_runs_out_of_room_leaves_nothing_behind(tmp_path):
    resource = pytest.importorskip("resource")
    planner = build(tmp_path)
    batch = next(iter(planner.plan.batches.values()))
    (planner.root / batch.path).unlink()
    before = stamps(tmp_path)
    job = subprocess.run(
        [sys.executable, "-B", "-m", "wsnlab.jobs", planner.run_spec(batch)],
        env=os.environ | {"WSNLAB_CONFIG": planner.config.model_dump_json()},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        capture_output=True,
        text=True,
    )
    assert job.returncode == 1 and job.stderr.startswith("error: ") and batch.path in job.stderr
    assert stamps(tmp_path) == before


@pytest.mark.slow
def test_twenty_kills(tmp_path, system):
    """Each kill hits a build from nothing, and is followed by the same command."""
    write_study(tmp_path, SMALL | {"outputs": {"values": SMALL["outputs"]["values"]}})
    targets = [RUNS, "results/paper/small/stats/summary.parquet", *PAPER]
    wsnlab(tmp_path, "reproduce", *targets)  # compiles, so that the next one is timed fairly
    shutil.rmtree(tmp_path / "results")
    start = time.monotonic()
    wsnlab(tmp_path, "reproduce", *targets)
    length, expected, moments, kills = time.monotonic() - start, values(tmp_path / RUNS), random.Random(1), 0
    while kills < 20:
        for name in ("results", ".snakemake"):
            shutil.rmtree(tmp_path / name, ignore_errors=True)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(
            command("reproduce", *targets), cwd=tmp_path, start_new_session=True, **quiet
        ) as workflow:
            time.sleep(moments.uniform(0.1, 1) * length)
            kill(workflow, "all" if kills % 2 else "alone")
        kills += workflow.returncode != 0
        wsnlab(tmp_path, "reproduce", *targets)
        pd.testing.assert_frame_equal(values(tmp_path / RUNS), expected, check_exact=True)


@pytest.mark.slow
def test_eight_jobs_start_together_on_a_cold_cache(tmp_path):
    experiment = SMALL["experiments"]["main"] | {"algorithms": "de", "problems": "sphere", "seeds": 8}
    write_study(tmp_path, {"experiments": {"main": experiment}})
    wsnlab(tmp_path, "reproduce", RUNS, "--cores", 8, *PAPER, "grain=seed", WSNLAB_CACHE=str(tmp_path / "cold"))
    assert len(values(tmp_path / RUNS)) == 8


@pytest.mark.slow
@pytest.mark.skipif(not IS_ROOT, reason="only root can become another user")
def test_an_ordinary_user_with_a_read_only_install_and_no_home():
    nobody = 65534
    # Ours may live under root's home, so the system's Python of the same version may have to use our packages.
    places = {"PYTHONPATH": os.pathsep.join([str(ROOT / "src"), sysconfig.get_path("purelib")])}
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        with suppress(OSError, subprocess.CalledProcessError):
            subprocess.run([python, "-c", "import wsnlab.cli.main"], user=nobody, cwd="/", env=places, check=True)
            break
    else:
        pytest.skip("other users may not run this installation")
    with tempfile.TemporaryDirectory() as name:
        write_study(folder := Path(name))
        os.chown(folder, nobody, nobody)
        environment = {"PATH": os.defpath, "HOME": "/nonexistent", "TMPDIR": name, **places}
        arguments = [python, "-m", "wsnlab", "reproduce", *PAPER]
        subprocess.run(arguments, cwd=folder, env=environment, user=nobody, group=nobody, extra_groups=[], check=True)
        assert (folder / "results/paper/index.html").stat().st_uid == nobody
        assert not [path for path in (ROOT / "src").rglob("*") if path.stat().st_uid == nobody]
