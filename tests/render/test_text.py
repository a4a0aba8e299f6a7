"""Awkward names stay text, wherever they are shown."""

import html
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from pylatexenc.latexencode import get_builtin_uni2latex_dict
from workflows import ROOT, SMALL, browser_faults, carry_out_all, compile_latex, write_study, wsnlab

from wsnlab.render.axes import floored
from wsnlab.render.text import latex

AWKWARD = ["a_b & 50% $x$ <b>", "=1+1", "_[é]\\ 算法 Dąb’ ../x"]


def test_compare(tmp_path):
    draws = np.random.default_rng(0)
    rows = [
        (name, f, run, k + draws.random()) for k, name in enumerate(AWKWARD) for f in ("$f", "g|h") for run in range(9)
    ]
    pd.DataFrame(rows, columns=["algorithm", "function", "run", "error"]).to_csv(tmp_path / "in.csv", index=False)
    wsnlab(tmp_path, "compare", "in.csv", "--out", "out", "--dimension", 10)
    out = tmp_path / "out"

    ranks, tests = (pd.read_parquet(out / "stats" / f"{name}.parquet") for name in ("friedman", "wilcoxon"))
    assert dict(zip(ranks.algorithm, ranks.mean_rank, strict=True)) == dict(zip(AWKWARD, [1, 2, 3], strict=True))
    assert set(tests.outcome[tests.algorithm == AWKWARD[0]]) == {"win"} and len(tests) == 12
    assert list(pd.read_csv(out / "tables/ranks.csv").columns[1:4]) == [AWKWARD[0], "'=1+1", AWKWARD[2]]
    assert r"a\_b \& 50% \$x\$ \<b\>" in (out / "tables/ranks.md").read_text("utf-8")
    assert pd.read_csv(out / "tables/mean-std.csv").iloc[2, 2:4].tolist() == ["2/0/0"] * 2
    assert (out / "figures/critical-difference.pdf").exists()
    if shutil.which("pdflatex"):
        compile_latex(sorted((out / "tables").glob("*.tex")))


def test_compare_with_means_only(tmp_path):
    (tmp_path / "in.csv").write_text("function,A,B\nf,1.2E+03 ± 4.5E+01,2 ± 1\ng,5 ± 1,3 ± 1\n", "utf-8")
    assert "no rank-sum tests" in wsnlab(tmp_path, "compare", "in.csv", "--out", "out", "--values", "errors")
    assert pd.read_parquet(tmp_path / "out/stats/friedman.parquet").mean_rank.tolist() == [2, 1]
    assert pd.read_csv(tmp_path / "out/tables/summary.csv").A[:2].tolist() == [1200, 45]
    assert not (tmp_path / "out/stats/wilcoxon.parquet").exists()


def test_compare_reads_the_reference_and_keeps_its_marks(tmp_path):
    wsnlab(
        tmp_path, "compare", ROOT / "results/reference/mesdo/runs.parquet", "--experiment", "coverage", "--out", "out"
    )
    table = pd.read_csv(tmp_path / "out/tables/summary.csv").set_index("statistic")
    assert table["IWOA*"]["worst"] < table["IWOA*"]["best"] and table["MESDO‡"]["rank"] < table["SDO"]["rank"]


def test_compare_points_out_two_spellings_of_a_name(tmp_path):
    (tmp_path / "in.csv").write_text("algorithm,function,run,error\nDE,f,1,3\nDE,f,2,4\nde.,f,3,5\n")
    assert "'DE' and 'de.' count as different" in wsnlab(tmp_path, "compare", "in.csv", "--out", "out")


def test_latex_spells_out_letters_and_signs():
    assert latex("“ξ” ≈ 1–2") == (
        r"{\textquotedblleft}\ensuremath{\xi}{\textquotedblright} \ensuremath{\approx} 1{\textendash}2"
    )
    assert latex("Da\u0328browski") == latex("Dąbrowski") == r"D{\fontencoding{T1}\selectfont \k{a}}browski"
    assert "U+" not in latex("Nguyễn Ștefan, it’s — 5 µs") and latex("算") == "U+7B97"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_no_sign_stops_pdflatex(tmp_path):
    signs = map(chr, sorted({*range(0x250), *range(0x1E00, 0x1F00), *get_builtin_uni2latex_dict()}))
    (table := tmp_path / "tables" / "signs.tex").parent.mkdir()
    table.write_text("".join(f"a{latex(sign)}b\n" for sign in signs), "ascii")
    compile_latex([table])


def test_a_negative_error_is_not_drawn_as_zero():
    assert floored([-5.0, 3.0, 900.0])[0].tolist() == [-5, 3, 900]
    values, zero = floored([0.0, 3.0, 900.0])
    assert 0 < values[0] == zero < 3


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "printed.csv").write_text(
        "table,experiment,problem,dimension,algorithm,statistic,value,digits,note\n"
        '1,main,sphere,5,random,mean,1e6,1,"<script>""quoted"\n'
    )
    study = SMALL | {
        "title": "<i>Title</i>",
        "algorithms": {"de": {"label": AWKWARD[0]}},
        "published": {"file": "../printed.csv"},
        "claims": {"C1": {"text": "DE <wins>.", "checks": [{"algorithm": "de", "statistic": "place", "at_most": 1}]}},
    }
    return carry_out_all({"studies": str(write_study(folder, study)), "scale": "paper", "results": str(folder)}).root


def test_the_report_is_in_order_escaped_and_offline(report):
    page = (report / "small/index.html").read_text("utf-8")
    assert re.findall(r'<h2 id="(\w+)"', page) == ["claims", "verdicts", "tables", "figures", "settings", "provenance"]
    assert html.escape(AWKWARD[0]) in page and ">holds</b>" in page and "? 1e+06" in page
    for path in (report / "index.html", report / "small/index.html"):
        text = path.read_text("utf-8")
        assert not re.search(r"<script|<i>|<wins>|https?:", text)
        assert all((path.parent / link).exists() for link in re.findall(r'(?:href|src)="(?!#|data:)([^"]+)"', text))


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
@pytest.mark.parametrize("width", [1300, 360])
def test_the_report_fits_the_window(report, tmp_path, width):
    assert browser_faults(report, tmp_path, width) == []
