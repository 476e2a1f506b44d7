"""`--plot FILE`."""

import shutil
import subprocess
import sys

import pytest
from support.cli import DATA, FARMER, affsolve, child

from affsolve.cli.outputs.plot import PlotFile

PLANAR = DATA / "textbook" / "three_paths.mps"
commands = pytest.mark.parametrize("command", ["solve", "bench", "sweep"])


@commands
@pytest.mark.parametrize(
    ("name", "mark"), [("a.png", b"\x89PNG"), ("a.SVG", b"<svg"), ("a.pdf", b"%PDF")]
)
def test_formats(command, name, mark, tmp_path):
    run = affsolve(command, FARMER, "--json", "--plot", tmp_path / name)
    assert (run.code, run.err, run.json["format_version"]) == (0, "", 1)
    (file,) = tmp_path.iterdir()
    assert mark in file.read_bytes()[:300]


@commands
@pytest.mark.parametrize(
    ("name", "words"),
    [("a.jpg", "--plot must end in"), ("nowhere/a.png", "cannot write"), ("model.png", "an input")],
)
def test_refused_before_solving(command, name, words, tmp_path):
    model = shutil.copy(FARMER, tmp_path / "model.png")
    affsolve(command, model, "--plot", tmp_path / name).assert_refused(words)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [FARMER.read_bytes()]


@commands
def test_without_matplotlib(command, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    run = affsolve(command, FARMER, "--plot", tmp_path / "a.png")
    run.assert_refused('pip install -e ".[plot]"')


def test_a_failed_drawing_leaves_the_old_picture(monkeypatch, tmp_path):
    def interrupt(_figure, file, **_):
        file.write(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", interrupt)
    (tmp_path / "a.png").write_text("old")
    assert affsolve("bench", DATA / "bakery.mps", "--plot", tmp_path / "a.png").code == 130
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_notebooks_backend_and_names_in_any_script_cost_no_warning(tmp_path):
    table = "obj,小麦,1\nobj,गेहूँ,1\n🍞,小麦,1\n🍞,गेहूँ,2\n🍞,rhs,4\n".encode()
    file = tmp_path / "a.png"
    run = child("solve", "--plot", file, input=table, env={"MPLBACKEND": "of a notebook"})
    assert (run.code, run.err, file.exists()) == (0, "", True)


def test_a_files_name_in_any_script_costs_no_warning(tmp_path):
    model = tmp_path / "ข้าว밀.csv"
    model.write_text("obj,x,1\n")
    run = affsolve("sweep", model, "--step-sizes", 0.9, "--plot", tmp_path / "小麦.svg")
    assert (run.code, run.err, (tmp_path / "小麦.svg").exists()) == (0, "", True)


@pytest.mark.parametrize(
    ("arguments", "title"),
    [
        ([PLANAR], "three_paths: the path of each method"),
        ([PLANAR, DATA / "bakery.mps"], "Performance profile on 2 problems"),
        ([DATA / "bakery.mps"], "Performance profile on 1 problem"),
        ([PLANAR, "--method", "textbook", "--x0", "99,99"], "Performance profile on 1 problem"),
    ],
    ids=["two columns", "two models", "three columns", "bad start"],
)
def test_bench_draws_paths_for_a_lone_model_with_two_columns(
    arguments, title, monkeypatch, tmp_path
):
    titles = []
    monkeypatch.setattr(PlotFile, "save", lambda _, figure: titles.append(figure.get_suptitle()))
    affsolve("bench", *arguments, "--method", "dual", "--plot", tmp_path / "a.png")
    assert titles == [title]


def test_the_flag_loads_nothing_heavy():
    script = "import sys, affsolve.cli.outputs.plot; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"matplotlib", "numpy", "rich"}.isdisjoint(loaded)
