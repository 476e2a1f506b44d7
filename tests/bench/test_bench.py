"""`affsolve bench`: finding models, judging answers, reporting."""

import bz2
import csv
import gzip
import math
import re
import shutil
from pathlib import Path

import highspy
import pytest
from support.bench import run_model
from support.cli import DATA, FARMER, affsolve, made_up_result, on_terminal, posix_only, strict_json

from affsolve import Options, read, solve
from affsolve.bench.contestants import Contestant
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.report import report_csv
from affsolve.bench.rows import Row
from affsolve.bench.summary import summarize
from affsolve.jobs.references import Reference, find_reference

EXAMPLES = ["bakery", "farmer", "transport", "windfall", "workshop"]
KEYS = [
    *("name", "status", "objective", "reference", "error", "solved", "iterations"),
    *("finished_by", "solve_seconds", "file", "message"),
]


@pytest.fixture
def farmer_ends_with(monkeypatch):
    """Give the farmer, the second of the examples, a result or an error of our choice."""

    def arrange(outcome):
        def instead(problem, options):
            if problem.name != "farmer":
                return solve(problem, options)
            if isinstance(outcome, BaseException):
                raise outcome
            return outcome

        monkeypatch.setattr("affsolve.bench.rows.solve", instead)

    return arrange


def row(name="model", **values):
    return Row(name=name, status="optimal", file=name, message="", **values)


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("afiro.mps", "afiro"),
        ("AFIRO.MPS.GZ", "AFIRO"),
        ("pilot.ja.mps.bz2", "pilot.ja"),
        ("nemspmm2.in.mps.xz", "nemspmm2.in"),
        ("pilot.ja", "pilot.ja"),
        ("afiro.gz", "afiro"),
        (".mps", ".mps"),
    ],
)
def test_model_name(file, name):
    assert model_name(Path(file)) == name


def test_folder_gives_its_models_in_order(tmp_path):
    for name in ["agg2.mps", "agg.mps.gz", "B.MPS", "README.md", "notes.gz", "._agg.mps"]:
        (tmp_path / name).touch()
    (tmp_path / "folder.mps").mkdir()
    found = find_models([tmp_path, tmp_path / "README.md"])
    assert [path.name for path in found] == ["agg.mps.gz", "agg2.mps", "B.MPS", "README.md"]


def test_missing_path_and_empty_folder_are_bad_usage(tmp_path):
    affsolve("bench", FARMER, tmp_path / "missing").assert_refused("missing")
    affsolve("bench", tmp_path).assert_refused(tmp_path, "no .mps")


@pytest.mark.parametrize("path", sorted(DATA.glob("*.mps")), ids=model_name)
def test_reference_of_each_example_is_what_highs_finds(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    reference = find_reference(model_name(path), read(path))
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    objective = pytest.approx(highs.getObjectiveValue(), rel=1e-10)
    assert reference == Reference(status, objective if status == "optimal" else None)


def test_sizes_tell_apart_models_of_one_name(problems):
    feasible = read(problems / "netlib" / "greenbea.mps.gz")
    infeasible = read(problems / "infeasible" / "greenbea.mps")
    assert find_reference("GREENBEA", feasible).status == "optimal"
    assert find_reference("greenbea", infeasible) == Reference("infeasible", None)
    assert find_reference("afiro", feasible) is None


def test_json():
    run = affsolve("bench", DATA, "--json")
    report = run.json
    assert (run.code, run.err) == (0, "")
    assert list(report) == ["format_version", "problems", "summary"]
    assert report["format_version"] == 1
    assert [problem["name"] for problem in report["problems"]] == EXAMPLES
    for problem in report["problems"]:
        assert list(problem) == KEYS
        assert problem["solved"] is True
    for problem in report["problems"][:3]:
        difference = abs(problem["objective"] - problem["reference"])
        assert problem["error"] == difference / (1 + abs(problem["reference"])) <= 1e-6
    product = math.prod(problem["solve_seconds"] + 0.1 for problem in report["problems"])
    sgm = pytest.approx(product ** (1 / 5) - 0.1)
    assert report["summary"] == {"total": 5, "solved": 5, "sgm_seconds": sgm, "interrupted": False}


def test_display():
    run = affsolve("bench", DATA)
    assert (run.code, run.err) == (0, "")
    assert re.search(r"^farmer +optimal +-167666\.6\d+ ", run.out, re.MULTILINE)
    assert re.search(r"^Solved +5 of 5$", run.out, re.MULTILINE)
    assert re.search(r"^SGM +\d+\.\d+ s", run.out, re.MULTILINE)


def test_long_names_and_messages_fit_the_page(tmp_path):
    shutil.copy(FARMER, tmp_path / f"{'long' * 10}.mps")
    run = affsolve("bench", DATA, tmp_path, "--max-iter", 1)
    assert run.code == 1
    assert max(map(len, run.out.splitlines())) <= 80


def test_quiet_prints_only_the_summary():
    assert re.match(r"Solved +5 of 5\n", affsolve("bench", DATA, "--quiet").out)


@posix_only
def test_progress_bar_shows_names_as_text(tmp_path):
    shutil.copy(FARMER, tmp_path / "[red]:smile:\x1b[2J.mps")
    code, shown = on_terminal("bench", tmp_path)
    assert code == 0
    assert re.search(r"0/1.*\[red\]:smile:\\x1b\[2J", shown)
    assert "\x1b[2J" not in shown


@pytest.mark.parametrize(
    ("name", "model", "options"),
    [
        ("mine", "transport", Options()),
        ("farmer", "transport", Options()),
        ("transport", "transport", Options(maximize=True)),
        ("bakery", "bakery", Options(minimize=True)),
    ],
)
def test_without_a_reference_a_verdict_counts(name, model, options, tmp_path):
    path = shutil.copy(DATA / f"{model}.mps", tmp_path / f"{name}.mps")
    (judged,) = run_model(path, [Contestant(options)])
    assert (judged.solved, judged.reference, judged.error) == (True, None, None)


def test_flag_that_repeats_the_sense_keeps_the_reference():
    assert run_model(DATA / "bakery.mps", [Contestant(Options(maximize=True))])[0].reference == 552


@pytest.mark.parametrize(
    ("status", "objective", "solved", "message"),
    [
        ("optimal", -167666.8, True, "This is why"),
        ("optimal", -167666.9, False, "reference objective is -167666.666667"),
        ("optimal", math.nan, False, "reference objective"),
        ("infeasible", None, False, "reference says that the model is optimal"),
        ("stalled", -167666.666667, False, "This is why"),
    ],
)
def test_judging(farmer_ends_with, status, objective, solved, message):
    farmer_ends_with(made_up_result(status, objective=objective))
    run = affsolve("bench", FARMER, "--json")
    (problem,) = run.json["problems"]
    assert (problem["status"], problem["solved"], run.code) == (status, solved, 1 - solved)
    assert message in problem["message"]


def test_bad_file_costs_its_own_row(tmp_path):
    (tmp_path / "a.mps.gz").write_bytes(gzip.compress(FARMER.read_bytes())[:200])
    (tmp_path / "farmer.mps.bz2").write_bytes(bz2.compress(FARMER.read_bytes()))
    run = affsolve("bench", tmp_path, "--json")
    bad, good = run.json["problems"]
    assert (run.code, bad["status"], bad["solved"], good["solved"]) == (1, "error", False, True)
    assert run.err == f"error: {bad['message']}\n"
    assert re.search(r"Unsolved +a\n", affsolve("bench", tmp_path).out)


@pytest.mark.parametrize("error", [MemoryError("900 GB"), ZeroDivisionError("900 GB")])
def test_failed_solve_costs_its_own_row(farmer_ends_with, error):
    farmer_ends_with(error)
    run = affsolve("bench", DATA, "--json")
    assert [row["solved"] for row in run.json["problems"]] == [True, False, True, True, True]
    assert "900 GB" in run.err


@pytest.mark.parametrize("outcome", [KeyboardInterrupt(), made_up_result("interrupted")])
def test_ctrl_c_keeps_the_finished_rows(farmer_ends_with, outcome, tmp_path):
    farmer_ends_with(outcome)
    file = tmp_path / "report.json"
    run = affsolve("bench", DATA, "--output", file)
    report = strict_json(file.read_text())
    assert run.code == 130
    assert "4 models to go" in run.out
    assert [problem["name"] for problem in report["problems"]] == ["bakery"]
    assert report["summary"]["interrupted"] is True

    # With no row finished, the earlier report is worth more than an empty one.
    assert affsolve("bench", FARMER, "--output", file).code == 130
    assert strict_json(file.read_text()) == report


@pytest.mark.parametrize(("limit", "sgm"), [(39.9, 3.9), (None, None), (math.inf, None)])
def test_unsolved_model_counts_as_the_time_limit(limit, sgm):
    rows = [row(solved=True, solve_seconds=0.3), row(solve_seconds=0.001)]
    assert summarize(rows, limit, interrupted=False).sgm_seconds == pytest.approx(sgm)


def test_csv(tmp_path):
    file = tmp_path / "report.csv"
    report = affsolve("bench", DATA, "--json", "--output", file).json
    lines = list(csv.DictReader(file.read_text().splitlines()))
    assert list(lines[0]) == KEYS
    for line, problem in zip(lines, report["problems"], strict=True):
        assert (line["name"], line["solved"]) == (problem["name"], "true")
        assert (float(line["objective"]) if line["objective"] else None) == problem["objective"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(1)", "\t=1", ' =a,"b"'])
def test_csv_holds_no_formula(name):
    text = report_csv([[row(name, objective=-1.0)]], [Contestant(Options())])
    (line,) = csv.DictReader(text.splitlines())
    assert line["name"] == line["file"] == f"'{name}"
    assert (line["objective"], line["reference"]) == ("-1.0", "")
