"""Small models with known optima, and the assertion that a result is one."""

import numpy as np
from referee import TOL, answer_fault

from affsolve import Problem

INF = np.inf


def assert_optimal(problem, result, objective, tol=TOL):
    fault = answer_fault(problem, result, "optimal", objective, tol)
    assert fault is None, fault


# Each optimum was worked out on paper.
OPTIMA = {
    "two_rows": (Problem([-6, -8], [[1, 2], [1, 1]], None, [12, 10]), -64),
    "maximum_with_constant": (Problem([1, 2], [[1, 1]], None, 8, constant=4, maximize=True), 20),
    "covering": (Problem([3, 2], [[5, 1], [1, 1], [1, 4]], [10, 6, 12]), 13),
    "ranged_rows": (Problem([-1, -3], [[1, 1], [1, -1]], [10, -1], [14, 2]), -29),
    "boxed": (Problem([-1, -2, 1], [[1, 1, 1]], 3, 3, [0, -1, -2], [4, 2, 5]), -9),
    "upper_bounds_only": (Problem([-1, -2], [[1, 1]], None, -5, None, [0, -1]), 6),
    "free_columns": (
        Problem(
            [0, 0, 1],
            [[1, 0, 1], [1, 1, 1], [1, 2, 1], [1, 0, -1], [1, 1, -1], [1, 2, -1]],
            [0, -3, -2, -INF, -INF, -INF],
            [INF, INF, INF, 0, -3, -2],
            None,
        ),
        1,
    ),
    "square_and_free": (Problem([1, 1], [[1, 2], [3, -1]], [3, 2], [3, 2], None), 2),
    "free_row": (Problem([1, 1], [[1, 2], [5, 7]], [2, -INF]), 1),
    "dependent_rows": (Problem([1, 2, 3], [[1, 1, 0], [0, 1, 1], [1, 2, 1]], *[[1, 1, 2]] * 2), 2),
    "no_interior": (Problem([-1, -2, -3], [[1, 1, 1], [1, 1, 0]], [-INF, 2], [2, INF]), -4),
    "unbounded_optimal_face": (Problem([1, -1, 1], [[1, -1, 0], [1, -1, 2]], [1, 3]), 2),
    "no_objective": (Problem([0, 0, 0], [[1, 2, 3], [3, 1, -1]], [6, 1], [6, 4]), 0),
    "constant_objective": (Problem([2, 4, 6], [[1, 2, 3], [3, 1, -1]], [6, 1], [6, 4]), 12),
    "zero_right_hand_side": (Problem([1, 2, -1], [[1, 1, -1], [1, -2, 0]], 0, 0), 0),
    "no_rows": (Problem([1, -2, 0], None, col_lower=[-1, 0, -INF], col_upper=[1, 3, INF]), -7),
    "no_columns": (Problem([], np.zeros((2, 0)), [0, -1], [0, 1], constant=3), 3),
    "nothing_at_all": (Problem([]), 0),
    "all_columns_fixed": (Problem([1, 2], [[1, 1]], 0, 9, [2, 3], [2, 3]), 8),
    "empty_row_and_column": (Problem([1, 1], [[0, 0], [2, 0]], [0, 4], [0, INF]), 2),
    "wide_coefficients": (
        Problem([-6e-9, -8e9], [[1e-9, 2e9], [1e-9, 1e9]], None, [12, 10]),
        -64,
    ),
    "wide_rows": (Problem([-6, -8], [[1e9, 2e9], [1e-9, 1e-9]], None, [12e9, 10e-9]), -64),
    "huge_bounds": (Problem([3, 2], [[5, 1], [1, 1], [1, 4]], [10, 6, 12], None, 0, 1e15), 13),
    "far_bounds_on_all_sides": (
        Problem([3, 2], [[5, 1], [1, 1], [1, 4]], [10, 6, 12], 1e9, -1e7, [1e7, INF]),
        13,
    ),
    "far_origin": (Problem([3, 2], [[5, 1], [1, 1], [1, 4]], [10, 6, 12], None, -1e6, 1e6), 13),
}

INFEASIBLE = {
    "opposed_rows": Problem([1, 1], [[1, 1], [1, 1]], [3, -INF], [INF, 2]),
    "barely": Problem([1, 2], [[1, 2], [2, 1], [1, 1]], [3, 3, -INF], [INF, INF, 1.999]),
    "row_beyond_the_box": Problem([1, -1], [[1, 2]], 7, None, 0, 2),
    "no_objective": Problem([0, 0], [[1, 2]], -1, -1),
    "no_columns_row_above_zero": Problem([], np.zeros((2, 0)), [-1, 1], [1, 2]),
    "no_columns_row_below_zero": Problem([], np.zeros((1, 0)), None, -1),
    "all_columns_fixed": Problem([1, 2], [[1, 1]], 0, 4, [2, 3], [2, 3]),
    "empty_row": Problem([1, 1], [[0, 0], [1, 1]], [3, 1], [3, INF]),
    "no_rows_crossing_bounds": Problem([1, -1], None, col_lower=[2, 0], col_upper=[1, INF]),
    "crossing_column_bounds": Problem([1, 1], [[1, 1]], 0, 9, [0, 3], [1, 2]),
    "crossing_row_bounds": Problem([1, 1], [[1, 1]], 5, 4),
    "column_from_plus_infinity": Problem([1, 1], [[1, 1]], 1, None, [0, INF]),
    "column_up_to_minus_infinity": Problem([1, 1], [[1, 1]], None, 1, None, [1, -INF]),
    "row_from_plus_infinity": Problem([1, 1], [[1, 1]], INF),
    "dual_infeasible_too": Problem([-1, -1], [[1, -1], [-1, 1]], [1, 1]),
    "beside_an_empty_improving_column": Problem(
        [1, 1, -1], [[1, 2, 0], [2, 1, 0], [1, 1, 0]], [3, 3, -INF], [INF, INF, 1]
    ),
    "dependent_equations": Problem([1, 2, 3], [[1, 1, 0], [0, 1, 1], [1, 2, 1]], *[[1, 1, 3]] * 2),
    "free_equations": Problem([1, 1], [[1, 2], [3, -1], [4, 1]], [3, 2, 6], [3, 2, 6], None),
    "free_inequalities": Problem([1, 0, 0], [[1, -1, 0], [0, 1, -1], [-1, 0, 1]], 1, None, None),
    "wide_rows": Problem([1, 1], [[1e9, 1e9], [1e-3, 1e-3]], [-INF, 2e-3], [1e9, INF]),
}

UNBOUNDED = {
    "no_rows": Problem([1, -1]),
    "no_rows_free_column": Problem([1], None, col_lower=None),
    "one_equation": Problem([-1, 0], [[1, -1]], 1, 1),
    "barely": Problem([1, -1.001], [[1, -1]], 1),
    "cone": Problem([-1, -1], [[1, -2], [-2, 1]], None, 0),
    "origin_is_infeasible": Problem([-1, -1], [[1, 1], [1, -1]], [100, 3], [INF, 5]),
    "empty_column": Problem([1, 1, -1], [[1, 2, 0], [2, 1, 0]], 3),
    "empty_and_free_rows": Problem([-1, 1], [[0, 0], [1, 1]], [0, -INF], [0, INF]),
    "upper_bounds_only": Problem([1, 1], [[1, -1]], -1, 1, None, [0, 5]),
    "all_but_one_fixed": Problem([1, 2, -1], [[1, 1, 1]], 9, None, [2, 3, 0], [2, 3, INF]),
    "no_interior": Problem([-1, 0, 1], [[1, -1, 1], [1, -1, 0]], [-INF, 2], [2, INF]),
    "dependent_equations": Problem(
        [-1, 0, 0], [[1, -1, 0], [0, 1, -1], [1, 0, -1]], *[[1, 1, 2]] * 2
    ),
    "free_equations": Problem([1, 1, 1], [[1, 2, 3], [3, -1, 1]], [3, 2], [3, 2], None),
    "free_inequalities": Problem([1, 3], [[1, 1], [1, 2]], [1, 1], None, None),
    "wide_columns": Problem([-1e-3, 0], [[1e-3, -1e9]], 1, 1),
}
