"""The textbook method: its formulas, starts and options, and that it never claims too much."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from random_lps import random_lp
from referee import VERDICTS, answer_fault
from support.cli import DATA
from support.lp import INF, INFEASIBLE, OPTIMA, UNBOUNDED, assert_optimal

import affsolve
from affsolve import Options, Problem
from affsolve.solver import run

COVERING = OPTIMA["covering"][0]
# What `optimal` promises for this method.
PROMISE = 1e-4

every_start = pytest.mark.parametrize("start", ["big-m", "two-phase"])


def textbook(problem, **options):
    return affsolve.solve(problem, method="textbook", **options)


def path_of(problem, options):
    path = []
    result = run(problem, options, on_iterate=lambda record, x: path.append(x))
    assert len(path) == len(result.history)
    return result, path


def assert_not_wrong(problem, result, status, objective=None):
    if result.status in VERDICTS:
        fault = answer_fault(problem, result, status, objective, PROMISE)
        assert fault is None, fault
    assert result.status != "optimal" or result.finished_by == "textbook"


def dense_iterates(A, b, c, count, *, start, step, scaling, theta=0.7):
    """The formulas of docs/textbook.md, with none of affsolve's code."""
    n, feasible = c.size, start == "big-m"
    if start == "big-m":
        A, c = np.c_[A, b - A.sum(axis=1)], np.r_[c, 100 * abs(c).max()]
    x = np.ones(c.size)
    for _ in range(count):
        yield x[:n]
        D = x * x if scaling else np.ones(x.size)
        S = A * D @ A.T
        if feasible:
            dx = -D * (c - A.T @ np.linalg.solve(S, A @ (D * c)))
        else:
            dx = D * (A.T @ np.linalg.solve(S, b - A @ x))
        t = theta * np.min(-x[dx < 0] / dx[dx < 0], initial=INF)
        if not feasible:
            t, feasible = min(t, 1), t >= 1
        elif step == "short":
            t = theta / np.linalg.norm(dx / x)
        x = x + t * dx


@every_start
@pytest.mark.parametrize("step", ["long", "short"])
@pytest.mark.parametrize("scaling", [True, False])
@pytest.mark.parametrize("rows", [4, 300], ids=["small", "long artificial column"])
def test_iterates_follow_the_formulas(start, step, scaling, rows):
    rng = np.random.default_rng(rows)
    A = np.c_[np.eye(rows), np.eye(rows) + np.eye(rows, k=1)] * rng.uniform(1, 3, (rows, 2 * rows))
    b, c = A @ rng.uniform(0.05, 2, 2 * rows), rng.uniform(-1, 1, 2 * rows)
    variant = {"start": start, "step": step, "scaling": scaling}
    options = Options(method="textbook", step_size=0.7, max_iter=5, **variant)
    _, path = path_of(Problem(c, A, b, b), options)
    assert np.array(path) == pytest.approx(np.array([*dense_iterates(A, b, c, 6, **variant)]))


@every_start
@pytest.mark.parametrize("name", OPTIMA)
def test_known_optima_are_found_or_not_claimed(name, start):
    problem, objective = OPTIMA[name]
    result = textbook(problem, start=start)
    assert_not_wrong(problem, result, "optimal", objective)
    # The step rule, because at a point with equal entries the gap can be 0 by symmetry.
    patient = textbook(problem, start=start, stop="step")
    assert_not_wrong(problem, patient, "optimal", objective)
    assert patient.status == "optimal" or name.startswith(("wide", "huge", "far", "no_interior"))


@every_start
@pytest.mark.parametrize(
    ("status", "problem"),
    [
        pytest.param(status, problem, id=f"{status}-{name}")
        for status, table in (("infeasible", INFEASIBLE), ("unbounded", UNBOUNDED))
        for name, problem in table.items()
    ],
)
def test_models_without_an_optimum_get_a_proof(status, problem, start):
    result = textbook(problem, start=start, stop="step")
    assert result.status == status
    assert_not_wrong(problem, result, status)


@every_start
@pytest.mark.parametrize("variant", [{}, {"stop": "step", "tol": 1e-3}, {"step_size": 1}], ids=str)
@settings(max_examples=60, phases=[Phase.generate])
@given(seed=st.integers(0, 2**32))
def test_generated_models_get_no_wrong_verdict(start, variant, seed):
    problem, status, objective = random_lp(seed)
    assert_not_wrong(problem, textbook(problem, start=start, **variant), status, objective)


@pytest.mark.parametrize(
    ("seed", "options"),
    [
        (77, {}),
        (154, {"start": "two-phase"}),
        (487, {"start": "two-phase", "step_size": 1}),
        (530418, {"start": "two-phase"}),
    ],
)
def test_models_that_barely_have_no_optimum_are_not_let_through(seed, options):
    problem, status, _ = random_lp(seed)
    assert answer_fault(problem, textbook(problem, **options), status, None) is None


@every_start
@pytest.mark.parametrize("seed", range(20))
def test_absurd_magnitudes_end_with_a_status(start, seed):
    rng = np.random.default_rng(seed)
    c, *A = rng.choice([-1, 0, 1], (4, 3)) * 10 ** rng.uniform(-300, 300, (4, 3))
    result = textbook(Problem(c, A, -np.abs(A[0]).clip(0, 1e19), 1, -1), start=start)
    assert result.status in ("optimal", "unbounded", "stalled", "iteration_limit")


def test_a_free_direction_is_the_methods_own_proof():
    problem = UNBOUNDED["one_equation"]
    result = textbook(problem, x0=[2, 1])
    assert (result.status, result.iterations, result.finished_by) == ("unbounded", 0, "textbook")
    assert (list(result.x), list(result.certificate)) == ([2, 1], pytest.approx([1, 1]))


def test_too_small_an_m_is_not_infeasibility():
    result = textbook(affsolve.read(DATA / "transport.mps"), big_m_factor=0.01)
    assert (result.status, result.finished_by, result.certificate) == ("stalled", "textbook", None)
    assert "M = 0.09," in result.message
    assert result.message.endswith("M may be too small.")
    assert {each.phase for each in result.history if each.method != "textbook"} == {"conflict"}


def test_penalized_objective_is_in_the_models_sense_and_only_under_big_m():
    problem, objective = OPTIMA["maximum_with_constant"]
    at_the_start = textbook(problem, max_iter=0)
    assert (at_the_start.objective, at_the_start.penalized_objective) == (7, 7 - 200)
    assert textbook(problem).penalized_objective == pytest.approx(objective, rel=1e-5)
    for result in (textbook(problem, start="two-phase"), affsolve.solve(problem)):
        assert result.penalized_objective is None


def test_a_loose_stop_rule_does_not_loosen_the_check():
    result = textbook(COVERING, tol=1e-2, x0=[5, 5], step_size=0.5)
    assert result.status == "stalled"
    assert result.message.startswith("The gap rule was met, but ")
    assert "where the check allows 0.0001." in result.message


def test_limits():
    crawl = {"step_size": 1e-4, "x0": [5, 5]}
    for limit, iterations in ((None, 1000), (2, 2), (1100, 1100)):
        result = textbook(COVERING, max_iter=limit, **crawl)
        assert (result.status, result.iterations) == ("iteration_limit", iterations)
        assert result.objective == pytest.approx(result.history[-1].primal_objective)
    assert textbook(COVERING, time_limit=0).status == "time_limit"


def test_interrupt_reports_the_last_iterate():
    def press_ctrl_c(record):
        if record.iteration == 2:
            raise KeyboardInterrupt

    result = textbook(COVERING, callback=press_ctrl_c)
    assert (result.status, result.iterations, result.x.size) == ("interrupted", 2, 2)


def test_a_standard_form_that_overflows_is_a_stall():
    result = textbook(Problem([1], [[1e10]], None, 1, -1e15))
    assert (result.status, result.x) == ("stalled", None)


EVERY_KIND = Problem(
    [1, -1, 2, 1, -1],
    [[1, 1, 1, 1, 1], [1, -1, 0, 2, 0], [0, 1, 1, 0, -1], [1, 2, 3, 4, 5], [0, 0, 1, 0, 1]],
    [3, -4, -INF, -INF, -6],
    [3, 9, 5, INF, INF],
    [-1, -INF, -INF, 2, -9],
    [4, 7, INF, 2, -1],
    row_names=["equal", "ranged", "below", "free", "above"],
    col_names=["boxed", "capped", "free", "fixed", "negative"],
)


@pytest.mark.parametrize("scaling", [True, False])
def test_x0_is_in_the_models_own_columns(scaling):
    x0 = np.array([2.0, 3, -2, 2, -2])
    result, path = path_of(EVERY_KIND, Options(method="textbook", x0=x0, scaling=scaling))
    assert list(path[0]) == list(x0)
    assert result.history[1].primal_objective < result.history[0].primal_objective
    assert max(record.primal_infeasibility for record in result.history) < 1e-12
    if scaling:
        assert_optimal(EVERY_KIND, result, affsolve.solve(EVERY_KIND).objective, PROMISE)


def test_history_holds_the_iterates_in_the_models_own_columns():
    result, path = path_of(EVERY_KIND, Options(method="textbook"))
    assert [record.x for record in result.history] == [tuple(x) for x in path]
    assert pickle.loads(pickle.dumps(result)).history == result.history


@pytest.mark.parametrize(("columns", "x"), [(100, (1.0,) * 100), (101, None)])
def test_a_wide_models_iterates_are_not_kept(columns, x):
    assert textbook(Problem(np.ones(columns)), max_iter=0).history[0]["x"] == x


@pytest.mark.parametrize(
    ("x0", "words"),
    [
        ([2, 3], "x0 has 2 values, but the model has 5 columns"),
        ([4, 3, -2, 2, -2], "column 'boxed' is 4, and must be below 4"),
        ([2, 3, -2, 1, -2], "column 'fixed' is 1, and must be 2"),
        ([2, 3, -2, 2, -10], "column 'negative' is -10, and must be above -9"),
        ([2, 3, -1, 2, -2], "row 'equal' is 4, and must be 3"),
        ([2, 3, -1, 2, -3], "row 'below' is 5, and must be below 5"),
    ],
)
def test_a_bad_start_is_named(x0, words):
    with pytest.raises(ValueError, match=words):
        textbook(EVERY_KIND, x0=x0)


def test_tolerance_follows_the_method_unless_it_is_given():
    assert (Options().tol, Options(method="textbook").tol) == (1e-8, 1e-6)
    assert replace(Options(), method="textbook").tol == 1e-6
    assert replace(Options(method="textbook"), method="dual").tol == 1e-8
    assert replace(Options(tol=1e-8), method="textbook").tol == 1e-8


@pytest.mark.parametrize(
    "option",
    [
        {"step": "long"},
        {"step_size": 0},
        {"stop": "gap"},
        {"start": "big-m"},
        {"big_m_factor": 100},
        {"x0": [5, 5]},
        {"scaling": False},
    ],
    ids=str,
)
def test_textbook_options_are_refused_with_another_method(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} is only for method textbook"):
        affsolve.solve(COVERING, **option)


@pytest.mark.parametrize(
    "options",
    [
        {"step": "medium"},
        {"step_size": 1.01},
        {"step_size": float("nan")},
        {"stop": 3},
        {"start": "cold"},
        {"big_m_factor": 0},
        {"big_m_factor": INF},
        {"big_m_factor": 10, "start": "two-phase"},
        {"x0": 5},
        {"x0": [5, float("nan")]},
        {"x0": [[5, 5]]},
        {"x0": [5, 5], "start": "big-m"},
        {"scaling": "no"},
    ],
    ids=str,
)
def test_bad_options_are_named(options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} "):
        Options(method="textbook", **options)


@pytest.mark.parametrize("presolve", [True, False])
def test_other_methods_give_their_iterates_too(presolve):
    result, path = path_of(COVERING, Options(presolve=presolve))
    objectives = [record.primal_objective for record in result.history]
    assert [COVERING.c @ x for x in path] == pytest.approx(objectives)
