"""A model as `A x - activities = 0`: the variables are its columns, then its rows' activities."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from affsolve.forms.scaling import block_scales, matrix_scales
from affsolve.linalg.sparse import Matrix, matrix_of
from affsolve.problem import Problem, Vector, variant


class Variables(NamedTuple):
    """The scales equilibrate the matrix, and are not yet applied."""

    lower: Vector
    upper: Vector
    costs: Vector
    row_scale: Vector
    scale: Vector


# The method, the judge and crossover all ask, and the scales take many passes over the matrix.
_known: WeakKeyDictionary[Problem, Variables] = WeakKeyDictionary()


def variables_of(problem: Problem) -> Variables:
    """The vectors are shared, and read-only."""
    known = _known.get(problem)
    if known is None:
        known = _known[problem] = _variables(problem)
        for vector in known:
            vector.setflags(write=False)
    return known


def _variables(problem: Problem) -> Variables:
    A = matrix_of(problem.A)
    row_scale, column_scale = matrix_scales(A)
    lower, upper = all_bounds(problem)
    costs = np.concatenate([problem.c, np.zeros(A.rows)])
    scale = np.concatenate([column_scale, 1 / row_scale])
    scale *= block_scales(A, lower / scale, upper / scale, costs * scale)
    return Variables(lower, upper, costs, 1 / scale[A.columns :], scale)


def all_bounds(problem: Problem) -> tuple[Vector, Vector]:
    return (
        np.concatenate([problem.col_lower, problem.row_lower]),
        np.concatenate([problem.col_upper, problem.row_upper]),
    )


def with_bounds(problem: Problem, lower: Vector, upper: Vector) -> Problem:
    """The reverse of `all_bounds`. The vectors are kept, and become read-only."""
    n = problem.c.size
    lower.flags.writeable = upper.flags.writeable = False
    return variant(
        problem, col_lower=lower[:n], col_upper=upper[:n], row_lower=lower[n:], row_upper=upper[n:]
    )


def with_activities(A: Matrix) -> Matrix:
    each_row = np.arange(A.rows, dtype=np.int32)
    return Matrix(
        A.rows,
        np.concatenate([A.indptr, A.indptr[-1] + 1 + each_row]),
        np.concatenate([A.indices, each_row]),
        np.concatenate([A.data, np.full(A.rows, -1.0)]),
    )
