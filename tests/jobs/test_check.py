"""`check` tells right from wrong, and says where."""

from dataclasses import replace

import numpy as np
import pytest
from support.check import assert_check_tells_right_from_wrong
from support.cli import DATA
from support.lp import OPTIMA

from affsolve import Problem, read, solve
from affsolve.formats.solutions.claim import Claim
from affsolve.jobs.check import check

BAKERY, WORKSHOP, WINDFALL = (
    read(DATA / f"{name}.mps") for name in ("bakery", "workshop", "windfall")
)
# Worked out on paper.
OPTIMUM = {
    "status": "optimal",
    "objective": 552.0,
    "x": [10, 3, 6],
    "duals": [2, 0, 8],
    "activities": [90, 41, 40],
    "reduced_costs": [0, 0, 17],
}
CONFLICT = {"status": "infeasible", "certificate": [4, 1, -2, 0]}
RAY = {"status": "unbounded", "x": [10, 8, 0], "certificate": [5, 0, 4]}


def checked(problem, stated, tol=1e-8):
    fields = {k: np.array(v, float) if isinstance(v, list) else v for k, v in stated.items()}
    return check(problem, Claim(**fields), tol)


@pytest.mark.parametrize("name", OPTIMA)
def test_optima(name):
    problem = OPTIMA[name][0]
    assert_check_tells_right_from_wrong(problem, solve(problem))


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize(
    ("problem", "spoiled"),
    [
        (BAKERY, ["x", "x", "duals"]),
        (replace(BAKERY, maximize=False), ["x", "x", "duals"]),
        (WORKSHOP, ["certificate"]),
        (replace(WORKSHOP, maximize=True), ["certificate"]),
        (WINDFALL, ["x", "certificate"]),
        (replace(WINDFALL, c=-WINDFALL.c, maximize=False), ["x", "certificate"]),
        (Problem([-1]), ["x", "certificate"]),
        (Problem([], np.zeros((1, 0)), 1), ["certificate"]),
        (Problem([1], col_lower=2, col_upper=1), []),
    ],
)
def test_every_verdict(problem, spoiled, presolve):
    result = solve(problem, presolve=presolve)
    assert assert_check_tells_right_from_wrong(problem, result) == spoiled


@pytest.mark.parametrize(
    ("problem", "stated", "test", "place"),
    [
        (BAKERY, OPTIMUM | {"x": [10, 3, 6.1]}, "primal", "cakes"),
        (BAKERY, OPTIMUM | {"x": [10.1, 2.95, 6]}, "primal", "flour"),
        (BAKERY, OPTIMUM | {"x": [1e308, 1e308, 6]}, "primal", "flour"),
        (BAKERY, OPTIMUM | {"duals": [2, -1, 18]}, "dual", "oven"),
        (BAKERY, OPTIMUM | {"duals": [2, 0, 7]}, "dual", "rolls"),
        (BAKERY, OPTIMUM | {"x": [10, 3, 5]}, "gap", "hours"),
        (BAKERY, OPTIMUM | {"objective": 552.01}, "objective", None),
        (BAKERY, OPTIMUM | {"activities": [90, 42, 40]}, "activities", "oven"),
        (BAKERY, OPTIMUM | {"reduced_costs": [0, 1, 17]}, "reduced_costs", "rolls"),
        (BAKERY, {"x": [10, 3, 6], "objective": 553.0}, "objective", None),
        (BAKERY, CONFLICT | {"certificate": [-1, 0, 0]}, "certificate", None),
        (WORKSHOP, CONFLICT | {"certificate": [4, 1, -2, 1e-9]}, "certificate", "varnish"),
        (WORKSHOP, CONFLICT | {"certificate": [4, 1, -1, 0]}, "certificate", "turned"),
        (WORKSHOP, CONFLICT | {"certificate": [0, 0, 0, 0]}, "certificate", None),
        (WINDFALL, RAY | {"certificate": [5, 4, 0]}, "certificate", "market"),
        (WINDFALL, RAY | {"x": [10, 9, 0]}, "primal", "flour"),
        (replace(WINDFALL, maximize=False), RAY, "certificate", None),
    ],
)
def test_first_failure_names_the_worst_place(problem, stated, test, place):
    report = checked(problem, stated)
    first = next(finding for finding in report.findings if not finding.passed)
    assert (report.ok, first.name) == (False, test)
    assert (first.row or first.column) == place
    assert first.message in report.message


@pytest.mark.parametrize(
    ("problem", "stated", "needed"),
    [
        (BAKERY, OPTIMUM, "x"),
        (WORKSHOP, CONFLICT, "certificate"),
        (WINDFALL, RAY, "certificate"),
        (WINDFALL, RAY, "x"),
    ],
)
def test_status_without_its_proof_is_rejected(problem, stated, needed):
    assert checked(problem, stated).proved == stated["status"]
    assert not checked(problem, stated | {needed: None}).ok


@pytest.mark.parametrize("status", [None, "optimal"])
@pytest.mark.parametrize(("x", "proved"), [([4, 13, 0], "feasible"), ([3, 14, 0], None)])
def test_values_alone_prove_no_optimum(status, x, proved):
    report = checked(BAKERY, {"status": status, "x": x})
    assert report.proved == proved
    assert "Optimality was not checked" in report.message
    assert ("not feasible" in report.message) == (proved is None)


@pytest.mark.parametrize("status", ["iteration_limit", "time_limit", "stalled", "interrupted"])
def test_no_verdict_is_never_accepted(status):
    report = checked(BAKERY, OPTIMUM | {"status": status})
    assert not report.ok
    assert report.message.endswith("no verdict. The values are feasible.")


def test_tolerance_applies_to_points_and_not_to_certificates():
    near = OPTIMUM | {"x": [10.001, 3, 6]}
    assert [checked(BAKERY, near, tol).ok for tol in (1e-8, 1e-5)] == [False, True]
    assert not checked(WORKSHOP, CONFLICT | {"certificate": [4.0001, 1, -2, 0]}, 1e-2).ok
