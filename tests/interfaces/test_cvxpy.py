"""CVXPY's conventions."""

import numpy as np
import pytest

import affsolve

cp = pytest.importorskip("cvxpy")
Solver = affsolve.interfaces.cvxpy.Solver


def plan(sign=1, oven=12):
    """Its optimum is 8, 2, 0, 3, and has one set of prices."""
    x = cp.Variable(4, nonneg=True)
    rows = [x[:3] @ [1, 2, 1] <= oven, -cp.sum(x[:3]) >= -10, x[3] == 3, x[0] <= 15]
    sense = cp.Maximize if sign > 0 else cp.Minimize
    return cp.Problem(sense(sign * (x @ [6, 8, 1, -1] + 10)), rows), x


def duals(problem):
    return [float(row.dual_value) for row in problem.constraints]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_answer_is_that_of_cvxpys_highs(sign):
    pytest.importorskip("highspy")
    (ours, x), (theirs, _) = plan(sign), plan(sign)
    assert ours.solve(solver=Solver()) == pytest.approx(sign * 71)
    assert ours.solution.opt_val == pytest.approx(sign * 71)
    assert x.value == pytest.approx([8, 2, 0, 3])
    theirs.solve(solver=cp.HIGHS)
    assert duals(ours) == pytest.approx(duals(theirs))
    stats = ours.solver_stats
    assert (stats.solver_name, stats.num_iters) == ("AFFSOLVE", stats.extra_stats.iterations)
    assert stats.extra_stats.basis is not None


def test_what_reduces_to_an_lp_is_solved():
    x = cp.Variable(3, bounds=[-1, 2])
    problem = cp.Problem(cp.Minimize(cp.norm1(x - [5, 0.5, -4])))
    assert problem.solve(solver=Solver()) == pytest.approx(6)


def test_no_optimum():
    problem, x = plan(oven=-1)
    assert (problem.solve(solver=Solver()), problem.status) == (-np.inf, cp.INFEASIBLE)
    assert x.value is None
    problem = cp.Problem(cp.Maximize(cp.sum(x)))
    assert (problem.solve(solver=Solver()), problem.status) == (np.inf, cp.UNBOUNDED)


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"max_iter": 0}])
def test_a_limit_is_not_optimal(limit):
    problem, _ = plan()
    problem.solve(solver=Solver())
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=Solver(), warm_start=False, presolve=False, **limit)
    assert problem.status == cp.USER_LIMIT
    assert np.isnan(duals(problem)).all()


def test_ctrl_c():
    def interrupt(record):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        plan()[0].solve(solver=Solver(), presolve=False, callback=interrupt)


@pytest.mark.parametrize(
    ("attributes", "cost"),
    [({"integer": True}, cp.sum), ({"boolean": True}, cp.sum), ({}, cp.sum_squares), ({}, cp.norm)],
)
def test_more_than_an_lp_is_refused(attributes, cost):
    x = cp.Variable(3, **attributes)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cost(x)), [x >= 0.5]).solve(solver=Solver())


def test_options():
    problem, _ = plan()
    for method in ("dual", "simplex"):
        problem.solve(solver=Solver(method=method, ranging=False), ranging=True, use_quad_obj=False)
        assert problem.solver_stats.extra_stats.method == method
        assert problem.solver_stats.extra_stats.ranging is not None
    with pytest.raises(ValueError, match="no option 'max_iters'"):
        problem.solve(solver=Solver(), max_iters=5)


@pytest.mark.parametrize("verbose", [True, False])
def test_the_log(verbose, capsys):
    plan()[0].solve(solver=Solver(), verbose=verbose)
    assert ("Status     optimal" in capsys.readouterr().out) == verbose


@pytest.mark.parametrize("warm_start", [True, False])
def test_a_warm_start_takes_the_last_basis(warm_start):
    oven = cp.Parameter(value=12)
    problem, x = plan(oven=oven)
    problem.solve(solver=Solver())
    oven.value = 13
    problem.solve(solver=Solver(), warm_start=warm_start)
    assert x.value == pytest.approx([7, 3, 0, 3])
    assert ("basis" in problem.solver_stats.extra_stats.reused) == warm_start


def test_the_textbook_method_solves_twice_though_it_takes_no_warm_start():
    problem, _ = plan()
    twice = [problem.solve(solver=Solver(method="textbook")) for _ in range(2)]
    assert twice == pytest.approx([71, 71])
