"""A newcomer's slips get a message that says what to do, and never a quiet wrong answer."""

import shutil
from pathlib import Path

import pytest
from support.cli import FARMER, affsolve, on_terminal, posix_only

COSTS = "obj,x,1\nobj,y,2\ncap,x,1\ncap,y,1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FARMER, "m.mps")
    for out in ("A.csv", "m_A.csv", "packed.mps.gz"):
        assert affsolve("convert", "m.mps", out, "--standard-form").code == 0
    for out in ("plan.csv", "plan.json"):
        assert affsolve("solve", "m.mps", "--output", out).code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("m.mps", "affsolve solve m.mps"),
        ("fetch", "Choose from: netlib, infeasible, kennington, meszaros. See"),
        ("solve m.mps --plot", "See 'affsolve solve --help'"),
        ("solve m.mps --plot m.jpg", ".png, .svg or .pdf"),
        ("solve .", "affsolve bench"),
        ("solve m.mps m.mps", "affsolve bench"),
        ("solve m.mps m.mps m.mps", "affsolve bench"),
        ("solve m.mps --json out.json", "use --output"),
        ("solve packed.mps", "there is packed.mps.gz"),
        ("solve A.csv", "A.csv b.csv c.csv"),
        ("solve m_A.csv", "m_A.csv m_b.csv m_c.csv"),
        ("convert m_A.csv out.mps", "m_A.csv m_b.csv m_c.csv"),
        ("convert A.csv b.csv c.csv", "OUT comes after it: give 2 or 4 files, not 3"),
        ("check A.csv b.csv c.csv", "SOLUTION comes after it"),
        ("check plan.csv m.mps", "plan.csv, line 1: the file is a solution, not a model"),
        ("check plan.json m.mps", "plan.json, line 1: the file is JSON"),
        ("bench m.mps --jobs 0", "--jobs must be at least 1"),
    ],
)
def test_the_message_says_what_to_do(line, words):
    affsolve(*line.split()).assert_refused(words)


@pytest.mark.parametrize(("entries", "objective"), [(COSTS, 8), ("cap,x,1\n", 0)])
def test_a_table_may_be_named_like_a_matrix(entries, objective):
    Path("A.csv").write_text(entries + "cap,rhs,8\n")
    assert affsolve("solve", "A.csv", "--json").json["objective"] == pytest.approx(objective)


@pytest.mark.parametrize("name", ["<=", ">=", "=", "<", "≥", "limit"])
def test_a_limit_that_is_read_as_a_column_gets_a_warning(name):
    Path("t.csv").write_text(f"{COSTS}cap,{name},8", encoding="utf-8")
    (warning,) = affsolve("solve", "t.csv", "--json").json["warnings"]
    assert warning.startswith(f"Line 5: '{name}' is read as a variable")


@pytest.mark.parametrize("line", ["cap,rhs,0", "cap,rhs,0\ncap,e,1", "upper,x,3\ncap,slack,-1"])
def test_other_tables_get_none(line):
    Path("t.csv").write_text(COSTS + line)
    assert affsolve("solve", "t.csv", "--json").json["warnings"] == []


def test_sweep_explains_stalled():
    assert "never leaves the start" in affsolve("sweep", "m.mps", "--step-sizes", "0").out


@posix_only
def test_convert_on_a_terminal_misses_out():
    code, shown = on_terminal("convert", "m.mps")
    assert code == 2
    assert "Missing argument 'OUT'" in shown


@posix_only
def test_prose_fits_a_narrow_terminal():
    _, shown = on_terminal("solve", "m.mps", "--quiet", "--max-iter", 1, COLUMNS="40", NO_COLOR="1")
    assert max(map(len, shown.splitlines())) <= 40
