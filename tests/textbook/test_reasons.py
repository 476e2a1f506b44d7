"""Each reason for falling short is the true one: what it advises cures the run."""

import pytest
from support.cli import DATA
from support.lp import assert_optimal

import affsolve
from affsolve import Problem
from affsolve.textbook.reasons import Reason

SWEEP = {"method": "textbook", "stop": "step", "tol": 1e-3}
TWO_PHASE = {"start": "two-phase"}


def example(name):
    return affsolve.read(next(DATA.rglob(f"{name}.mps")))


@pytest.mark.parametrize(
    ("name", "options", "words", "cure"),
    [
        ("boah_twum_1", {"step_size": 0}, "never moved", {"step_size": 0.9}),
        ("boah_twum_1", {"step_size": 0, **TWO_PHASE}, "never moved", {"step_size": 0.9}),
        (
            "gemara",
            {"step_size": 0, "stop": "gradient", "max_iter": 40},
            "never moved",
            {"step_size": 0.9, "tol": 1e-6},
        ),
        ("boah_twum_1", {"step_size": 0.2}, "stopped early", {"tol": 1e-5}),
        ("boah_twum_1", {"step_size": 0.3, "x0": [1, 1]}, "stopped early", {"tol": 1e-5}),
        ("gemara", {"step_size": 0.2, "step": "short"}, "stopped early", {"tol": 1e-5}),
        ("transport", {"step_size": 0.9}, "stopped early", {"tol": 1e-5}),
        ("chiarandini", {"stop": "gap", **TWO_PHASE}, "stopped early", {"stop": "step"}),
        ("gemara", {"max_iter": 3}, "still moving", {"max_iter": 30}),
        ("boah_twum_5", {"step_size": 1, "x0": [10] * 3}, "jammed at a bound", {"step_size": 0.9}),
        (
            "boah_twum_2",
            {"step_size": 1, "step": "short", **TWO_PHASE},
            "jammed at a bound",
            {"step_size": 0.5},
        ),
        ("chiarandini", {"scaling": False, "x0": [2, 2]}, "blocked by a bound", {"scaling": True}),
        ("boah_twum_7", {}, "M too small", {"big_m_factor": 1e7}),
        ("gemara", {"big_m_factor": 1, "step": "short"}, "M too small", {"big_m_factor": 100}),
    ],
)
def test_the_reason_and_its_cure(name, options, words, cure):
    problem = example(name)
    result = affsolve.solve(problem, **SWEEP | options)
    assert result.status == ("iteration_limit" if "max_iter" in options else "stalled")
    assert Reason.given_in(result.message).words == words
    cured = affsolve.solve(problem, **SWEEP | options | cure)
    assert_optimal(problem, cured, affsolve.solve(problem).objective, 1e-4)
    assert Reason.given_in(cured.message) is None


def test_a_trace_of_the_artificial_column_is_harmless_if_the_rows_hold():
    problem = example("boah_twum_1")
    result = affsolve.solve(problem, **SWEEP, step_size=0.4)
    assert (result.objective - result.penalized_objective) / 800 > 2e-6
    assert_optimal(problem, result, 64, 1e-4)


def test_an_artificial_column_that_props_up_a_row_is_not_harmless():
    # The second row's price is 1e5, far over M. Missing it by 1e-5 saves all that x2 costs.
    problem = Problem([1, 1], [[1, 0], [1, 1e-5]], [None, 1 + 1e-5], [1, None])
    result = affsolve.solve(problem, method="textbook", stop="step")
    assert (result.status, Reason.given_in(result.message)) == ("stalled", Reason.SMALL_M)
