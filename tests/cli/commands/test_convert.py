"""`affsolve convert`: the formats, the files, and what it says."""

import bz2
import errno
import gzip
import lzma
import os
import shutil
from pathlib import Path

import pytest
from support.cli import DATA, FARMER, ROOT, affsolve, child, closed_pipe, on_terminal, posix_only
from support.convert import INF, mps_only, names, numbers, saved

from affsolve import Problem, read
from affsolve.cli.exits import Failure
from affsolve.cli.outputs.files import OutputFile

SAMPLES = ROOT / "tests" / "samples" / "converted"
THREE = ["m_A.csv", "m_b.csv", "m_c.csv"]

# What the stored samples hold. Its optimum is 20.5, at (5, -2, 3, 1, 0).
SAMPLE = Problem(
    [3, 1, 2, -1, 0],
    [[1, 1, 1, 0, 0], [0.1, -1, 0, 0, 0], [0, 1, 1, 1, 0], [1, 0, 0, 1e-7, 0], [0] * 5],
    [-INF, 0.3, 2, -INF, -1],
    [6, 7, 2, INF, INF],
    [0, -INF, -INF, 1, 0],
    [5, INF, 3, 1, INF],
    constant=2.5,
    maximize=True,
    integer=[1, 0, 0, 0, 0],
    name="sample",
    objective_name="profit",
    row_names=["cap 1", "a,b", "#3", "free", "empty"],
    col_names=["x", 'y"', "3", "fixed", "idle"],
)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def objective(*model):
    return affsolve("solve", *model, "--json").json["objective"]


def test_stored_samples_still_open():
    mps, table = read(SAMPLES / "sample.v1.mps"), read(SAMPLES / "sample.v1.csv")
    assert (numbers(mps), names(mps)) == (numbers(SAMPLE), names(SAMPLE))
    assert (numbers(table), names(table)) == (numbers(SAMPLE), names(SAMPLE))
    assert mps_only(mps) == mps_only(SAMPLE)

    three = [SAMPLES / f"sample.v1_{part}.csv" for part in "Abc"]
    standard = read(*three)
    assert (standard.A.shape, standard.A.nnz) == ((7, 11), 19)
    assert standard.row_names[:3] == ("cap 1", "a,b", "#3")
    assert 7.5 - objective(*three) == pytest.approx(20.5)


@pytest.mark.parametrize("name", ["m.mps", "m.csv", "M.MPS", "m_a.csv", "m_b.csv"])
@pytest.mark.parametrize(("ending", "library"), [(".gz", gzip), (".BZ2", bz2), (".xz", lzma)])
def test_ending_chooses_format_and_compression(name, ending, library):
    assert affsolve("convert", FARMER, name).code == 0
    assert name + ending in affsolve("convert", FARMER, name + ending).out
    files = folder()
    assert library.decompress(files.pop(name + ending)) == files.pop(name)
    assert files == {}
    assert Path(name).read_text().startswith("row," if "csv" in name else "NAME")
    assert numbers(read(name + ending)) == numbers(read(FARMER))


@pytest.mark.parametrize("out", ["m", "m.ods", "m.gz", "m.mps.zip", ""])
def test_unknown_ending_is_refused(out):
    affsolve("convert", FARMER, out).assert_refused("OUT must end in")
    assert folder() == {}


@pytest.mark.parametrize("pattern", ["m_{}.csv", "{}.csv", "m_{}.csv.gz"])
def test_three_files_solve_to_the_reported_objective(pattern):
    three = [pattern.format(part) for part in "Abc"]
    run = affsolve("convert", SAMPLES / "sample.v1.mps", three[0], "--standard-form")
    assert sorted(folder()) == three
    assert "the model's objective is 7.5 - z." in run.err
    assert 7.5 - objective(*three) == pytest.approx(20.5)


@pytest.mark.parametrize(
    "labels", [["2", "1", "0"], ["name", "value", "row"], [" a", "a;b", "#"], ["obj", "rhs", "é"]]
)
def test_three_files_keep_numbers_names_and_order(labels):
    b = [1 / 3, 0, 5e-324]
    A = [[0, 0, 0.1 + 0.2], [0, 0, 0], [1e300, 0, -1]]
    model = Problem([-0.0, 1e-300, 2 / 3], A, b, b, row_names=labels, col_names=labels[::-1])
    saved(model, "table", Path("in.csv"))
    model = read("in.csv")
    assert affsolve("convert", "in.csv", "m_A.csv").err == ""
    assert affsolve("convert", *THREE, "out.csv").err == ""
    assert (numbers(read("out.csv")), names(read("out.csv"))) == (numbers(model), names(model))


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (Problem([1], [[1]], 1, 1, maximize=True), "maximized"),
        (Problem([1], [[1]], 1, 1, constant=2), "constant"),
        (Problem([1], [[1]], 1), "row r1"),
        (Problem([1], [[1]], 1, 1, 0, 5), "column x1"),
    ],
)
def test_three_files_refuse_other_forms(model, cause):
    saved(model, "mps", Path("in.mps"))
    affsolve("convert", "in.mps", "m_A.csv").assert_refused(cause, "--standard-form")
    assert list(folder()) == ["in.mps"]


def test_losses_of_the_standard_form_are_reported():
    run = affsolve("convert", SAMPLES / "sample.v1.csv", "m.csv", "--standard-form")
    assert run.err.splitlines() == [
        "warning: The standard form is minimized: "
        "if the new objective is z, the model's objective is -z.",
        'warning: Replaced 3 columns: y" = y"_plus - y"_minus, 3 = 3 - 3_below_upper, '
        "fixed = 1 + fixed_above_lower.",
        "warning: Left out 1 row without bounds: free.",
    ]


def test_losses_of_the_table_are_reported():
    run = affsolve("convert", SAMPLES / "sample.v1.mps", "m.csv")
    assert "the model's name 'sample' or the objective's name 'profit'" in run.err
    assert "no integrality: 1 column" in run.err


def test_sense_can_be_overridden():
    affsolve("convert", SAMPLES / "sample.v1.csv", "m.mps", "--minimize")
    assert not read("m.mps").maximize


def test_pipes_carry_the_same_bytes_in_any_locale():
    table = "obj,é,1\n行,é,2\n行,rhs,0\n".encode()
    assert child("convert", "m.mps", input=table).code == 0
    run = child("convert", "-", "-", input=table, env={"PYTHONIOENCODING": "ascii"})
    assert run == (0, Path("m.mps").read_text("utf-8"), "")
    assert names(read("m.mps")) == (["行"], ["é"])


@posix_only
def test_terminal_gets_no_escape_and_a_closed_pipe_no_traceback():
    saved(Problem([1], col_names=["\x1b[31m"]), "mps", Path("in.mps"))
    code, shown = on_terminal("convert", "in.mps", "-")
    assert (code, "\x1b" in shown, "\\x1b[31m" in shown) == (0, False, True)
    with closed_pipe() as pipe:
        assert child("convert", "in.mps", "-", stdout=pipe) == (141, "", "")


@pytest.mark.parametrize(("out", "existing"), [("m.mps", "m.mps"), ("m_A.csv", "m_c.csv")])
def test_only_force_overwrites(out, existing):
    Path(existing).write_text("kept")
    affsolve("convert", FARMER, out, "--standard-form").assert_refused(existing, "--force")
    assert folder() == {existing: b"kept"}
    assert affsolve("convert", FARMER, out, "--standard-form", "--force").code == 0
    assert folder()[existing] != b"kept"


def test_force_never_overwrites_an_input():
    shutil.copy(FARMER, "m.mps")
    affsolve("convert", FARMER, "m_A.csv", "--standard-form")
    before = folder()
    for arguments in (["m.mps", "./m.mps"], [*THREE, "m_c.csv"], ["m_b.csv", "m_A.csv"]):
        affsolve("convert", *arguments, "--force").assert_refused("it is an input")
    with Path("m.mps").open("rb") as model:
        child("convert", "-", "m.mps", "--force", stdin=model).assert_refused("it is an input")
    assert folder() == before


@pytest.mark.parametrize("older", [[], THREE[:1], THREE])
@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize("failing_call", [1, 2, 3])
def test_three_files_are_written_all_or_none(older, step, failing_call, monkeypatch):
    for name in older:
        Path(name).write_text(f"older {name}")
    before, calls = folder(), iter(range(1, 100))
    owner = os if step == "fsync" else Path
    real = getattr(owner, step)

    def failing(*arguments):
        if next(calls) == failing_call:
            raise OSError(errno.ENOSPC, "No space left")
        return real(*arguments)

    monkeypatch.setattr(owner, step, failing)
    run = affsolve("convert", FARMER, "m_A.csv", "--standard-form", "--force")
    run.assert_refused("No space left")
    assert folder() == before


@pytest.mark.parametrize("has_links", [True, False])
def test_file_that_appears_meanwhile_is_not_overwritten(has_links, monkeypatch):
    def no_link(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", no_link)
    files = [OutputFile(Path(name), None, [], overwrite=False) for name in THREE]
    Path(THREE[2]).write_text("theirs")
    with pytest.raises(Failure, match="it exists"):
        OutputFile.write_all({file: [b"ours"] for file in files})
    assert folder() == {THREE[2]: b"theirs"}


@posix_only
def test_three_names_for_fewer_files_are_refused():
    Path("m_b.csv").symlink_to("m_c.csv")
    affsolve("convert", FARMER, "m_A.csv", "--standard-form").assert_refused("one file")
    assert [path.name for path in Path().iterdir()] == ["m_b.csv"]


def test_a_grid_is_a_template_for_a_spreadsheet():
    template = DATA / "templates" / "furniture.csv"
    assert affsolve("convert", template, "-", "--grid") == (0, template.read_text(), "")
    assert affsolve("convert", template, "m.xlsx").code == 0
    assert affsolve("convert", "m.xlsx", "m.lp").code == 0
    assert objective("m.lp") == pytest.approx(2200)
    affsolve("convert", template, "m.mps", "--grid").assert_refused("--grid is for a .csv file")
    saved(Problem([1] * 1001), "mps", Path("wide.mps"))
    affsolve("convert", "wide.mps", "wide.xlsx").assert_refused("1 to 1,000 columns")
