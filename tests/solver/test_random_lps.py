"""Every verdict and its proof, on generated models and on small ones of awkward shape."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from random_lps import random_lp
from referee import answer_fault, farkas_fault, point_fault, ray_fault
from support.lp import INFEASIBLE, UNBOUNDED

import affsolve
from affsolve.options import ROBUST_METHODS

INF = np.inf


every_method = pytest.mark.parametrize("method", ROBUST_METHODS)
with_and_without_presolve = pytest.mark.parametrize("presolve", [True, False])


def assert_answer(problem, status, objective=None, **options):
    fault = answer_fault(problem, affsolve.solve(problem, **options), status, objective)
    assert fault is None, fault


@every_method
@with_and_without_presolve
# A smaller seed is not a simpler model, so there is nothing to shrink.
@settings(max_examples=100, phases=[Phase.generate])
@given(seed=st.integers(0, 2**32))
def test_generated_models(method, presolve, seed):
    assert_answer(*random_lp(seed), method=method, presolve=presolve)


@every_method
@with_and_without_presolve
@pytest.mark.parametrize("maximize", [False, True], ids=["min", "max"])
@pytest.mark.parametrize(
    ("status", "problem"),
    [
        pytest.param(status, problem, id=f"{status}-{name}")
        for status, table in (("infeasible", INFEASIBLE), ("unbounded", UNBOUNDED))
        for name, problem in table.items()
    ],
)
def test_models_without_an_optimum(status, problem, maximize, method, presolve):
    if maximize:
        problem = replace(problem, c=-problem.c, maximize=True)
    assert_answer(problem, status, method=method, presolve=presolve)


def test_the_judge_takes_only_true_multipliers():
    problem = INFEASIBLE["opposed_rows"]
    assert farkas_fault(problem, np.array([1.0, -1])) is None
    assert farkas_fault(problem, None)
    for y in ([0, 0], [-1, 1], [1, -0.9], [1, -1.5], [np.nan, -1]):
        assert farkas_fault(problem, np.array(y))


def test_the_judge_takes_only_a_true_point_and_ray():
    problem = UNBOUNDED["one_equation"]
    assert point_fault(problem, np.array([1.0, 0])) is None
    assert ray_fault(problem, np.array([1.0, 1])) is None
    for wrong in ([0, 0], [-1, -1], [1, 0.999], [0, -1], [np.nan, 1]):
        assert point_fault(problem, np.array(wrong))
        assert ray_fault(problem, np.array(wrong))
