"""HiGHS as the oracle for presolve, and what a reduced model must not have."""

import highspy
import numpy as np

from affsolve.bench.highs import highs_model
from affsolve.problem import Problem, variant

INF = np.inf

HIGHS_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def run_highs(problem, **options):
    highs = highspy.Highs()
    for name, value in (HIGHS_OPTIONS | options).items():
        highs.setOptionValue(name, value)
    highs.passModel(highs_model(problem))
    highs.run()
    return highs


def optimum(problem, interior):
    if not problem.A.nnz:
        return np.zeros(0), np.zeros(0)
    options = {"solver": "ipx", "run_crossover": "off", "ipm_optimality_tolerance": 1e-10}
    solution = run_highs(problem, **(options if interior else {})).getSolution()
    return np.array(solution.col_value), np.array(solution.row_dual)


def product(matrix, vector):
    """Zero where only rounding error is left."""
    total = matrix @ vector
    return np.where(abs(total) <= 1e-10 * (abs(matrix) @ abs(vector)), 0, total)


def least_value(weights, lower, upper):
    used = weights != 0
    return weights[used] @ np.where(weights > 0, lower, upper)[used]


def proves_infeasible(problem, y):
    rows = least_value(y, problem.row_lower, problem.row_upper)
    columns = least_value(-product(problem.A.T, y), problem.col_lower, problem.col_upper)
    return rows + columns > 1e-9 * abs(y).max()


def proves_unbounded(problem, ray):
    motion = np.r_[ray, product(problem.A, ray)]
    lower = np.r_[problem.col_lower, problem.row_lower]
    upper = np.r_[problem.col_upper, problem.row_upper]
    ahead = np.where(motion > 0, upper, lower)[motion != 0]
    return np.isinf(ahead).all() and problem.c @ ray < -1e-9 * abs(ray).max()


def without_costs(problem):
    return variant(problem, c=np.zeros_like(problem.c))


def improving_ray(problem):
    """The best ray within the unit box, or None."""

    def cone(bounds, limit):
        return np.where(np.isinf(bounds), limit, 0.0)

    lower, upper = cone(problem.row_lower, -INF), cone(problem.row_upper, INF)
    box = cone(problem.col_lower, -1), cone(problem.col_upper, 1)
    ray = np.array(
        run_highs(Problem(problem.c, problem.A, lower, upper, *box)).getSolution().col_value
    )
    return ray if problem.c @ ray < -1e-7 else None


def farkas_multipliers(problem):
    """The duals of the least total violation of the rows, or None if that is zero."""
    rows, columns = problem.A.shape
    elastic = Problem(
        np.r_[np.zeros(columns), np.ones(2 * rows)],
        np.c_[problem.A.toarray(), np.eye(rows), -np.eye(rows)],
        problem.row_lower,
        problem.row_upper,
        np.r_[problem.col_lower, np.zeros(2 * rows)],
        np.r_[problem.col_upper, np.full(2 * rows, INF)],
    )
    x, y = optimum(elastic, interior=False)
    return np.where(abs(y) < 1e-12, 0, y) if elastic.c @ x > 1e-7 else None


def assert_clean(reduced):
    assert reduced.A.indices.dtype == reduced.A.indptr.dtype == np.int32
    assert reduced.A.has_canonical_format
    assert reduced.A.data.all()
    assert np.diff(reduced.A.indptr).all()
    assert np.bincount(reduced.A.indices, minlength=reduced.A.shape[0]).all()
    assert (reduced.col_lower < reduced.col_upper).all()
    assert (reduced.row_lower <= reduced.row_upper).all()
    assert (np.isfinite(reduced.row_lower) | np.isfinite(reduced.row_upper)).all()
