import json
import shutil

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner
from workflows import ROOT, carry_out_all, wsnlab

import wsnlab as library
from wsnlab.cli.main import app
from wsnlab.runs.batch import run_batch
from wsnlab.studies.batches import Plan
from wsnlab.studies.study import load_study


def invoke(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_list():
    listing = invoke("list")
    assert all(name in listing for name in [*library.list_algorithms(), "cec2017-f1 to cec2017-f30", "audit"])
    assert "stand-in" in invoke("list", "iwoa") and "crossover_rate" in invoke("list", "mesdo")
    assert "centres, edges, whole" in invoke("list", "coverage") and "cec2022-f12" in invoke("list", "cec2022")


def test_run_is_minimize():
    settings = {"nodes": 5, "width": 20, "height": 10, "radius": 3.5}
    flags = [part for name, value in settings.items() for part in ("--setting", f"{name}={value}")]
    printed = json.loads(
        invoke("run", "de", "coverage", *flags, "--parameter", "strategy=best1", "--seed", 4, "--json")
    )
    result = library.minimize(library.problem("coverage", **settings), "de", iterations=500, seed=4, strategy="best1")
    assert (printed["coverage"], printed["x"], printed["evaluations"]) == (1 - result.fun, list(result.x), result.nfev)


def test_an_error_is_one_line(tmp_path):
    printed = wsnlab(tmp_path, "run", "de", "cec2017-f5", "--dimension", 31, status=2)
    assert printed.startswith("error: cec2017-f5 is not defined at dimension 31") and printed.count("\n") == 1


def test_from_init_to_figures(tmp_path):
    invoke("init", tmp_path)
    with pytest.raises(library.InputError, match="nothing was written"):
        invoke("init", tmp_path)
    assert "FAILED" not in wsnlab(tmp_path, "check", "my_algorithm.py:search")
    wsnlab(tmp_path, "reproduce", "--config", "scale=smoke")
    made = {path.name for path in (tmp_path / "results/smoke/my-study").glob("*/*")}
    assert {"comparison-critical-difference.pdf", "comparison-summary.tex", "ablation-effects.png"} <= made

    arguments = "run", "my_algorithm.py:search", "sphere", "--dimension", 5, "--evaluations", 2000, "--json"
    plain, source = json.loads(wsnlab(tmp_path, *arguments)), tmp_path / "my_algorithm.py"
    source.write_text(source.read_text().replace("# @wsnlab.compiled", "@wsnlab.compiled"))
    assert json.loads(wsnlab(tmp_path, *arguments))["value"] == pytest.approx(plain["value"]) and plain["value"] < 1e-5


CARELESS = """
import numpy as np

def global_state(run):
    while run.next_iteration():
        run.evaluate(np.random.uniform(run.lower, run.upper))

def unbounded(run):
    while run.next_iteration():
        run.evaluate(run.rng.normal(size=run.dimension))
"""


def test_careless_algorithms_are_told_so(tmp_path):
    (file := tmp_path / "careless.py").write_text(CARELESS)
    assert "FAILED  follows its seed: two runs with the same seed differ" in invoke(
        "check", f"{file}:global_state", status=1
    )
    assert "FAILED  stays in bounds: the algorithm left the bounds" in invoke("check", f"{file}:unbounded", status=1)
    (study := tmp_path / "s.yaml").write_text(
        "algorithms: {mine: {use: careless.py:global_state}}\n"
        "experiments: {e: {algorithms: mine, problems: beale, evaluations: 50}}"
    )
    (batch,) = Plan([load_study(study, "smoke")], "suite").batches.values()
    with pytest.raises(library.InputError, match="mine on beale.*the same seed gave two different runs"):
        run_batch(tmp_path / "batch.parquet", **batch.to_json())


SLIPS = """
import ctypes

import wsnlab

@wsnlab.compiled
def slip(run):
    x = run.vector()
    while run.next_iteration():
        x[:] = run.lower
        x[run.iteration * 10**9] = 1.0
        run.evaluate(x)

def wild(run):
    while run.next_iteration():
        run.evaluate(run.lower + run.uniform() * (run.upper - run.lower) / 2)
        if run.dimension == 1:
            ctypes.string_at(0)
"""


def test_check_survives_an_index_slip_and_a_crash(tmp_path):
    (tmp_path / "slips.py").write_text(SLIPS)
    printed = wsnlab(tmp_path, "check", "slips.py:slip", status=1)
    assert "FAILED  spends its evaluations: compiled code used an index past the end of an array" in printed
    printed = wsnlab(tmp_path, "check", "slips.py:wild", status=1)
    assert "FAILED  handles one variable: the process crashed" in printed and "ok      lets exceptions" in printed


def test_wrapped_optimisers_solve_a_constrained_problem_of_ones_own(tmp_path):
    folder = shutil.copytree(ROOT / "examples" / "wrappers", tmp_path / "wrappers")
    carry_out_all({"studies": str(folder / "studies/wrapped.yaml"), "results": str(tmp_path)})
    runs = pd.read_parquet(tmp_path / "preview/wrapped/runs.parquet").groupby("algorithm").median(numeric_only=True)
    least_surface = 6 * np.pi * (500 / np.pi) ** (2 / 3)  # the best can is as high as it is wide
    assert runs.objective[["cma-es", "scipy-de"]].tolist() == pytest.approx([least_surface] * 2, rel=1e-4)
    assert set(runs.evaluations) == {2000} and set(runs.violation) == {0} and runs.error["random"] > 0.1
    assert "feasible" in (tmp_path / "preview/wrapped/tables/can-designs.md").read_text()
    assert "FAILED" not in invoke("check", f"{folder}/wrappers.py:scipy_de") + invoke(
        "check", f"{folder}/wrappers.py:cma_es"
    )


def test_parameters_of_any_type_reach_an_algorithm(tmp_path):
    (tmp_path / "odd_parameters.py").write_text(
        "from __future__ import annotations\n"
        "def search(run: Run, point=(1, 2), pick=max, population=None):\n"
        "    run.evaluate([pick(point), 0.5])\n"
    )
    (study := tmp_path / "s.yaml").write_text(
        "algorithms:\n"
        "  a: {use: odd_parameters.py:search}\n"
        "  b: {use: odd_parameters.py:search, parameters: {point: [0, 3]}}\n"
        "experiments: {e: {algorithms: [a, b], problems: beale, evaluations: 5, seeds: 1}}\n"
        "outputs: {settings: {kind: parameters}}"
    )
    carry_out_all({"studies": str(study), "results": str(tmp_path)})
    assert [list(x) for x in pd.read_parquet(tmp_path / "preview/s/solutions.parquet").x] == [[2, 0.5], [3, 0.5]]


@pytest.mark.parametrize("name", ["mesdo", "mesdo-cr", "mesdo-text"])
def test_list_says_which_reading_to_choose(name):
    printed = invoke("list", name)
    assert "mesdo-fitted\n    Choose this as a rival" in printed and "mesdo-text\n    Choose this to test" in printed
