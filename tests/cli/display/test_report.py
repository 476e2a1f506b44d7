"""The report on an optimal answer."""

import io

import numpy as np
import pytest
from support.cli import FARMER, affsolve

from affsolve import Options, Problem, solve
from affsolve.cli.display import solve as display
from affsolve.cli.display.report import show_report
from affsolve.cli.display.screen import Screen


def tables(problem, whole=False, **keywords):
    """The text under `Plan`, and the words of each table's lines by its heading."""
    out = io.StringIO()
    show_report(Screen(out), problem, solve(problem, **keywords), whole=whole)
    assert max(map(len, out.getvalue().splitlines())) <= 80
    plan, *blocks = out.getvalue().strip().split("\n\n")
    lines = [block.splitlines() for block in blocks]
    return " ".join(plan.split()), {
        head.split("  ")[0]: [line.split() for line in rest] for head, _, *rest in lines
    }


@pytest.mark.parametrize("method", ["primal", "simplex", "textbook"])
def test_each_line_is_where_a_planner_looks(method):
    problem = Problem(
        [3, 2, 1], [[1, 1, 1], [1, 0, 0], [0, 1, 0]], None, [10, 8, None], 0, [4, None, None],
        maximize=True,
    )  # fmt: skip
    plan, found = tables(problem, method=method, tol=1e-9)
    assert plan == "Plan It uses 2 of 3 columns. No other plan is as good."
    assert {title: [line[:5] for line in lines] for title, lines in found.items()} == {
        title: [line.split() + [basis] * (method == "simplex" and len(line.split()) < 5)
                for line, basis in lines]
        for title, lines in {
            "column": [("x1 4", "upper"), ("x2 6", "basic")],
            "binding limit": [("x1 column <= 4 1", ""), ("r1 row <= 10 2", "")],
            "row with room": [("r2 4 <= 8 4", ""), ("r3 6 none inf", "basic")],
            "column at zero": [("x3 -1", "lower")],
        }.items()
    }  # fmt: skip


def test_small_and_large_numbers_keep_their_digits():
    problem = Problem([1, 1], np.diag([140, 1e-3]), [3, 962962.93625])
    assert tables(problem)[1]["column"] == [["x1", "0.02142857"], ["x2", "962962936.25"]]


def test_a_small_slack_on_a_large_budget_is_room():
    problem = Problem([-1], [[1], [1]], None, [1e9, 1e9 + 5])
    assert tables(problem)[1]["row with room"] == [["r2", "1000000000", "<=", "1000000005", "5"]]


def test_a_tie_names_what_can_move():
    plan, _ = tables(Problem([1, 1], [[1, 1]], 2, col_names=["[b]", "\x1b"]))
    assert "Other plans are as good. One of them moves" in plan
    assert sorted(plan.rstrip(".").replace(",", "").split()[-2:]) == ["[b]", r"\x1b"]


def test_a_column_fixed_at_zero_is_a_limit():
    found = tables(Problem([1, 10], [[1, 1]], 5, None, 0, [0, None]))[1]
    assert found["binding limit"][0] == ["x1", "column", "=", "0", "-9"]
    assert "column at zero" not in found


def test_prices_that_may_tie_are_flagged():
    found = tables(Problem([1, 1e3], [[1, 1]], 5, None, 0, [5, None]))[1]
    assert found["binding limit"][-1][:3] == ["more", "limits", "bind"]


def test_a_long_list_shows_its_leading_lines():
    problem = Problem(np.ones(40), np.eye(40), np.arange(1, 41))
    *leading, more = tables(problem)[1]["column"]
    assert leading == [[f"x{k}", str(k)] for k in range(40, 30, -1)]
    assert " ".join(more) == "the 10 largest of 40: --all lists the rest"
    assert len(tables(problem, whole=True)[1]["column"]) == 40


def test_slack_is_in_the_json_and_last_in_the_csv(tmp_path):
    run = affsolve("solve", FARMER, "--ranging", "--json", "--output", tmp_path / "a.csv")
    header, *lines = (tmp_path / "a.csv").read_text().splitlines()
    assert header == "kind,name,value,dual,certificate,basis,range_from,range_to,slack"
    assert [float(line.split(",")[-1]) for line in lines[-5:]] == [*run.json["slacks"].values()]
    ranged = Problem([1], [[1], [1], [1]], [2, -9, None], [3, 7, None])
    assert solve(ranged).slacks.tolist() == [0, 5, np.inf]


def test_a_long_task_says_how_far_it_is(monkeypatch):
    out, clock = io.StringIO(), iter([100, 100.5, 101, 101.5, 102.1])
    monkeypatch.setattr(display, "perf_counter", lambda: next(clock))
    shown = display.SolveDisplay(Screen(out), Problem([1]), Options())
    for share in (0, 0.1, 0.2, 0.3, 0.4):
        shown.progress("ranging", share)
    assert out.getvalue() == "Ranging    20% after 1 s\nRanging    40% after 2 s\n"
