"""The self-dual method: its step solves the embedding, and one run gives a verdict."""

import numpy as np
import pytest
from random_lps import random_lp
from referee import answer_fault

from affsolve import Problem, solve
from affsolve.forms.standard_form import standard_form
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods import weights
from affsolve.methods.self_dual import SelfDual
from affsolve.methods.start import least_squares_start


def test_a_step_cuts_every_residual_of_the_embedding_by_the_same_share(monkeypatch):
    monkeypatch.setattr(weights, "FIRST_DAMPING", 0.0)
    rows = [[1, 2, -1, 1], [3, -1, 1, 2], [1, 1, 1, 0]]
    problem = Problem([2, -1, 3, 1], rows, [4, 1, 5], [4, 9, 5], [0, -2, 1, 0], [3, 5, 8, np.inf])
    form = standard_form(problem)
    system = NewtonSystem(form.A)
    method = SelfDual(form, system)

    def residuals(point):
        """With the gap, and in the units from before the divisions by tau."""
        lower, upper, kappa = np.split(method._duals, [form.bounded, -1])
        dual = point.z - lower + np.pad(upper, (0, form.bounded - form.boxed))
        objectives = point.cost - form.b @ point.y - form.lower @ lower + form.u @ upper + kappa
        gap = method._tau * method._slacks @ method._duals
        return method._tau * np.r_[point.r, dual, objectives, gap]

    point = method.start(least_squares_start(form, system, 1.0))
    for _ in range(2):
        before = residuals(point)
        point = method.step(point)
        after = residuals(point)
        share = after[-1] / before[-1]
        assert share < 0.9
        assert after == pytest.approx(share * before, abs=1e-7)


def test_one_run_ends_in_an_optimum_or_a_certificate(without_auxiliary_programs):
    stalls = 0
    for seed in range(150):
        problem, status, objective = random_lp(seed, rescaled=False)
        result = solve(problem, method="self-dual", presolve=False, handover=False)
        stalls += result.status == "stalled"
        assert result.status == "stalled" or not answer_fault(problem, result, status, objective)
        assert [record.phase for record in result.history].count("start") == 1
    assert stalls <= 1  # seed 82 is barely unbounded and has free columns: a known limit
