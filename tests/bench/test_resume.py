"""`affsolve bench --resume`, and the progress file."""

import errno
import os
import re
import shutil
from pathlib import Path

import pytest
from support.bench import models, untimed
from support.cli import DATA, ROOT, affsolve, on_terminal, posix_only, strict_json

from affsolve import read, solve

SAMPLES = ROOT / "tests" / "samples" / "progress"
REPORT, PROGRESS = Path("report.json"), Path("report.json.progress")


class Bench:
    """Runs on models called a, b and c, and notes which of them it solves."""

    def __init__(self):
        self.stop_at, self.solved = None, []

    def solve(self, problem, options):
        if problem.name == self.stop_at:
            raise KeyboardInterrupt
        self.solved.append(problem.name)
        return solve(problem, options)

    def __call__(self, *flags, paths=("models",), stop_at=None):
        self.stop_at, self.solved = stop_at, []
        return affsolve("bench", *paths, "--output", REPORT, "--json", *flags)


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    models(tmp_path, "a", "b", "c")
    bench = Bench()
    monkeypatch.setattr("affsolve.bench.rows.solve", bench.solve)
    return bench


def files():
    return sorted(path.name for path in Path().glob("*.*"))


def test_resumed_run_is_the_whole_run(bench):
    first = bench(stop_at="c")
    assert (first.code, files()) == (130, [REPORT.name, PROGRESS.name])
    run = bench("--resume")
    assert (run.code, run.err, bench.solved, files()) == (0, "", ["c"], [REPORT.name])
    assert run.json == strict_json(REPORT.read_text())
    assert run.json["problems"][:2] == first.json["problems"]
    assert untimed(run.json) == untimed(bench().json)


@pytest.mark.parametrize(("end", "solved"), [(-1, ["b"]), (-40, ["b"]), (10, ["a", "b"])])
def test_torn_last_line(end, solved, bench):
    bench(stop_at="c")
    PROGRESS.write_bytes(PROGRESS.read_bytes()[:end])
    bench("--resume", stop_at="c")
    assert bench.solved == solved
    assert (bench("--resume").code, bench.solved) == (0, ["c"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--tol", 1e-7], "tol (then unset, now 1e-07)"),
        (["--method", "dual"], "solvers (then primal, now dual)"),
        (["--compare", "highs"], "highs-ipx"),
        (["--maximize"], "maximize"),
        (["--decimal", "."], "decimal"),
        (["--time-limit", "inf"], "time-limit"),
    ],
)
def test_other_settings_are_refused(flags, words, bench):
    bench(stop_at="c")
    before = PROGRESS.read_bytes(), REPORT.read_bytes()
    bench("--resume", *flags).assert_refused("cannot resume", words)
    assert (PROGRESS.read_bytes(), REPORT.read_bytes()) == before


def test_changed_start_file_is_refused(bench):
    flags = "--method", "textbook", "--x0", "start"
    paths = DATA / "textbook" / "chiarandini.mps", "models"
    Path("start").write_text("2,2")
    Path("models/0.mps").write_text("obj,x,1\nobj,y,1\n")
    assert bench(*flags, paths=paths, stop_at=read("models/0.mps").name).code == 130
    Path("start").write_text("2,1")
    bench(*flags, "--resume", paths=paths).assert_refused("x0 (then a file")


def test_changed_model_is_solved_again(bench):
    bench(stop_at="c")
    models(Path(), "new")
    run = bench("--resume")
    assert (bench.solved, files()) == (["new", "c"], [REPORT.name])
    assert run.err == f"warning: {Path('models/0.mps')} has changed, and is solved again\n"


def test_moved_model_keeps_its_row(bench):
    bench(stop_at="c")
    Path("models").rename("moved")
    run = bench("--resume", paths=["moved"])
    assert (bench.solved, run.json["problems"][0]["file"]) == (["c"], str(Path("moved/0.mps")))


def test_error_is_tried_again(bench, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Path, "is_char_device", lambda path: path.name == "0.mps")
        assert bench(stop_at="c").json["problems"][0]["status"] == "error"
    assert (bench("--resume").code, bench.solved) == (0, ["a", "c"])


def test_rows_of_other_models_are_kept(bench):
    bench(stop_at="c")
    assert "is kept" in bench("--resume", paths=["models/2.mps"]).err
    assert (bench("--resume").code, bench.solved, files()) == (0, [], [REPORT.name])


def test_earlier_progress_is_set_aside(bench):
    bench(stop_at="c")
    before = PROGRESS.read_bytes()
    assert f"{PROGRESS}.1" in bench().err
    assert (bench.solved, Path(f"{PROGRESS}.1").read_bytes()) == (["a", "b", "c"], before)


def test_unfinished_run_keeps_the_earlier_report_and_plot(bench):
    Path("plot.svg").write_text("plot")
    REPORT.write_text("complete")
    Path(f"{REPORT}.1").write_text("mine")
    assert f"kept as {REPORT}.2" in bench("--plot", "plot.svg", stop_at="c").err
    kept = [Path(name).read_text() for name in (f"{REPORT}.1", f"{REPORT}.2", "plot.svg.1")]
    assert kept == ["mine", "complete", "plot"]


def test_saved_files_are_not_taken_for_models(bench):
    bench(stop_at="c")
    assert bench("--resume", paths=[shutil.copy("models/0.mps", "."), "."]).code == 0


def test_the_summary_tells_of_saving_and_resuming(bench):
    command = "bench", "models", "--output", REPORT, "--quiet"
    bench.stop_at = "c"
    stopped = affsolve(*command).out
    bench.stop_at = None
    resumed = affsolve(*command, "--resume").out
    assert ("with --resume" in stopped, "Resumed" in stopped) == (True, False)
    assert "Resumed    with 2 models already done" in resumed
    assert "--resume" not in resumed


def test_nothing_to_resume(bench):
    run = bench("--resume")
    assert (run.code, bench.solved) == (0, ["a", "b", "c"])
    assert "no progress is saved" in run.err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format_version": 1', '"format_version": 2', "newer affsolve"),
        ('"settings"', '"other"', "line 1"),
        ('"solved": true', '"solved": "yes"', "line 2"),
        ('"rows"', "rows", "line 2"),
    ],
)
def test_damaged_file_is_refused(old, new, words, bench):
    bench(stop_at="c")
    PROGRESS.write_text(PROGRESS.read_text().replace(old, new))
    bench("--resume").assert_refused(PROGRESS, words)


def test_full_disk_does_not_end_the_run(bench, monkeypatch):
    def fail_once(_):
        monkeypatch.setattr(os, "fsync", fsync)
        raise OSError(errno.ENOSPC, "No space left")

    fsync = os.fsync
    monkeypatch.setattr(os, "fsync", fail_once)
    run = bench()
    assert (run.code, run.err.count("\n"), REPORT.exists()) == (0, 1, True)
    assert "No space left" in run.err


def test_file_of_format_1_still_opens(bench):
    shutil.copy(SAMPLES / "v1.progress", PROGRESS)
    Path("tiny.csv").write_bytes(b"obj,x,1\nlower,x,2\n")
    flags = "--method", "primal", "--method", "dual", "--time-limit", 60, "--decimal", "."
    run = bench(*flags, "--resume", paths=["tiny.csv"])
    (problem,) = run.json["problems"]
    assert (run.code, bench.solved) == (0, [])
    assert (problem["objective"], problem["others"]["dual"]["objective"]) == (2, 2)


@posix_only
def test_progress_bar_makes_way_for_a_warning(bench):
    bench(stop_at="c")
    models(Path(), "new")
    code, shown = on_terminal("bench", "models", "--output", REPORT, "--resume")
    assert code == 0
    assert re.search(r"\x1b\[2K\S*warning:\S* \S+ has changed.*\n.*0/3", shown)
