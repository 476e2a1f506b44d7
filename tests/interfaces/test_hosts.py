"""What holds for every modelling tool."""

import subprocess
import sys

import pytest
from support.cli import made_up_result

import affsolve
from affsolve.interfaces.shared import solving

HOSTS = ["cvxpy", "pulp", "pyomo"]


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


def test_the_interfaces_load_nothing_until_they_are_used():
    heavy = {"numpy", *HOSTS}
    done = python(f"import affsolve, sys; affsolve.interfaces; print({heavy} & set(sys.modules))")
    assert done.stdout == "set()\n"
    assert not hasattr(affsolve.interfaces, "gams")


@pytest.mark.parametrize("host", HOSTS)
def test_a_missing_host_says_what_to_install(host):
    done = python(f"import affsolve, sys; sys.modules[{host!r}] = None; affsolve.interfaces.{host}")
    last = done.stderr.splitlines()[-1]
    assert last.startswith(f"ImportError: affsolve.interfaces.{host} needs")
    assert last.endswith(f'pip install -e ".[{host}]"')


@pytest.fixture
def stall(monkeypatch):
    result = made_up_result("stalled", x=[1.0], warnings=["Mind this."])
    monkeypatch.setattr(solving, "run", lambda *arguments, **keywords: result)
    with pytest.warns(UserWarning, match="affsolve: Mind this"):
        yield


def test_a_stall_in_cvxpy(stall):
    cp = pytest.importorskip("cvxpy")
    with pytest.raises(cp.SolverError, match="This is why"):
        cp.Problem(cp.Minimize(cp.Variable())).solve(solver=affsolve.interfaces.cvxpy.Solver())


def test_a_stall_in_pulp(stall):
    pulp = pytest.importorskip("pulp")
    answer = pulp.LpProblem().solve(affsolve.interfaces.pulp.Solver(msg=False))
    if hasattr(pulp, "LpSolveStatus"):
        assert answer.status == pulp.LpSolveStatus.NumericalError
    else:
        assert answer == pulp.LpStatusNotSolved


def test_a_stall_in_pyomo(stall):
    pyo = pytest.importorskip("pyomo.environ")
    results = affsolve.interfaces.pyomo.Solver().solve(pyo.ConcreteModel())
    assert results.solver.termination_condition == pyo.TerminationCondition.solverFailure
    assert len(results.solution) == 0
