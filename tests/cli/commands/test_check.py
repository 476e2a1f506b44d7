"""`affsolve check`, and the manual's worked examples."""

import json
import re

import pytest
from support.cli import DATA, FARMER, ROOT, SAMPLES, affsolve, child

from affsolve import judge

BAKERY = DATA / "bakery.mps"
STATUSES = (ROOT / "docs" / "statuses.md").read_text(encoding="utf-8")
each_ending = pytest.mark.parametrize("ending", ["json", "csv"])


@each_ending
@pytest.mark.parametrize(
    ("name", "code", "status"),
    [("bakery", 0, "optimal"), ("workshop", 3, "infeasible"), ("windfall", 4, "unbounded")],
)
def test_accepts_what_solve_wrote(name, code, status, ending, tmp_path):
    text = (DATA / f"{name}.mps").read_text()
    model, file = tmp_path / "model.mps", tmp_path / f"solution.{ending}"
    text = re.sub("flour|legs", '=é,"[b]', re.sub("bread|tables|wheat", "'a\x1b[2J", text))
    model.write_text(text, encoding="utf-8")
    assert affsolve("solve", model, "--output", file).code == code
    run = affsolve("check", model, file)
    assert (run.code, run.err) == (0, "")
    assert re.search(rf"Verdict +accepted\n +The \w+ is {status}\.\n$", run.out)
    assert max(map(len, run.out.splitlines())) <= 80
    assert "\x1b" not in run.out


@each_ending
def test_sense_comes_from_the_flags_and_never_from_the_file(ending, tmp_path):
    model, file = DATA / "transport.mps", tmp_path / f"solution.{ending}"
    affsolve("solve", model, "--maximize", "--output", file)
    run = affsolve("check", model, file)
    assert run.code == 1
    assert re.fullmatch(r"warning: .*solved to maximize.*give --maximize\.\n", run.err)
    run = affsolve("check", model, file, "--maximize", "--json")
    assert (run.code, run.err, run.json["sense"]) == (0, "", "maximize")


def test_rejection_as_json_and_for_people(tmp_path):
    file = tmp_path / "values.csv"
    file.write_text("bread,10.001\nrolls,3\ncakes,6\n")
    run = affsolve("check", BAKERY, file, "--json")
    report = run.json
    assert list(report) == [
        *("format_version", "ok", "claimed", "proved", "message", "sense", "objective"),
        *("checks", "warnings"),
    ]
    assert (run.code, report["ok"], report["proved"]) == (1, False, None)
    assert report["checks"] == [
        {
            "name": "primal",
            "passed": False,
            "message": "row 'flour' is 90.006, 0.006 above its bound of 90",
            "error": pytest.approx(0.006 / 90.006),
            "row": "flour",
            "column": None,
        }
    ]
    assert re.match(r"Verdict +rejected\n.*'flour'", affsolve("check", BAKERY, file, "--quiet").out)
    assert affsolve("check", BAKERY, file, "--tol", 1e-6).code == 0


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_overflow_is_rejected_without_noise(flags, tmp_path):
    file = tmp_path / "huge.json"
    file.write_text(json.dumps({"x": [1e308] * 3, "duals": [1e308] * 3}))
    run = affsolve("check", BAKERY, file, *flags)
    assert (run.code, run.err) == (1, "")


@each_ending
@pytest.mark.parametrize("limit", [["--max-iter", 1], ["--time-limit", 0]])
def test_solve_that_was_cut_short_is_rejected(limit, ending, tmp_path):
    file = tmp_path / f"solution.{ending}"
    affsolve("solve", FARMER, *limit, "--output", file)
    run = affsolve("check", FARMER, file)
    assert run.code == 1
    assert re.search(r"The file says \w+_limit", run.out)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([BAKERY], "SOLUTION"),
        ([BAKERY, ""], "SOLUTION is an empty"),
        (["-", "-"], "both"),
        ([BAKERY, "missing.json"], "missing.json"),
        ([BAKERY, DATA], DATA),
        ([BAKERY, BAKERY], "not a solution"),
        (
            [FARMER, SAMPLES / "solutions" / "bakery.v1.json"],
            "no column 'bread'",
        ),
        ([BAKERY, BAKERY, "--tol", "0"], "--tol must"),
        ([BAKERY, BAKERY, "--maximize", "--minimize"], "contradict"),
    ],
)
def test_bad_input_is_one_line(arguments, words):
    affsolve("check", *arguments).assert_refused(words)


def test_table_in_the_manual_is_accepted():
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    (table,) = re.findall(r"```csv\n(.*?)```", manual, re.DOTALL)
    assert child("check", BAKERY, "-", "--json", input=table.encode()).json["proved"] == "optimal"


def test_manual_states_the_tolerances():
    stated = list(map(float, re.findall(r"\| (1e-?\d+) \|$", STATUSES, re.MULTILINE)))
    assert stated == [judge.ROUNDING, judge.DATA_TOLERANCE, judge.sizes.FAR]
