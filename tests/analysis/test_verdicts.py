import numpy as np
import pandas as pd
import pytest

import wsnlab
from wsnlab.analysis.claims import claims
from wsnlab.analysis.design import Design, Roles
from wsnlab.analysis.imported import EXPERIMENT, analyse_imported
from wsnlab.analysis.published import COLUMNS
from wsnlab.analysis.summaries import summary
from wsnlab.analysis.verdicts import Coverage, verdicts
from wsnlab.studies.schema import Claim, Published

FULL = Coverage(True, [EXPERIMENT], {EXPERIMENT: 30}, [])
STATISTICS = ["mean", "std", "best", "median", "worst"]


def real_runs(algorithm, seeds):
    rows = []
    for number in range(1, 31):
        problem = wsnlab.problem(f"cec2017-f{number}", dimension=10)
        for seed in seeds:
            value = wsnlab.minimize(problem, algorithm, iterations=100, population=30, seed=seed).fun
            rows.append(("a", f"f{number}", 10, seed, value, value - problem.optimum))
    return pd.DataFrame(rows, columns=["algorithm", "problem", "dimension", "seed", "value", "error"])


def as_printed(runs):
    tidy = runs.assign(experiment=EXPERIMENT, reported=runs.value, maximise=False, quantity="")
    cells = summary(tidy, Design(0.05, {EXPERIMENT: Roles("a")}))
    long = cells.melt(["experiment", "problem", "dimension", "algorithm"], STATISTICS, "statistic")
    return long.assign(table="1", digits=3, note="", value=[float(f"{value:.2e}") for value in long.value])[COLUMNS]


def judged(runs, printed, coverage=FULL, maximise=False, **published):
    runs = runs.assign(reported=runs.value, maximise=maximise, quantity="")  # as the workflow stores them
    tables, _ = analyse_imported(runs, None, maximise, 0.05, None)
    rules = Published(file="", **published)
    return verdicts(printed, tables["stats/measures"], tables["stats/summary"], rules, coverage, 0.05), tables


def test_calibration_on_real_runs():
    ours = real_runs("sdo", range(1, 31))
    again = judged(ours, as_printed(real_runs("sdo", range(101, 131))))[0]
    other = judged(ours, as_printed(real_runs("random", range(101, 131))))[0]
    for table in (again, again[again.statistic == "mean"]):
        assert (table.verdict != "consistent").mean() <= 0.05
    assert (other.verdict[other.statistic == "mean"] != "consistent").mean() > 0.75


def sample(mean, std, optimum=0.0, algorithm="a"):
    draws = np.random.default_rng(0).normal(size=30)
    values = mean + std * (draws - draws.mean()) / draws.std(ddof=1)
    keys = {"algorithm": algorithm, "problem": "p", "dimension": 10, "seed": range(30)}
    return pd.DataFrame({**keys, "value": values, "error": values - optimum})


def row(statistic, value, digits=5, note="", problem="p"):
    return pd.DataFrame([["1", EXPERIMENT, problem, 10, "a", statistic, value, digits, note]], columns=COLUMNS)


@pytest.mark.parametrize(
    ("ours", "value", "digits", "verdict"),
    [
        (sample(520, 10, 500), 523, 5, "consistent"),
        (sample(520, 10, 500), 535, 5, "close"),
        (sample(520, 10, 500), 545, 5, "better"),  # the errors differ by a factor of 2.25, though the values do not
        (sample(520, 10, 500), 505, 5, "worse"),
        (sample(524, 0.01, 500), 520, 2, "consistent"),  # 524 prints as 5.2e2
        (sample(300, 0, 300), 300, 5, "consistent"),
        (sample(1e214, 1e212), 1e210, 5, "worse"),
    ],
)
def test_means(ours, value, digits, verdict):
    assert judged(ours, row("mean", value, digits))[0].verdict.tolist() == [verdict]


@pytest.mark.parametrize(
    ("value", "verdict"), [(0.8505, "consistent"), (0.858, "close"), (0.87, "worse"), (0.8, "better")]
)
def test_coverage(value, verdict):
    assert judged(sample(0.85, 0.005), row("mean", value, 4), maximise=True)[0].verdict.tolist() == [verdict]


def test_reasons_for_no_verdict():
    def reason(printed, **options):
        table = judged(sample(5, 1), printed, **options)[0]
        assert table.verdict.tolist() == ["none"]
        return table.reason[0]

    preview = Coverage(True, [], FULL.seeds, [])
    assert reason(row("mean", 5), coverage=Coverage(True, FULL.complete, FULL.seeds, ["a"])) == "a stand-in"
    assert reason(row("mean", 5, note="a garbled cell"), doubtful=["garbled"]) == "a doubtful printed value"
    assert reason(row("time_s", 5)) == "a run time"
    assert reason(row("best", 5), coverage=preview) == reason(row("mean", 5, problem="q")) == "not run at this scale"


def test_claims_follow_the_numbers():
    table, tables = judged(pd.concat([sample(5, 1), sample(9, 1, algorithm="b")]), row("mean", 1))
    lead = {"algorithm": "a", "statistic": "mean", "minus": {"algorithm": "b"}}
    stated = {
        "ahead": {"checks": [{**lead, "below": 0}, {"algorithm": "b", "statistic": "wins", "at_least": 1}]},
        "far-ahead": {"checks": [{**lead, "below": 0}, {**lead, "below": -10}]},
        "as-printed": {"checks": [{"algorithm": "a", "statistic": "mean", "reproduces": True}]},
        "absent": {"checks": [{"statistic": "stay_rate", "above": 0}]},
        "untestable": {"obstacle": "It is about run times."},
    }
    stated = {name: Claim(text=name, **claim) for name, claim in stated.items()}
    result = claims(stated, tables["stats/measures"], table, FULL)
    assert result.outcome.tolist() == ["holds", "does not hold", "does not hold"] + ["cannot be checked"] * 2
    assert "5 against 9 for b" in result.evidence[0]
    smoke = claims(stated, tables["stats/measures"], table, Coverage(False, [], FULL.seeds, []))
    assert set(smoke.outcome) == {"cannot be checked"}


def test_wide_scatter_does_not_make_a_claim_hold():
    table, tables = judged(sample(100, 1000), row("mean", 1))
    claim = Claim(text="", checks=[{"statistic": "mean", "reproduces": True}])
    assert table.verdict.tolist() == ["consistent"]
    assert claims({"C": claim}, tables["stats/measures"], table, FULL).outcome.tolist() == ["does not hold"]
