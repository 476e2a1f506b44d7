"""The lists that show a person where an infeasible or unbounded model goes wrong."""

import io

import numpy as np
from support.cli import ROOT, affsolve, made_up_result

from affsolve import Problem
from affsolve.cli.display.certificate import show_conflict, show_ray
from affsolve.cli.display.screen import Screen


def listed(show, problem, certificate, whole=False):
    """The words of each line under the table's head."""
    out = io.StringIO()
    result = made_up_result("infeasible", certificate=np.array(certificate, float))
    show(Screen(out), problem, result, whole=whole)
    assert max(map(len, out.getvalue().splitlines())) <= 80
    table = out.getvalue().rpartition("--\n")[2].partition("\n\n")[0]
    return [line.split() for line in table.splitlines()]


def test_long_conflict_keeps_room_for_the_balance():
    # Twenty demands of 1 to 20 draw on one supply of 5, through a balance with a bound of 0.
    A = np.vstack([np.eye(21), [*[-1] * 20, 1]])
    names = [*(f"demand{k}" for k in range(1, 21)), "supply", "balance"]
    lower, upper = [*range(1, 21), None, 0], [*[None] * 20, 5, 0]
    problem = Problem(np.zeros(21), A, lower, upper, row_names=names)
    *lines, balance, more = listed(show_conflict, problem, [*[1] * 20, -1, 1])
    assert lines == [[f"demand{k}", "row", ">=", str(k), "1", str(k)] for k in range(20, 9, -1)]
    assert balance == ["balance", "row", ">=", "0", "1", "0"]
    assert more[:3] == ["and", "10", "more:"]
    assert len(listed(show_conflict, problem, [*[1] * 20, -1, 1], whole=True)) == 22


def test_dust_is_counted_but_not_listed():
    problem = Problem([0, 0], [[1, 1], [0, 1]], None, [-1, 5], col_names=["a\x1b", "b" * 70])
    lines = listed(show_conflict, problem, [-1, -1e-12])
    assert lines[0] == ["r1", "row", "<=", "-1", "-1", "1"]
    assert [line[0] for line in lines[1:]] == ["b" * 70, "column", r"a\x1b", "and"]


def test_ray_shows_the_way_and_puts_the_objective_first():
    problem = Problem([0] * 14 + [2, 1], col_lower=None)
    first, *others, more = listed(show_ray, problem, [*range(1, 15), -0.5, 0])
    assert first == ["x15", "down", "-0.5", "-1"]
    assert others == [[f"x{k}", "up", str(k), "0"] for k in range(14, 3, -1)]
    assert more[:3] == ["and", "3", "more:"]
    assert len(listed(show_ray, problem, [*range(1, 15), -0.5, 0], whole=True)) == 15


def test_crossing_bounds_need_no_list():
    run = affsolve("solve", ROOT / "tests" / "samples" / "mps" / "bound_crossing.mps")
    assert run.code == 3
    assert "Conflict" not in run.out
