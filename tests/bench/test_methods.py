"""`affsolve bench` with `--method` more than once."""

import csv
import re

import pytest
from support.cli import DATA, FARMER, affsolve

from affsolve import Options, solve
from affsolve.bench import highs_process as peer
from affsolve.bench.highs import PeerAnswer
from affsolve.options import METHODS

SLIDES = DATA / "textbook" / "chiarandini.mps"


def methods(*names):
    return [word for name in names for word in ("--method", name)]


@pytest.fixture
def options_seen(monkeypatch):
    seen = []

    def watched(problem, options):
        seen.append(options)
        return solve(problem, options)

    monkeypatch.setattr("affsolve.bench.rows.solve", watched)
    return seen


def test_json_and_csv(tmp_path):
    file = tmp_path / "report.csv"
    flags = methods("dual", "primal", "dual", "primal-dual")
    run = affsolve("bench", FARMER, *flags, "--json", "--output", file)
    (problem,), solvers = run.json["problems"], run.json["summary"]["solvers"]
    (line,) = csv.DictReader(file.read_text().splitlines())
    assert (run.code, list(solvers)) == (0, ["dual", "primal", "primal-dual"])
    assert problem["finished_by"] == "dual"
    assert problem["others"]["primal"]["finished_by"] == line["primal.finished_by"] == "primal"
    assert min(standing["ratio"] for standing in solvers.values()) == 1


def test_textbook_options_and_tolerance_are_the_textbook_s_alone(options_seen):
    affsolve("bench", SLIDES, *methods("textbook", "dual"), "--x0", "2,2", "--max-iter", 50)
    assert options_seen == [
        Options(method="textbook", x0=(2, 2), max_iter=50, tol=1e-6),
        Options(method="dual", max_iter=50, tol=1e-8),
    ]


def test_textbook_options_need_the_textbook():
    run = affsolve("bench", FARMER, *methods("primal", "dual"), "--step-size", 0.5)
    run.assert_refused("--step-size is only for --method textbook")


@pytest.mark.parametrize("order", [("primal", "textbook"), ("textbook", "primal")])
def test_any_method_s_miss_counts(order):
    run = affsolve("bench", FARMER, *methods(*order), "--step-size", 1e-6)
    assert run.code == 1
    assert re.search(r"^farmer +-167666\.6\d+ .*\*", run.out, re.M)
    assert re.search(r"^Unsolved +farmer$", run.out, re.M)
    assert re.search(r"^textbook +0 of 1 +- +[\d.]+ +- +- +0$", run.out, re.M)


def test_a_start_that_does_not_fit_a_model_costs_one_cell():
    run = affsolve("bench", FARMER, *methods("primal", "textbook"), "--x0", "2,2", "--json")
    (problem,) = run.json["problems"]
    assert (problem["solved"], problem["others"]["textbook"]["status"]) == (True, "error")
    assert run.err.startswith(f"error: {FARMER}: --x0")


@pytest.mark.parametrize("compare", [(), ("--compare", "highs")])
def test_all_methods_fit_the_page(compare, monkeypatch):
    monkeypatch.setattr(peer, "solve_with_highs", lambda *_: PeerAnswer("stalled", "", None, 3, 2))
    run = affsolve("bench", DATA, *methods(*METHODS), *compare)
    assert max(map(len, run.out.splitlines())) <= 80
    times = len(METHODS) + (3 if compare else 0)
    assert re.search(rf"^workshop( +infeasible)?( +\*?[\d.e-]+){{{times}}}$", run.out, re.M)
    assert all(re.search(rf"^{name} +\d of 5", run.out, re.M) for name in METHODS)
