"""Random small models, rich in what presolve looks for, against HiGHS."""

import numpy as np
import pytest
from support.presolve import (
    assert_clean,
    farkas_multipliers,
    improving_ray,
    optimum,
    proves_infeasible,
    proves_unbounded,
    without_costs,
)

from affsolve.judge.optimality import audit
from affsolve.presolve import presolve
from affsolve.problem import Problem

INF = np.inf


def random_bounds(rng, centre, equal):
    below, above = rng.choice([0, 0, 1, 2.5, INF, INF], (2, centre.size))
    point = rng.random(centre.size) < equal
    return centre - np.where(point, 0, below), centre + np.where(point, 0, above)


def random_problem(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 12), rng.integers(2, 16)
    values = [[1, -1], [1, 1, 1, -1, 2], [1, -1, 2, -3, 0.5, 0.1, -0.3, 7]][rng.integers(3)]
    A = rng.choice(values, (rows, columns)).astype(float)
    A *= rng.random(A.shape) < rng.uniform(1.5, 5) / columns
    for _ in range(rng.integers(3)):
        A[rng.integers(rows)] += A[rng.integers(rows)] * rng.choice(values)
    for side in (A, A.T):
        for _ in range(rng.integers(3)):
            side[rng.integers(len(side))] = side[rng.integers(len(side))] * rng.choice(values)
    A[abs(A) < 1e-9] = 0

    x = rng.choice([0, 0, 0, 1, 2, -1, 0.7], columns)
    col_lower, col_upper = random_bounds(rng, x, equal=0)
    col_upper[rng.random(columns) < rng.choice([0, 0.7])] = INF
    activity = (A @ x).round(9)
    if rng.random() < 0.3:
        activity[rng.integers(rows)] += rng.choice([-3, 3])
    row_lower, row_upper = random_bounds(rng, activity, equal=rng.choice([0, 0.3, 0.7]))

    def multipliers(lower, upper):
        drawn = rng.choice([0, 0, 1, -1, 2, -0.4], lower.size)
        return drawn * np.isfinite(np.where(drawn > 0, lower, upper))

    c = (A.T @ multipliers(row_lower, row_upper) + multipliers(col_lower, col_upper)).round(9)
    if rng.random() < 0.3:
        c[rng.integers(columns)] += rng.choice([-3, 3])
    return Problem(c, A, row_lower, row_upper, col_lower, col_upper, constant=1.5)


def rescaled(problem, row_scale, col_scale):
    """The model in the columns `x / col_scale`, with its rows multiplied by `row_scale`."""
    return Problem(
        problem.c * col_scale,
        problem.A.toarray() * row_scale[:, None] * col_scale,
        problem.row_lower * row_scale,
        problem.row_upper * row_scale,
        problem.col_lower / col_scale,
        problem.col_upper / col_scale,
        constant=problem.constant,
    )


def check_round_trip(seed, decades):
    """Presolve sees the model rescaled; HiGHS and the judge see it in its own units."""
    problem = random_problem(seed)
    rng = np.random.default_rng(seed)
    row_scale, col_scale = (10 ** rng.uniform(-decades, decades, n) for n in problem.A.shape)
    done = presolve(rescaled(problem, row_scale, col_scale), lambda: None)
    if done.farkas is not None:
        assert proves_infeasible(problem, done.farkas * row_scale)
        return "conflict"
    assert_clean(done.problem)
    if done.ray is not None:
        assert proves_unbounded(problem, done.ray * col_scale)
        problem = without_costs(problem)

    kept_rows, kept_cols = row_scale[done.rows], col_scale[done.columns]
    reduced = done.problem
    if reduced.A.nnz:
        reduced = rescaled(reduced, 1 / kept_rows, 1 / kept_cols)
        if (y := farkas_multipliers(reduced)) is not None:
            assert proves_infeasible(problem, done.restore_farkas(y / kept_rows) * row_scale)
            return "infeasible"
        if (ray := improving_ray(reduced)) is not None:
            assert proves_unbounded(problem, done.restore_ray(ray / kept_cols) * col_scale)
            return "unbounded"
    for interior in (False, True):
        x, y = optimum(reduced, interior)
        before = max(audit(reduced, x, y).residuals.values()) if x.size else 0
        value = reduced.c @ x + reduced.constant
        x, y = done.restore(x / kept_cols, y / kept_rows)
        after = audit(problem, x * col_scale, y * row_scale).residuals
        if done.ray is not None:
            assert after["primal"] <= 1e-9 + 100 * before
            return "ray"
        assert max(after.values()) <= 1e-9 + 100 * before
        assert problem.c @ (x * col_scale) + problem.constant == pytest.approx(value, abs=1e-6)
    return "optimal" if reduced.A.nnz else "solved"


@pytest.mark.parametrize("decades", [0, 4.5])
def test_restored_answers_and_proofs_hold(decades):
    outcomes = {check_round_trip(seed, decades) for seed in range(600)}
    assert outcomes == {"conflict", "infeasible", "ray", "unbounded", "optimal", "solved"}


def test_any_iterate_is_restored_to_finite_values():
    rng = np.random.default_rng(0)
    for seed in range(200):
        problem = random_problem(seed)
        done = presolve(problem, lambda: None)
        rows, columns = done.problem.A.shape
        x, y = done.restore(*(rng.choice([-1e308, -1, 0, 1e308], n) for n in (columns, rows)))
        assert (y.size, x.size) == problem.A.shape
        assert np.isfinite(np.r_[x, y]).all()
