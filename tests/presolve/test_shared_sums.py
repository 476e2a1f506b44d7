"""Rows that have most of their entries in common."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from support.presolve import proves_infeasible, run_highs

import affsolve
from affsolve.presolve import presolve

GROUPS, SIZE = 110, 10


def groups_of_like_rows(seed):
    """Each row is its group's sum with one entry dropped, one changed and one added."""
    rng, n = np.random.default_rng(seed), 3 * GROUPS * SIZE // 2
    A = np.zeros((GROUPS, SIZE, n))
    for group in A:
        shared = rng.choice(n, 16, replace=False)
        group[:, shared] = rng.integers(1, 5, shared.size)
        group[range(SIZE), shared[:SIZE]] = 0
        group[range(SIZE), shared[1 : SIZE + 1]] += 0.3
        group[range(SIZE), rng.choice(n, SIZE)] = -1
    A = sparse.csc_array(A.reshape(-1, n))
    activities = A @ rng.random(n)
    return affsolve.Problem(rng.normal(size=n), A, activities - 1, activities + 1, col_upper=1)


@pytest.mark.parametrize("method", ["primal", "dual-simplex"])
@pytest.mark.parametrize("seed", range(2))
def test_the_optimum_survives(seed, method):
    problem = groups_of_like_rows(seed)
    done = presolve(problem, lambda: None)
    assert done.problem.A.shape == (done.rows.size + GROUPS, done.columns.size + GROUPS)
    assert done.problem.A.nnz < problem.A.nnz / 2
    result = affsolve.solve(problem, method=method, handover=False)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(run_highs(problem).getObjectiveValue(), rel=1e-9)
    assert [record.phase for record in result.history].count("start") <= 1


def test_a_conflict_survives():
    problem = groups_of_like_rows(0)
    shift = 4.0 * (np.arange(GROUPS * SIZE) % 2)
    problem = replace(
        problem, row_lower=problem.row_lower + shift, row_upper=problem.row_upper + shift
    )
    assert presolve(problem, lambda: None).problem.A.shape[0] > GROUPS * SIZE
    result = affsolve.solve(problem)
    assert result.status == "infeasible"
    assert proves_infeasible(problem, result.certificate)
