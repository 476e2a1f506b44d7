"""`affsolve bench --compare highs`."""

import csv
import re
import shutil
import sys

import pytest
from support.bench import rig, run_model
from support.cli import DATA, FARMER, affsolve, child, made_up_result, posix_only

from affsolve import Options, read
from affsolve.bench import highs_process as peer
from affsolve.bench.contestants import Contestant
from affsolve.bench.highs import PeerAnswer
from affsolve.bench.rows import Row
from affsolve.bench.summary import Standing, standings

PEERS = ["highs-ipx", "highs-hipo", "highs-simplex"]
COMPARE = ("--compare", "highs", "--threads", 1)
FARMER_OBJECTIVE = -167666.666667


@pytest.fixture
def highs_answers(monkeypatch):
    """Every engine gives this answer, with no process started."""

    def arrange(status, objective=None):
        answer = PeerAnswer(status, "Its own words", objective, 3, 0.25)
        monkeypatch.setattr(peer, "solve_with_highs", lambda *_: answer)

    return arrange


@pytest.fixture
def highs_runs(monkeypatch, tmp_path):
    """HiGHS's process runs this statement in place of a solve by the engine hipo."""

    def arrange(statement):
        script = f"""
            import os, time, highspy
            run = highspy.Highs.run

            def instead(highs):
                if highs.getOptions().solver == "hipo":
                    {statement}
                return run(highs)

            highspy.Highs.run = instead
        """
        monkeypatch.syspath_prepend(rig(tmp_path, script))

    return arrange


def test_json_and_csv(tmp_path):
    file = tmp_path / "report.csv"
    # In a child, where what HiGHS itself prints would spoil the JSON.
    run = child("bench", FARMER, *COMPARE, "--json", "--output", file, "--time-limit", "inf")
    assert (run.code, run.err) == (0, "")
    (problem,), solvers = run.json["problems"], run.json["summary"]["solvers"]
    (line,) = csv.DictReader(file.read_text().splitlines())
    assert problem["finished_by"] == line["finished_by"] == "primal"
    assert list(problem["others"]) == PEERS
    assert list(solvers) == ["primal", *PEERS]
    for name, other in problem["others"].items():
        assert other["solved"] is True
        assert other["objective"] == pytest.approx(FARMER_OBJECTIVE)
        assert float(line[f"{name}.solve_seconds"]) == solvers[name]["total_seconds"] > 0
    least = min(other["solve_seconds"] for other in problem["others"].values())
    assert solvers["primal"]["ratio"] == pytest.approx(problem["solve_seconds"] / least)


@pytest.mark.parametrize(
    ("model", "options", "status"),
    [
        ("bakery", Options(minimize=True), "optimal"),
        ("workshop", Options(), "infeasible"),
        ("windfall", Options(), "unbounded"),
        ("farmer", Options(time_limit=0), "time_limit"),
    ],
)
def test_highs_gets_the_same_task(model, options, status):
    contestants = [Contestant(options), Contestant(options, "simplex")]
    ours, theirs = run_model(DATA / f"{model}.mps", contestants)
    assert (theirs.status, theirs.solved) == (ours.status, ours.solved)
    assert theirs.status == status


def test_highs_gets_the_threads_of_blas(monkeypatch):
    pools = [{"user_api": "blas", "num_threads": 3}, {"user_api": "openmp", "num_threads": 5}]
    monkeypatch.setattr("affsolve.bench.cores.threadpool_info", lambda: pools)
    monkeypatch.setattr("os.cpu_count", lambda: 8)
    monkeypatch.setattr(peer.Child, "call", lambda _child, solving, give_up: solving.args[2])
    for asked, given in [(None, 3), (2, 2), (1000, 8)]:
        assert peer.solve_with_highs(read(FARMER), "ipx", Options(threads=asked)) == given


@pytest.mark.parametrize("name", ["farmer", "unknown"])
@pytest.mark.parametrize(
    ("status", "objective", "solved"),
    [
        ("optimal", FARMER_OBJECTIVE, True),
        ("optimal", FARMER_OBJECTIVE - 1, False),
        ("infeasible", None, False),
        ("stalled", None, False),
    ],
)
def test_judging_a_peer(highs_answers, name, status, objective, solved, tmp_path):
    highs_answers(status, objective)
    run = affsolve("bench", shutil.copy(FARMER, tmp_path / f"{name}.mps"), *COMPARE, "--json")
    (problem,) = run.json["problems"]
    assert (run.code, problem["solved"], problem["reference"] is None) == (
        0,
        True,
        name != "farmer",
    )
    assert [other["solved"] for other in problem["others"].values()] == [solved] * 3


@pytest.mark.parametrize(("status", "tol"), [("stalled", 1e-8), ("optimal", 1e-3)])
def test_our_rough_answer_is_not_held_against_a_peer(highs_answers, monkeypatch, status, tol):
    highs_answers("optimal", 100.0)
    result = made_up_result(status, objective=101.0)
    monkeypatch.setattr("affsolve.bench.rows.solve", lambda *_: result)
    options = Options(tol=tol, maximize=True)
    assert run_model(FARMER, [Contestant(options), Contestant(options, "ipx")])[1].solved


def test_display_marks_misses_and_fits_the_page(highs_answers, tmp_path):
    highs_answers("optimal", FARMER_OBJECTIVE)
    shutil.copy(FARMER, tmp_path / f"{'long' * 10}.mps")
    (tmp_path / "bad.mps").write_text("not a model")
    run = affsolve("bench", DATA, tmp_path, *COMPARE, "--method", "predictor-corrector")
    assert (run.code, run.err.count("\n")) == (1, 1)
    assert max(map(len, run.out.splitlines())) <= 80
    assert re.search(r"^farmer +-167666\.6\d+ +[\d.e-]+( +0\.250){3}$", run.out, re.M)
    assert re.search(r"^workshop +infeasible +[\d.e-]+( +\*0\.250){3}$", run.out, re.M)
    assert re.search(r"^highs-ipx +2 of 7 +- +1\.500 +-$", run.out, re.M)


@posix_only
def test_crash_costs_one_cell(highs_runs):
    highs_runs("os.kill(os.getpid(), 9)")
    run = affsolve("bench", FARMER, *COMPARE, "--json")
    others = run.json["problems"][0]["others"]
    assert [other["status"] for other in others.values()] == ["optimal", "error", "optimal"]
    assert (run.code, run.err) == (0, f"warning: {FARMER}: highs-hipo ended with signal 9\n")


def test_overrun_is_ended(highs_runs, monkeypatch):
    highs_runs("time.sleep(600)")
    monkeypatch.setattr(peer, "GRACE_SECONDS", 0)
    answer = peer.solve_with_highs(read(FARMER), "hipo", Options(time_limit=0.01))
    assert answer.status == "time_limit"


def test_ctrl_c_in_a_peer_ends_the_run(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(peer, "solve_with_highs", interrupt)
    run = affsolve("bench", DATA, *COMPARE, "--json")
    assert (run.code, run.json["problems"], run.json["summary"]["interrupted"]) == (130, [], True)


def test_without_highspy(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    monkeypatch.delitem(sys.modules, "affsolve.bench.highs")
    affsolve("bench", FARMER, *COMPARE).assert_refused('pip install -e ".[highs]"')
    assert affsolve("bench", FARMER).code == 0


def test_without_hipo(highs_answers, monkeypatch):
    highs_answers("optimal", FARMER_OBJECTIVE)
    monkeypatch.setattr("affsolve.bench.highs.has_engine", lambda engine: engine != "hipo")
    run = affsolve("bench", FARMER, *COMPARE, "--json")
    assert list(run.json["problems"][0]["others"]) == ["highs-ipx", "highs-simplex"]
    assert run.code == 0
    assert re.fullmatch(r"warning: .*no hipo engine.*\n", run.err)


def test_ratio_is_to_the_fastest_peer_by_sgm():
    options = Options(time_limit=8)
    contestants = [Contestant(options, engine) for engine in (None, "ipx", "simplex")]
    rows = [
        Row(name="", status="", file="", message="", solved=solved, solve_seconds=seconds)
        for solved, seconds in [(True, 1), (False, 0.5), (True, 2)]
    ]
    assert standings([rows], contestants) == {
        "primal": Standing(1, pytest.approx(1), 1, pytest.approx(0.5)),
        "highs-ipx": Standing(0, pytest.approx(8), 0.5, pytest.approx(4)),
        "highs-simplex": Standing(1, pytest.approx(2), 2, 1),
    }
