"""Certificates: what verification accepts, and each way of finding one."""

import numpy as np
import pytest
from random_lps import random_lp, random_lp_in_units
from referee import answer_fault

import affsolve
from affsolve import Problem, judge
from affsolve.engine.certificates.divergence import Divergence
from affsolve.engine.certificates.polish import polished
from affsolve.linalg.arrays import never_stop
from affsolve.system import memory

INF = np.inf
CONFLICT = Problem([1, 1], [[1, 1], [1, 1], [1, -1]], [3, -INF, -9], [INF, 2, 9], None)
RUNAWAY = Problem([-1, 0, 1], [[1, -1, 1], [0, 0, 1]], [1, 0], [1, 5])


def proves_infeasible(problem, y):
    return judge.infeasibility_proof(problem, np.array(y, float)).holds


def proves_ray(problem, ray):
    return judge.ray_proof(problem, np.array(ray, float)).holds


def test_multipliers_are_checked():
    assert proves_infeasible(CONFLICT, [1, -1, 0])
    assert proves_infeasible(CONFLICT, [1e-30, -1e-30, 0])
    for wrong in ([0, 0, 0], [-1, 1, 0], [1, -1 + 1e-9, 0], [1, -1, 1e-3], [1, np.nan, 0]):
        assert not proves_infeasible(CONFLICT, wrong)


def test_rays_are_checked():
    assert proves_ray(RUNAWAY, [1, 1, 0])
    for wrong in ([0, 0, 0], [-1, -1, 0], [1, 1 + 1e-9, 0], [1, 2, 1], [1, np.nan, 0]):
        assert not proves_ray(RUNAWAY, wrong)


def test_a_tiny_coefficient_is_not_a_zero():
    assert not proves_infeasible(Problem([0], [[1e-15]], 1), [1])
    assert not proves_ray(Problem([-1], [[1e-15]], None, 1), [1])


def test_rounding_in_the_data_is_no_conflict():
    problem = Problem([0, 0], [[1, 0], [0, 1], [1, 1]], *[[0.1, 0.2, 0.3]] * 2)
    assert not proves_infeasible(problem, [1, 1, -1])


def test_noise_on_rows_that_only_touch_is_no_conflict():
    touching = Problem([0, 0], [[1, -1], [1, -1], [1, 0]], [0, -INF, 1e6], [INF, 0, INF])
    assert not proves_infeasible(touching, [1, -1, 1e-12])


def test_a_term_that_rounding_hides_is_no_conflict():
    rows = [[1, 0, 1], [1, -1, 0], [1, -1, 0]]
    feasible = Problem([0, 0, 0], rows, [5, 0, -INF], [INF, INF, 0], 0, [INF, INF, 1])
    assert not proves_infeasible(feasible, [1e-20, 1, -1])
    problem = random_lp_in_units(4213)[2]
    assert affsolve.solve(problem, method="potential-reduction", presolve=False).status == "optimal"


def test_a_term_that_rounding_hides_is_no_ray():
    bounded = Problem([-1, 0, 0], [[1, 1, -1], [0, 1, -1]], [-INF, 0], [5, INF])
    assert not judge.ray_proof(bounded, np.array([1e-20, 1, 1])).holds


def test_rough_certificates_are_polished():
    y = polished(CONFLICT, np.array([2.0, -2.001, 1e-4]), never_stop, is_ray=False)
    assert y == pytest.approx([1, -1, 0], abs=1e-14)
    ray = polished(RUNAWAY, np.array([5.0, 5.01, 1e-5]), never_stop, is_ray=True)
    assert ray == pytest.approx([1, 1, 0], abs=1e-14)


@pytest.mark.parametrize(
    ("problem", "status", "phase"),
    [(CONFLICT, "infeasible", "conflict"), (RUNAWAY, "unbounded", "ray")],
)
def test_auxiliary_programs_stand_in_for_the_iterates(monkeypatch, problem, status, phase):
    monkeypatch.setattr(Divergence, "hints", lambda self, point: (None, None))
    result = affsolve.solve(problem, presolve=False)
    assert answer_fault(problem, result, status, None) is None
    assert phase in {record.phase for record in result.history}


def test_no_proof_means_stalled(monkeypatch):
    monkeypatch.setattr(judge.proofs, "DATA_TOLERANCE", 1e9)
    monkeypatch.setattr("affsolve.engine.ladder.RATIONAL_BUDGET", 0)
    for problem in (CONFLICT, RUNAWAY):
        result = affsolve.solve(problem)
        assert (result.status, result.certificate) == ("stalled", None)


def test_one_of_many_conflicts_is_singled_out():
    triangle = [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]
    problem = Problem(np.zeros(18), np.kron(np.eye(6), triangle), 1, None, -50, 50)
    result = affsolve.solve(problem, presolve=False)
    assert answer_fault(problem, result, "infeasible", None) is None
    assert np.count_nonzero(result.certificate) == 3


def test_a_conflict_just_above_the_tolerance_is_not_called_unbounded():
    problem, status, _ = random_lp(15172)
    assert affsolve.solve(problem, presolve=False).status == status == "infeasible"


def test_a_factor_too_large_for_memory_is_refused(monkeypatch):
    assert memory.available_bytes() > memory.ALWAYS_FITS
    with pytest.raises(MemoryError, match=r"needs at least 1048576\.00 GiB"):
        memory.require_memory(2**50)
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "available_bytes", lambda: 1)
    with pytest.raises(MemoryError, match="the factor needs"):
        affsolve.solve(CONFLICT, presolve=False)
