"""SciPy's own tests of linprog, run on ours."""

import pytest

import affsolve

suite = pytest.importorskip("scipy.optimize.tests.test_linprog")


@pytest.fixture(autouse=True)
def ours_in_its_place(monkeypatch):
    monkeypatch.setattr(suite, "linprog", affsolve.linprog)


class TestAsHighsIpm(suite.LinprogCommonTests):
    method = "highs-ipm"
    options = {}  # noqa: RUF012 - as SciPy's classes have it

    # SciPy drops integrality with a warning. We refuse it, as test_linprog.py checks.
    test_integrality_without_highs = None

    test_marginals = suite.LinprogHiGHSTests.test_marginals
    test_dual_feasibility = suite.LinprogHiGHSTests.test_dual_feasibility
    test_complementary_slackness = suite.LinprogHiGHSTests.test_complementary_slackness
    test_crossover = suite.LinprogHiGHSTests.test_crossover
