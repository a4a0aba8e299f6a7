"""Figures and tables for a journal."""

import re
import shutil
import subprocess

import matplotlib
import numpy as np
import openpyxl
import pandas as pd
import pytest
from PIL import Image
from scipy import stats
from support import recorded
from workflows import SMALL, carry_out_all, write_study

from wsnlab import InputError
from wsnlab.algorithms.registry import algorithms
from wsnlab.render.figure import write_figure
from wsnlab.render.view import stored_view
from wsnlab.studies.study import load_study

NAMES = ["de", "acmde", "random", "pso", "gwo", "jade", "sdo", "cs"]
PROBLEMS = ["sphere", "step", "schwefel-2.22", "rosenbrock", "ackley", "griewank", "rastrigin", "bohachevsky"]
STUDY = {
    "algorithms": {"de": {"label": r"DE, $\alpha^2$"}, "random": {"label": "=1+1"}},
    "experiments": {
        "main": {
            "algorithms": NAMES,
            "problems": PROBLEMS,
            "dimensions": 5,
            "population": 10,
            "evaluations": 400,
            "seeds": 8,
        }
    },
    "style": {
        "width": "one-column",
        "font": "STIXGeneral",
        "font_size": 8,
        "maths": True,
        "colours": {"de": "#123456"},
    },
    "outputs": {
        "curve": {"kind": "convergence", "problem": "sphere", "style": {"dpi": 300, "formats": ["svg", "eps", "tiff"]}},
        "wide": {"kind": "boxes", "style": {"width": 150, "font_size": 7, "formats": "eps"}},
        "usual": {"kind": "mean-std", "caption": "The usual table"},
        "signed": {
            "kind": "statistics",
            "statistic": ["signed_rank_p", "signed_rank_plus"],
            "rows": "algorithm",
            "digits": 2,
        },
        "parameters": {"kind": "parameters"},
    },
}


@pytest.fixture(scope="module")
def planner(tmp_path_factory):
    folder = tmp_path_factory.mktemp("print")
    return carry_out_all({"studies": str(write_study(folder, STUDY)), "scale": "paper", "results": str(folder)})


@pytest.fixture
def out(planner):
    return planner.root / "small"


@pytest.mark.parametrize(("name", "millimetres", "points"), [("curve", 88, 8), ("wide", 150, 7)])
def test_a_figure_has_its_width_and_its_text_its_size(planner, out, tmp_path, name, millimetres, points):
    box = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", (out / f"figures/{name}.pdf").read_bytes())
    assert float(box[1]) == pytest.approx(millimetres / 25.4 * 72, abs=0.01)
    view = planner.view("small", name)
    view["output"]["style"]["maths"] = False  # a superscript is smaller
    write_figure(stored_view(view, out), tmp_path / name, ["eps"])
    assert set(re.findall(r"([\d.]+) selectfont", (tmp_path / f"{name}.eps").read_text("latin-1"))) == {f"{points:.3f}"}


def test_formats_colours_and_maths(out):
    for form in ("png", "tiff"):
        assert Image.open(out / f"figures/curve.{form}").width == int(88 / 25.4 * 300)
    drawing = (out / "figures/curve.svg").read_text("utf-8")
    assert "#123456" in drawing and "STIXGeneral" in drawing and "STIXGeneral-Italic" in drawing
    assert r"DE, $\alpha^2$" in (out / "tables/usual.tex").read_text("utf-8")


def test_a_matplotlibrc_has_no_say(planner, out, tmp_path):
    with matplotlib.rc_context({"axes.facecolor": "red", "font.weight": "bold", "savefig.bbox": "tight"}):
        write_figure(stored_view(planner.view("small", "curve"), out), tmp_path / "curve")
    assert (tmp_path / "curve.png").read_bytes() == (out / "figures/curve.png").read_bytes()


@pytest.mark.parametrize(
    ("style", "words"),
    [
        ({"font": "Tiems"}, "style: font: unknown installed font 'Tiems'"),
        ({"colours": ["rde"]}, "style: colours: 'rde' is no colour"),
        ({"colours": {"ed": "red"}}, "style: colours: unknown algorithm 'ed'"),
        ({"maths": True}, "style: maths: the label .* is no formula"),
        ({"width": 3.5}, "style.width"),
        ({"formats": "jpg"}, "style.formats"),
    ],
)
def test_a_bad_style_is_refused(tmp_path, style, words):
    with pytest.raises(InputError, match=words):
        load_study(
            write_study(tmp_path, SMALL | {"style": style, "algorithms": {"de": {"label": r"$\nosuch$"}}}), "paper"
        )


def test_the_usual_table_against_scipy(out):
    runs = pd.read_parquet(out / "runs.parquet").set_index(["algorithm", "problem"]).value.sort_index()
    table = pd.read_csv(out / "tables/usual.csv", index_col=0).GWO
    marks = []
    for problem, text in zip(PROBLEMS, table, strict=False):
        ours, theirs = runs["de", problem], runs["gwo", problem]
        test = stats.mannwhitneyu(ours, theirs, method="asymptotic")
        marks.append("=" if test.pvalue >= 0.05 else "+" if test.statistic < 32 else "−")
        assert text == f"{theirs.mean():.2e} ± {theirs.std():.2e} {marks[-1]}"
    means = runs.groupby(level=[0, 1]).mean().unstack()
    assert table["'+/=/−"] == "/".join(str(marks.count(each)) for each in "+=−")
    assert float(table["mean rank"]) == pytest.approx(means.rank().mean(axis=1)["gwo"])
    p = stats.wilcoxon(means.loc["de"], means.loc["gwo"]).pvalue
    signed = pd.read_csv(out / "tables/signed.csv", index_col=0)
    assert float(table["signed-rank p"]) == pytest.approx(p) == signed["signed-rank p"]["GWO"]
    assert signed["R+"]["GWO"] == stats.wilcoxon(means.loc["gwo"], means.loc["de"], alternative="greater").statistic
    assert (out / "tables/usual.md").read_text("utf-8").count("**") == 2 * (len(PROBLEMS) + 1)


def test_a_column_has_one_format(out):
    cells = [
        line.split(" | ")[1] for line in (out / "tables/signed.md").read_text("utf-8").splitlines()[2:] if "|" in line
    ]
    assert len(cells) == 7 and all(re.fullmatch(r"\d\.\de[-+]\d\d", each) for each in cells)


def test_the_workbook_has_numbers_and_no_formula(out):
    book = openpyxl.load_workbook(out / "tables.xlsx")
    assert book.sheetnames == ["usual", "signed", "parameters"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    values = [cell.value for cell in book["signed"]["B"][2:9]]
    assert values == pytest.approx(pd.read_csv(out / "tables/signed.csv")["signed-rank p"].tolist())


def test_a_parameter_table_lists_what_applies(out):
    listed = pd.read_csv(out / "tables/parameters.csv").parameters
    assert listed[0] == "population = 10, strategy = rand1, scale_factor = 0.6, crossover_rate = 0.6"
    assert "gamma_max = 0.9" in listed[1] and "strategy" not in listed[1]


@pytest.mark.parametrize("name", [name for name, each in algorithms().items() if each.switches])
def test_what_it_leaves_out_has_no_effect(name):
    values = algorithms()[name].resolve({})
    idle = {key: value for key, value in values.items() if key not in algorithms()[name].in_force(values)}
    others = {
        key: not value if isinstance(value, bool) else type(value)(0.8 * value)
        for key, value in idle.items()
        if isinstance(value, int | float) and key not in algorithms()[name].switches
    }
    assert np.array_equal(recorded(name, iterations=12, **others)[0], recorded(name, iterations=12)[0])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_they_fit_a_two_column_article(out):
    body = r"Text. \begin{figure}\includegraphics{figures/curve}\end{figure} \input{tables/usual}\input{tables/signed}"
    preamble = (
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\usepackage[a4paper,margin=13mm]{geometry}"
    )
    (out / "article.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    done = subprocess.run(["pdflatex", "-halt-on-error", "article"], cwd=out, capture_output=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout and "too large" not in done.stdout, done.stdout[
        -2000:
    ]
    assert (out / "tables/usual.tex").read_text("utf-8").count(r"\begin{table*}") == 2
    assert r"\begin{table}" in (out / "tables/signed.tex").read_text("utf-8")
