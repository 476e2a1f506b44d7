"""`repair`, in Python and at the command line."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from conflicts import highs_least_change
from random_lps import random_lp
from referee import proof_fault
from support.cli import DATA, FARMER, affsolve
from support.lp import INF, INFEASIBLE

from affsolve import Problem, read, repair, solve

WORKSHOP = DATA / "workshop.mps"
# x[1] + 2 y >= 10, but x[1] <= 2, y <= 3, and together they are at most 50.
SHORT = Problem(
    [1, 1], [[1, 2], [1, 1]], [10, None], [None, 50], 0, [2, 3],
    row_names=["need", "room"], col_names=["x[1]", "y"],
)  # fmt: skip


def moves(found):
    return [tuple(change.values()) for change in found.changes]


@pytest.mark.parametrize(
    ("keywords", "expected", "total"),
    [
        ({}, ("column", "y", "upper", 3, 4), 1),
        ({"only": "x[1]"}, ("column", "x[1]", "upper", 2, 4), 2),
        ({"keep": ["y", "x[?]"]}, ("row", "need", "lower", 10, 8), 2),
        ({"only": ["*e*d", "y"], "keep": "y"}, ("row", "need", "lower", 10, 8), 2),
        ({"relative": True}, ("row", "need", "lower", 10, 8), 20),
    ],
)
def test_what_may_move(keywords, expected, total):
    found = repair(SHORT, **keywords)
    assert (found.status, moves(found), found.total) == ("optimal", [expected], total)
    assert found.objective == solve(found.problem).objective == found.x.sum()
    assert found.changes[0]["from"] == found.changes[0].from_


def test_a_column_bound_of_zero_stays_and_a_row_bound_of_zero_moves():
    assert moves(repair(Problem([1], [[9]], None, -9))) == [("row", "r1", "upper", -9, 0)]
    held = Problem([1], [[0.5]], None, 0, 4)
    assert moves(repair(held)) == [("row", "r1", "upper", 0, 2)]
    assert moves(repair(held, relative=True)) == [("column", "x1", "lower", 4, 0)]


def test_a_feasible_model_needs_no_change():
    found = repair(read(FARMER))
    assert (found.status, found.changes, found.total) == ("optimal", (), 0)


def test_no_allowed_change_helps():
    found = repair(SHORT, only="room")
    assert (found.status, found.changes, found.x, found.problem) == ("infeasible", (), None, SHORT)
    assert "the lower bound of need, the upper bound of x[1]" in found.message
    assert repair(SHORT, only=[]).status == "infeasible"
    assert repair(Problem([1], None, None, None, INF)).status == "infeasible"


def test_bounds_that_cross_are_uncrossed():
    assert repair(INFEASIBLE["crossing_row_bounds"]).total == 1
    found = repair(Problem([1, 1], None, None, None, [5, 0], [4, -2]), relative=True)
    assert moves(found) == [("column", "x1", "lower", 5, 4), ("column", "x2", "upper", -2, 0)]


@pytest.mark.parametrize("name", [name for name in INFEASIBLE if "infinity" not in name])
def test_the_mended_model_has_a_verified_plan(name):
    found = repair(INFEASIBLE[name])
    assert found.status in ("optimal", "unbounded")
    assert found.changes
    assert proof_fault(found.problem, found.result) is None


def test_random_models_change_as_little_as_with_highs():
    cases = (random_lp(seed, rescaled=False) for seed in itertools.count())
    for problem, *_ in itertools.islice((c for c in cases if c[1] == "infeasible"), 60):
        found = repair(problem)
        assert found.total == pytest.approx(highs_least_change(problem), rel=1e-6), problem
        assert proof_fault(found.problem, found.result) is None


def test_json_and_the_mended_file(tmp_path):
    run = affsolve("repair", WORKSHOP, "--only", "lathe", "--json", "--output", tmp_path / "a.lp")
    found = run.json
    assert (run.code, found["format_version"], found["status"]) == (0, 1, "optimal")
    assert found["changes"] == [
        {"kind": "row", "name": "lathe", "side": "upper", "from": 40, "to": 50}
    ]
    again = affsolve("solve", tmp_path / "a.lp", "--json").json
    assert (again["objective"], again["x"]) == (found["objective"], found["x"])


@pytest.mark.parametrize("bound", [1, 1e9 + 0.5, 1e-9])
def test_the_number_as_shown_is_enough(bound, tmp_path):
    need = bound * 3 + min(bound, 1)
    (tmp_path / "a.lp").write_text(
        f"min\n x\nst\n need: 3 x >= {need!r}\n cap: x <= {bound!r}\nend"
    )
    shown = re.search(r"raise cap from \S+ to (\S+)", affsolve("repair", tmp_path / "a.lp").out)[1]
    assert need / 3 <= float(shown) <= need / 3 + (need / 3 - bound) / 1000
    edited = replace(read(tmp_path / "a.lp"), row_upper=[np.inf, float(shown)])
    assert solve(edited).status == "optimal"


def test_an_equation_is_shown_to_become_a_range(tmp_path):
    (tmp_path / "a.lp").write_text("min\n x\nst\n d: 3 x = 100\n cap: 7 x <= 100\nend")
    shown = affsolve("repair", tmp_path / "a.lp").out
    assert "lower d from 100 to 42.85714  (row, now a range between the two)" in shown


def test_refusals_lose_nothing(tmp_path):
    affsolve("repair", WORKSHOP, "--keep", "lath").assert_refused("--keep 'lath' matches no row")
    affsolve("repair", WORKSHOP, "--output", WORKSHOP, "--force").assert_refused("is an input")
    affsolve("repair", WORKSHOP, "--output", "a.txt").assert_refused("--output must end in")
    (file := tmp_path / "a.mps").write_text("mine")
    affsolve("repair", WORKSHOP, "--output", file).assert_refused("--force")
    run = affsolve("repair", WORKSHOP, "--only", "varnish", "--output", file, "--force")
    assert (run.code, file.read_text()) == (3, "mine")
    assert affsolve("repair", WORKSHOP, "--time-limit", 0).code == 5
