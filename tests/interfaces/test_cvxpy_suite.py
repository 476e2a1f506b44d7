"""CVXPY's standard tests of an LP solver, run on ours."""

import pytest

import affsolve

suite = pytest.importorskip("cvxpy.tests.solver_test_helpers")

# The others need integer variables or cones, and test_lp_7 needs SDPA's long arithmetic.
CASES = [
    pytest.param(test, id=name)
    for group in ("StandardTestLPs", "StandardTestInfeasibleProblems")
    for name in dir(getattr(suite, group, None))
    if name.startswith("test_lp_") and name != "test_lp_7"
    for test in [getattr(getattr(suite, group), name)]
]


@pytest.mark.parametrize("check", CASES)
def test_standard(check):
    check(solver=affsolve.interfaces.cvxpy.Solver())
