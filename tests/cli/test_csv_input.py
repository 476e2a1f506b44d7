"""CSV models on the command line, and the examples of their manual."""

import gzip
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.cli import FARMER, affsolve, child
from support.manual import write_example_files

FILES = "A.csv", "b.csv", "c.csv"


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_example_files(tmp_path)


@pytest.mark.parametrize("dash", [[], ["-"]])
def test_pipe(dash):
    table = b"obj,x,1\nobj,y,2\ncap,x,1\ncap,y,1\ncap,sense,<=\ncap,rhs,8\n"
    run = child("solve", *dash, "--maximize", "--quiet", input=table)
    assert (run.code, run.out.split()[-1], run.err) == (0, "16", "")


@pytest.mark.parametrize("model", [FILES, ["plan.csv"]])
def test_check(model):
    assert affsolve("solve", *model, "--output", "out.json").code == 0
    assert affsolve("check", *model, "out.json", "--json").json["proved"] == "optimal"


def test_flags_reach_the_reader():
    Path("A.csv").write_text("row;col;value\n1;1;1,250\n")
    Path("b.csv").write_text("5\n0\n")
    flags = "--index-base", "1", "--decimal", ",", "--no-numeric-labels"
    Path("c.csv").write_text("1\n1\n")
    assert affsolve("solve", *FILES, *flags, "--json").json["objective"] == pytest.approx(4)
    for name in FILES:
        Path(name).rename(f"lp_{name}")
    (row,) = affsolve("bench", "lp_A.csv", *flags, "--json").json["problems"]
    assert row["objective"] == pytest.approx(4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["A.csv", "b.csv"], "not 2"),
        (["A.csv", "none.csv", "c.csv"], "none.csv"),
        (["A.csv", "-", "-"], "standard input"),
        ([*FILES, "--reader", "pysmps"], "--reader"),
        ([*FILES, "--output", "c.csv"], "c.csv"),
        (["A.csv"], "b and c"),
    ],
)
def test_bad_usage(arguments, words):
    affsolve("solve", *arguments).assert_refused(words)


def test_bench_finds_every_kind_of_model():
    for name in FILES:
        Path(name).rename(f"lp_{name}")
    Path("half_A.csv").write_text("1,2\n")
    Path("pilot.ja").write_bytes(gzip.compress(FARMER.read_bytes()))
    for name in ("plan_a.csv", "plan_b.csv", "README"):
        Path(name).write_text(Path("plan.csv").read_text())
    Path("notes.txt").write_text("An example:\n" + FARMER.read_text())
    Path("picture.png").write_bytes(bytes(range(256)))
    affsolve("bench", FARMER, "--output", "report.csv")
    affsolve("solve", FARMER, "--output", "solution.csv")
    rows = affsolve("bench", ".", "--json").json["problems"]
    assert [(row["name"], row["status"]) for row in rows] == [
        ("half", "error"),
        *((name, "optimal") for name in ("lp", "pilot.ja", "plan", "plan_a", "plan_b")),
    ]
    assert "half_b.csv" in rows[0]["message"]
    assert affsolve("bench", *Path().glob("lp_*"), "--json").json["summary"]["total"] == 1
    affsolve("bench", ".", "--output", "lp_c.csv").assert_refused("lp_c.csv")


@pytest.mark.parametrize("name", ["[red]x[/]", "=1+1", "\x1b[31mx"])
def test_names_stay_text(name):
    shown = name.replace("\x1b", r"\x1b")
    Path("t.csv").write_text(f"obj,x,1\n{name},x,1\n")
    assert shown in affsolve("solve", "t.csv").out
    Path("t.csv").write_text(f"obj,x,1\n{name},x,inf\n")
    affsolve("solve", "t.csv").assert_refused(shown)
    Path("b.csv").write_text(f"{name},4\nother,6\n")
    assert shown in affsolve("solve", *FILES).out
    Path("b.csv").write_text(f"{name},4\n{name},6\n")
    affsolve("solve", *FILES).assert_refused(shown)


def test_reading_mps_loads_no_other_reader():
    script = "import affsolve, sys; affsolve.read(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, FARMER], text=True)
    assert re.findall(r"affsolve\.formats\.(?:tables\.|mps\.pysmps)\w*", modules) == []
