"""The tests that PuLP shares between its solvers, run on ours. They differ in PuLP 3 and 4."""

import pytest

import affsolve

pulp = pytest.importorskip("pulp")
IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
suite = pytest.importorskip(f"pulp.tests.{'solver_common' if IS_PULP_4 else 'test_pulp'}")
Solver = affsolve.interfaces.pulp.Solver

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(autouse=True)
def only_linear_programs(monkeypatch, tmp_path):
    """We refuse integer variables, as test_pulp.py checks."""
    solve = Solver.actualSolve

    def solve_or_skip(solver, model, **options):
        if solver.mip and model.isMIP():
            pytest.skip("needs integer variables")
        return solve(solver, model, **options)

    monkeypatch.setattr(Solver, "actualSolve", solve_or_skip)
    monkeypatch.chdir(tmp_path)


class TestShared(suite.BaseSolverTest.PuLPTest):
    solveInst = Solver

    if IS_PULP_4:
        # A solver has to ask for the last three.
        pulp_test_overrides = {
            "test_repeated_name": suite.ALLOW_REPEATED_VAR_NAMES,
            "test_dual_variables_reduced_costs": suite.PulpTestConfig(skip=False),
            "test_sequential_solve": suite.PulpTestConfig(skip=False),
            "test_logPath": suite.PulpTestConfig(skip=False, check_log_path=True),
        }
