"""A solution as a workbook."""

import io
from zipfile import ZipFile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from support.cli import DATA, SAMPLES, affsolve

from affsolve import Problem, solve
from affsolve.cli.outputs import solution
from affsolve.formats.solutions.reader import read_solution
from affsolve.formats.solutions.workbook_writer import solution_workbook
from affsolve.formats.workbook.writer import workbook_bytes

BAKERY = DATA / "bakery.mps"
NAMES = ["=1+1", "'a", "-x", " @a ", "007", "1e5", "a\r\nb", "\x1b[2J", "_x0041_", "<&>", "column"]


def sheets_of(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.parametrize(
    ("model", "status"),
    [("bakery", "optimal"), ("workshop", "infeasible"), ("windfall", "unbounded")],
)
def test_check_reads_it_back_and_version_1_too(model, status, tmp_path):
    affsolve("solve", DATA / f"{model}.mps", "--ranging", "--output", tmp_path / "a.xlsx")
    for file in (tmp_path / "a.xlsx", SAMPLES / "solutions" / f"{model}.v1.xlsx"):
        run = affsolve("check", DATA / f"{model}.mps", file, "--json")
        assert (run.code, run.err, run.json["proved"]) == (0, "", status)


def test_check_reads_what_libreoffice_saved():
    for ending in ("xlsx", "ods"):
        assert affsolve("check", BAKERY, SAMPLES / "solutions" / f"bakery.saved.{ending}").code == 0


def test_the_limits_that_bind_come_first(tmp_path):
    affsolve("solve", BAKERY, "--output", tmp_path / "a.xlsx")
    sheets = sheets_of(tmp_path / "a.xlsx")
    assert sheets["Summary"][:3] == [
        ["status", "optimal"], ["objective", 552], ["only best plan", "yes"]
    ]  # fmt: skip
    assert [line[:5] for line in sheets["Limits"]] == [
        ["row", "binding", "activity", "slack", "shadow price"],
        ["flour", "yes", 90, 0, 2],
        ["hours", "yes", 40, 0, 8],
        ["oven", "no", 41, 1, 0],
    ]


def test_names_stay_text_and_every_bit_comes_back():
    size = len(NAMES)
    problem = Problem(
        np.ones(size), 3 * np.eye(size), range(size), row_names=NAMES, col_names=NAMES
    )
    result = solve(problem)
    data = solution_workbook(problem, result)
    assert not any(
        b"<f>" in ZipFile(io.BytesIO(data)).read(m) for m in ZipFile(io.BytesIO(data)).namelist()
    )
    claim = read_solution(io.BytesIO(data), "a.xlsx", problem)
    assert (claim.x.tolist(), claim.duals.tolist()) == (result.x.tolist(), result.duals.tolist())


@pytest.mark.parametrize(
    ("sheet", "line", "cell", "value", "code", "words"),
    [
        ("Plan", 1, 1, 11.0, 1, "primal check fails"),
        ("Plan", 2, 1, "tbd", 2, "line 3: on the sheet 'Plan', the value of column 'rolls'"),
        ("Plan", 2, 0, "bread", 2, "given twice"),
        ("Plan", 2, 0, "", 2, "'rolls' is missing"),
        ("Plan", 0, 3, "value", 2, "has 'value' twice"),
        ("Limits", 0, 0, "name", 2, "no heading 'row'"),
        ("Summary", -1, 1, 2.0, 2, "upgrade"),
    ],
)
def test_an_edited_workbook_is_not_trusted(sheet, line, cell, value, code, words, tmp_path):
    sheets = sheets_of(SAMPLES / "solutions" / "bakery.v1.xlsx")
    sheets[sheet][line][cell] = value
    (tmp_path / "a.xlsx").write_bytes(workbook_bytes(sheets))
    run = affsolve("check", BAKERY, tmp_path / "a.xlsx", "--quiet")
    assert run.code == code
    assert words in run.out + run.err


def test_a_model_is_no_solution_and_a_solution_no_model(tmp_path):
    affsolve("convert", BAKERY, tmp_path / "a.xlsx")
    affsolve("check", BAKERY, tmp_path / "a.xlsx").assert_refused("no sheet 'Summary'")
    affsolve("solve", SAMPLES / "solutions" / "bakery.v1.xlsx").assert_refused("model")


def test_a_model_that_is_too_large_is_refused_before_the_solve(monkeypatch, tmp_path):
    monkeypatch.setattr(solution, "MOST_LINES", 5)
    affsolve("solve", BAKERY, "--output", tmp_path / "a.xlsx").assert_refused("use .csv")
