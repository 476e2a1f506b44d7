"""`--method textbook`, `affsolve sweep`, and the commands of their manual."""

import csv
import gzip
import re

import pytest
from support.cli import DATA, FARMER, affsolve, made_up_result

from affsolve.jobs import sweep as sweeping

EXAMPLES = DATA / "textbook"
SLIDES = EXAMPLES / "chiarandini.mps"
FIFTH = EXAMPLES / "boah_twum_5.mps"
TEXTBOOK = "--method", "textbook"


def words_of(run):
    return [line.split() for line in run.out.splitlines()]


def test_table_shows_the_iterate():
    run = affsolve("solve", SLIDES, *TEXTBOOK, "--x0", "2,2", "--step-size", 0.5)
    assert (run.code, run.err) == (0, "")
    starts = [words[:4] for words in words_of(run)]
    assert ["iter", "x1", "x2", "objective"] in starts
    assert ["1", "2.500000000", "3.500000000", "9.500000000"] in starts


def test_json_holds_the_iterates_of_the_table():
    command = "solve", SLIDES, *TEXTBOOK, "--x0", "2,2", "--step-size", 0.5
    table = [words[1:3] for words in words_of(affsolve(*command)) if words and words[0].isdigit()]
    history = affsolve(*command, "--json").json["history"]
    assert history[2]["x"] == pytest.approx({"x1": 1365 / 656, "x2": 3227 / 656}, rel=1e-14)
    for record, shown in zip(history, table, strict=True):
        assert list(record["x"].values()) == pytest.approx(list(map(float, shown)), rel=1e-5)
    assert "x" not in affsolve("solve", FARMER, "--json").json["history"][0]


def test_a_search_for_a_proof_has_no_iterates():
    flags = *TEXTBOOK, "--big-m-factor", 0.01, "--json"
    history = affsolve("solve", DATA / "transport.mps", *flags).json["history"]
    kinds = {(record["method"], record["x"] is None) for record in history}
    assert kinds == {("textbook", False), ("primal", True)}


@pytest.mark.parametrize("model", [*DATA.glob("*.mps"), *EXAMPLES.glob("*")], ids=lambda m: m.stem)
def test_display_fits_the_page_and_check_agrees(model, tmp_path):
    run = affsolve("solve", model, *TEXTBOOK, "--output", tmp_path / "answer.json")
    assert max(map(len, run.out.splitlines())) <= 80
    checked = affsolve("check", model, tmp_path / "answer.json", "--tol", 1e-6)
    assert (checked.code == 0) == (run.code != 5)


def test_long_names_are_numbered(tmp_path):
    model = tmp_path / "model.csv"
    model.write_text("obj,a_name_that_is_too_long,1\nobj,b,1\n")
    lines = words_of(affsolve("solve", model, *TEXTBOOK))
    assert ["Columns", "#1", "a_name_that_is_too_long,", "#2", "b"] in lines
    assert ["iter", "#1", "#2"] in [words[:3] for words in lines]


def test_the_search_for_a_proof_is_shown_as_such():
    run = affsolve("solve", DATA / "transport.mps", *TEXTBOOK, "--big-m-factor", 0.01)
    assert run.code == 5
    assert " primal looks for a proof " in run.out


def test_json_has_the_penalized_objective():
    answer = affsolve("solve", SLIDES, *TEXTBOOK, "--max-iter", 0, "--json").json
    assert (answer["objective"], answer["penalized_objective"]) == (3, -197)


@pytest.mark.parametrize("command", ["solve", "bench", "sweep"])
def test_help_groups_the_textbook_options(command):
    usual, _, own = affsolve(command, "--help").out.partition("Textbook options:")
    flags = ["--step", "--stop", "--start", "--big-m-factor", "--x0", "--no-scaling"]
    listed = re.findall(r"^  (--\S+)", own, re.MULTILINE)
    assert [flag for flag in listed if flag != "--step-size"] == flags
    assert "--x0" not in usual


@pytest.mark.parametrize("command", ["solve", "bench"])
@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--step-size 0.5", "--step-size is only for --method textbook"),
        ("--method dual --no-scaling", "--no-scaling is only for --method textbook"),
        ("--method textbook --step-size 2", "--step-size must"),
        ("--method textbook --x0 2,two", "'2,two' is neither numbers"),
        ("--method textbook --x0 2,inf", "--x0 must"),
        ("--method textbook --x0 2,2 --start big-m", "--x0 and --start"),
    ],
)
def test_bad_usage_is_one_line(command, flags, words):
    affsolve(command, SLIDES, *flags.split()).assert_refused(words)


@pytest.mark.parametrize("command", [("solve", *TEXTBOOK), ("sweep",)], ids=["solve", "sweep"])
class TestStart:
    @pytest.mark.parametrize(
        ("x0", "words"), [("4,4", "row 'r1' is 8"), ("-1,2", "column 'x1'"), ("1", "2 columns")]
    )
    def test_bad_values_are_one_line(self, command, x0, words):
        affsolve(*command, SLIDES, "--x0", x0).assert_refused("--x0", words)

    @pytest.mark.parametrize(
        ("text", "words"),
        [
            ("", "empty"),
            ("x1,2\nx3,2\n", "line 2"),
            ("2\nnan\n", "x2"),
            ("2,2\n3,3\n", "line 1"),
            ("0_2\n2\n", "line 1"),
        ],
    )
    def test_bad_file_is_one_line(self, command, text, words, tmp_path):
        (tmp_path / "x0.csv").write_text(text)
        affsolve(*command, SLIDES, "--x0", tmp_path / "x0.csv").assert_refused(words)

    def test_file_is_not_overwritten(self, command, tmp_path):
        file = tmp_path / "x0.csv"
        file.write_text("2,2")
        affsolve(*command, SLIDES, "--x0", file, "--output", file).assert_refused("is an input")
        assert file.read_text() == "2,2"


@pytest.mark.parametrize(
    "content",
    [
        b"2,3\n",
        b"2 3",
        b"2\n\n3\n",
        "2\r\n3\r\n".encode("utf-8-sig"),
        "2\r\n3\r\n".encode("utf-16"),
        pytest.param(gzip.compress(b"2,3"), id="gzip"),
        b"x2,3\nx1,2\n",
        b'{"x1": 2, "x2": 3}',
    ],
)
def test_start_from_a_file(content, tmp_path):
    (tmp_path / "x0").write_bytes(content)
    run = affsolve("solve", SLIDES, *TEXTBOOK, "--x0", tmp_path / "x0", "--max-iter", 0, "--json")
    assert run.json["x"] == {"x1": 2, "x2": 3}


def test_bench_takes_the_textbook_options(tmp_path):
    (tmp_path / "x0.csv").write_text("30,5,15")
    flags = "--x0", tmp_path / "x0.csv", "--stop", "step", "--tol", 1e-3, "--json"
    (row,) = affsolve("bench", EXAMPLES / "gemara.mps", *TEXTBOOK, *flags).json["problems"]
    assert (row["status"], row["iterations"], row["reference"]) == ("optimal", 9, 16)


def test_every_example_has_its_reference():
    rows = affsolve("bench", EXAMPLES, "--json").json["problems"]
    assert [row["solved"] and row["reference"] is not None for row in rows] == [True] * 11


@pytest.mark.parametrize(
    "arguments",
    [("solve", SLIDES), ("solve", SLIDES, *TEXTBOOK), ("solve", FARMER), ("sweep", SLIDES)],
)
def test_plot_is_written(arguments, tmp_path):
    run = affsolve(*arguments, "--plot", tmp_path / "picture.png")
    assert (run.code, run.err) == (0, "")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_plot_of_two_columns_has_a_path(tmp_path):
    assert affsolve("solve", SLIDES, "--json").json["iterations"] == 0
    assert affsolve("solve", SLIDES, "--json", "--plot", tmp_path / "a.svg").json["iterations"] > 1


def test_sweep_is_the_published_experiment_by_default(tmp_path):
    run = affsolve("sweep", FIFTH, "--x0", "10,10,10", "--json", "--output", tmp_path / "runs.csv")
    assert (run.code, run.err) == (0, "")
    assert list(run.json) == ["format_version", "sense", "interrupted", "runs"]
    runs = run.json["runs"]
    assert [each["step_size"] for each in runs] == [k / 10 for k in range(11)]
    assert [runs[k]["iterations"] for k in (1, 5, 9, 10)] == [139, 26, 14, 3]
    assert [each["status"] for each in runs] == ["stalled", *["optimal"] * 9, "stalled"]
    table = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert table == [
        {key: "" if value is None else str(value) for key, value in each.items()} for each in runs
    ]


def test_sweep_says_why_a_run_fell_short():
    command = "sweep", EXAMPLES / "boah_twum_1.mps"
    runs = affsolve(*command, "--json").json["runs"]
    assert [(each["status"], each["reason"]) for each in runs] == [
        ("stalled", "never moved"),
        *[("stalled", "stopped early")] * 2,
        *[("optimal", None)] * 8,
    ]
    is_near = [each["objective"] == pytest.approx(64, rel=1e-4) for each in runs]
    assert is_near == [each["status"] == "optimal" for each in runs]
    assert "the gap is 0.00045" in runs[1]["message"]
    shown = affsolve(*command).out
    assert len(re.findall(r"stalled +stopped early$", shown, re.MULTILINE)) == 2
    assert shown.count("stopped early: The run was still on its way.") == 1
    assert max(map(len, shown.splitlines())) <= 80


def test_sweep_explains_a_status_that_has_no_reason():
    shown = affsolve("sweep", DATA / "workshop.mps", "--step-sizes", "0.5,0.9").out
    assert shown.count("infeasible: 3 rows cannot all hold") == 1


def test_sweep_with_another_rule_is_solve_at_each_step_size():
    (row,) = affsolve("sweep", FIFTH, "--stop", "gap", "--step-sizes", 0.6, "--json").json["runs"]
    answer = affsolve("solve", FIFTH, *TEXTBOOK, "--step-size", 0.6, "--json").json
    assert row == {"step_size": 0.6, "reason": None} | {key: answer[key] for key in list(row)[1:-1]}


def test_sweep_gives_the_true_status():
    runs = affsolve("sweep", DATA / "workshop.mps", "--step-sizes", "0,0.5", "--json").json["runs"]
    assert [(each["status"], each["objective"]) for each in runs] == [("infeasible", None)] * 2
    assert runs[0]["iterations"] == 1


@pytest.mark.parametrize("sizes", ["", "0.5,", "half", "1.5", "nan", "-0.1"])
def test_bad_step_sizes_are_one_line(sizes):
    affsolve("sweep", SLIDES, "--step-sizes", sizes).assert_refused("--step-sizes must")


def test_interrupted_sweep_keeps_the_finished_rows(monkeypatch):
    statuses = iter(["stalled", "interrupted"])
    monkeypatch.setattr(sweeping, "solve", lambda *_: made_up_result(next(statuses)))
    run = affsolve("sweep", SLIDES, "--json")
    assert (run.code, run.json["interrupted"], len(run.json["runs"])) == (130, True, 1)
