"""A real Ctrl-C, a closed pipe, a bad output and too little memory all end cleanly."""

import signal

import pytest
from support.cli import DATA, FARMER, ROOT, affsolve, child, closed_pipe, posix_only, strict_json

from affsolve.methods.monitor import Monitor

CHECK = "check", DATA / "bakery.mps", ROOT / "tests" / "samples" / "solutions" / "bakery.v1.csv"


@pytest.fixture
def ctrl_c(monkeypatch):
    """Send this process SIGINT at iteration 2 of the n-th solve that gets so far."""

    def arrange(solves):
        report, reached = Monitor.report, []

        def report_and_signal(self, *arguments, **keywords):
            report(self, *arguments, **keywords)
            if self.iterations == 2:
                reached.append(self)
                if len(reached) == solves:
                    signal.raise_signal(signal.SIGINT)

        monkeypatch.setattr(Monitor, "report", report_and_signal)

    # A test run in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield arrange
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_ctrl_c_in_solve_reports_and_saves_the_last_iterate(ctrl_c, ending, tmp_path):
    ctrl_c(1)
    file = tmp_path / f"solution.{ending}"
    run = affsolve("solve", FARMER, "--json", "--output", file)
    assert (run.code, run.err, run.json["status"]) == (130, "", "interrupted")
    report = affsolve("check", FARMER, file, "--json").json
    assert report["claimed"] == "interrupted"
    assert report["objective"] == pytest.approx(run.json["objective"])


def test_ctrl_c_in_bench_keeps_the_finished_rows(ctrl_c, tmp_path):
    ctrl_c(2)
    run = affsolve("bench", DATA, "--output", tmp_path / "report.json")
    rows = strict_json((tmp_path / "report.json").read_text())["problems"]
    assert (run.code, run.err) == (130, "")
    assert [(row["name"], row["solved"]) for row in rows] == [("bakery", True)]


@pytest.mark.parametrize("arguments", [("solve", FARMER), CHECK])
@pytest.mark.parametrize(
    ("error", "code", "said"),
    [(MemoryError, 5, "error: out of memory"), (KeyboardInterrupt, 130, "")],
)
def test_stop_while_reading(arguments, error, code, said, monkeypatch):
    def read(source, **how):
        raise error

    monkeypatch.setattr("affsolve.formats.read", read)
    run = affsolve(*arguments)
    assert (run.code, run.out, run.err.strip()) == (code, "", said)


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_unwritable_output_is_noticed_before_the_solve(ending, monkeypatch, tmp_path):
    monkeypatch.setattr("affsolve.solver.run", lambda *_, **__: pytest.fail("the solve began"))
    file = tmp_path / "missing" / f"solution.{ending}"
    affsolve("solve", FARMER, "--quiet", "--output", file).assert_refused("cannot write")


@posix_only
@pytest.mark.parametrize("arguments", [CHECK, ("solve", DATA / "workshop.mps")])
def test_closed_pipe_ends_quietly(arguments):
    with closed_pipe() as pipe:
        assert child(*arguments, stdout=pipe) == (141, "", "")
