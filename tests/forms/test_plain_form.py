"""The plain standard form is the same problem, and its answer maps back."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp
from support.lp import INF, OPTIMA

from affsolve import Problem
from affsolve.forms.plain_form import plain_form


def random_model(seed):
    """Feasible, and bounded by the signs of its duals, with every kind of row and column."""
    random = np.random.default_rng(seed)
    A = random.integers(-3, 4, (6, 7)).astype(float)

    def bounds_and_duals(point):
        lower = point - random.choice([0, 1.5, 4, INF], point.size)
        upper = point + random.choice([0, 1.5, 4, INF], point.size)
        push = random.random((2, point.size))
        return lower, upper, push[0] * np.isfinite(lower) - push[1] * np.isfinite(upper)

    x = random.integers(-3, 4, 7).astype(float)
    *row_bounds, y = bounds_and_duals(A @ x)
    *col_bounds, z = bounds_and_duals(x)
    sense = random.choice([-1, 1])
    c = sense * (A.T @ y + z)
    return Problem(c, A, *row_bounds, *col_bounds, constant=2.5, maximize=sense < 0)


def optimum(model):
    sense = -1 if model.maximize else 1
    # Older releases of SciPy cannot take read-only arrays.
    rows = LinearConstraint(model.A.copy(), model.row_lower, model.row_upper)
    bounds = model.col_lower.copy(), model.col_upper.copy()
    answer = milp(sense * model.c, constraints=rows, bounds=bounds)
    return sense * answer.fun + model.constant


def solved(problem):
    assert not problem.maximize
    assert np.array_equal(problem.row_lower, problem.row_upper)
    assert (set(problem.col_lower), set(problem.col_upper)) == ({0}, {INF})
    return linprog(problem.c, A_eq=problem.A, b_eq=problem.row_lower)


def support(duals, lower, upper):
    """The least of `duals @ v` for v within the bounds."""
    active = np.abs(duals) > 1e-9
    return duals[active] @ np.where(duals > 0, lower, upper)[active]


@pytest.mark.parametrize("seed", range(60))
def test_same_optimum_and_the_way_back(seed):
    model = random_model(seed)
    form = plain_form(model)
    answer, expected = solved(form.problem), pytest.approx(optimum(model), abs=1e-8)
    assert form.sense * (answer.fun + form.problem.constant) == expected

    x = form.model_x(answer.x)
    assert model.c @ x + model.constant == expected
    assert np.all((model.col_lower - 1e-9 <= x) & (x <= model.col_upper + 1e-9))
    assert np.all((model.row_lower - 1e-9 <= model.A @ x) & (model.A @ x <= model.row_upper + 1e-9))

    y = form.model_duals(answer.eqlin.marginals)
    dual = support(form.sense * y, model.row_lower, model.row_upper)
    dual += support(form.sense * (model.c - model.A.T @ y), model.col_lower, model.col_upper)
    assert form.sense * dual + model.constant == expected


@pytest.mark.parametrize("name", ["free_row", "no_rows", "all_columns_fixed", "huge_bounds"])
def test_known_optima(name):
    model, objective = OPTIMA[name]
    problem = plain_form(model).problem
    assert solved(problem).fun + problem.constant == pytest.approx(objective)


@pytest.mark.parametrize("bounds", [(2, 1), (INF, INF), (-INF, -INF), (INF, -INF), (0, -INF)])
def test_bounds_without_a_value_stay_infeasible(bounds):
    for model in (Problem([1], [[1]], *bounds, None), Problem([1], None, None, None, *bounds)):
        assert solved(plain_form(model).problem).status == 2


def test_own_columns_come_first_then_slacks_in_row_order():
    model = Problem([1, 2], [[1, 2], [3, 4], [5, 6]], [-INF, 8, 9], [7, 8, INF], maximize=True)
    problem = plain_form(model).problem
    assert problem.A.toarray().tolist() == [[1, 2, 1, 0], [3, 4, 0, 0], [5, 6, 0, -1]]
    assert (problem.c.tolist(), problem.row_lower.tolist()) == ([-1, -2, 0, 0], [7, 8, 9])
    assert problem.col_names == ("x1", "x2", "r1_slack", "r3_slack")


def test_names_say_what_changed_and_never_collide():
    columns = ["a", "b", "c", "c_plus", "r1_slack"]
    bounds = [1, -INF, -INF, 0, 0], [INF, 2, INF, 3, INF]
    problem = plain_form(Problem([1] * 5, [[1] * 5], 1, 2, *bounds, col_names=columns)).problem
    assert problem.row_names == ("r1", "c_plus_bound", "r1_range")
    assert problem.col_names == (
        *("a_above_lower", "b_below_upper", "c_plus_2", "c_plus", "r1_slack"),
        *("r1_slack_2", "c_plus_bound_slack", "r1_range_slack", "c_minus"),
    )


def test_shift_that_would_count_as_infinite_is_refused():
    with pytest.raises(OverflowError, match="infinite"):
        plain_form(Problem([1], [[1e10]], 0, 0, 1e10))
