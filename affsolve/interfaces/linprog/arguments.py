"""From linprog's arrays to a Problem. Bad input raises the type of error that SciPy raises."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from affsolve.problem import Problem, Vector, real_array, with_float_entries

AnyMatrix: TypeAlias = "ArrayLike | sparse.sparray | sparse.spmatrix"

# SciPy's messages start like this too, and programs look for it.
_INVALID = "Invalid input for linprog:"


@dataclass(frozen=True)
class Program:
    """The first rows of `problem` are the inequalities.

    The vectors are as given, where `problem` takes 1e20 and more for infinity.
    """

    problem: Problem
    b_ub: Vector
    b_eq: Vector
    lower: Vector
    upper: Vector


def checked_program(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> Program:
    if c is None:
        raise TypeError(f"{_INVALID} c is None")
    costs = checked_vector("c", c)
    if not costs.size:
        raise ValueError(f"{_INVALID} c is empty")
    upper_rows = _matrix("A_ub", A_ub, costs.size)
    b_ub = checked_vector("b_ub", b_ub, upper_rows.shape[0], "row of A_ub")
    equal_rows = _matrix("A_eq", A_eq, costs.size)
    b_eq = checked_vector("b_eq", b_eq, equal_rows.shape[0], "row of A_eq")
    lower, upper = _bounds(bounds, costs.size)
    problem = Problem(
        costs,
        _stacked(upper_rows, equal_rows),
        np.concatenate([np.full(b_ub.size, -np.inf), b_eq]),
        np.concatenate([b_ub, b_eq]),
        lower,
        upper,
    )
    return Program(problem, b_ub, b_eq, lower, upper)


def checked_vector(name: str, values: Any, size: int | None = None, each: str = "") -> Vector:
    """Dimensions of length one are dropped, so a number, a row and a column all serve."""
    given = _numbers(name, () if values is None else values)
    vector = np.atleast_1d(given.squeeze())
    if vector.ndim != 1:
        raise ValueError(f"{_INVALID} {name} must be a vector, not of shape {given.shape}")
    if size not in (None, vector.size):
        raise ValueError(
            f"{_INVALID} {name} needs a value for each {each}: {size}, not {vector.size}"
        )
    _require_finite(name, vector)
    return vector


def _matrix(name: str, values: Any, columns: int) -> Any:
    if values is None:
        return np.zeros((0, columns))
    matrix: Any = values if sparse.issparse(values) else _numbers(name, values)
    if matrix.ndim != 2 or matrix.shape[1] != columns:
        raise ValueError(
            f"{_INVALID} {name} must have shape (rows, {columns}) to match c, not {matrix.shape}"
        )
    if sparse.issparse(values):
        if matrix.dtype.kind == "c":
            raise TypeError(f"{_INVALID} {name} must hold real numbers: a value is complex")
        matrix = sparse.csr_array(with_float_entries(matrix))
        _require_finite(name, matrix.data)
    else:
        _require_finite(name, matrix)
    return matrix


def _stacked(top: Any, bottom: Any) -> Any:
    if not (top.shape[0] and bottom.shape[0]):
        return top if top.shape[0] else bottom
    if sparse.issparse(top) or sparse.issparse(bottom):
        return sparse.vstack([sparse.csr_array(block, dtype=float) for block in (top, bottom)])
    return np.vstack([top, bottom])


def _bounds(bounds: Any, columns: int) -> tuple[Vector, Vector]:
    try:
        pairs = np.atleast_2d(np.array(() if bounds is None else bounds, dtype=float))
    except (TypeError, ValueError) as error:
        raise type(error)(f"{_INVALID} bounds must be (min, max) pairs: {error}") from None
    if pairs.shape == (1, 0):
        pairs = np.array([[0, np.inf]])
    if pairs.shape in ((1, 2), (2, 1)):
        pairs = np.tile(pairs.ravel(), (columns, 1))
    if pairs.shape != (columns, 2):
        raise ValueError(
            f"{_INVALID} bounds must be one (min, max) pair or have shape ({columns}, 2), "
            f"not {pairs.shape}"
        )
    # None has become NaN.
    lower, upper = np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T
    return lower, upper


def _numbers(name: str, values: Any) -> Vector:
    try:
        return real_array(name, values)
    except ValueError as error:
        raise TypeError(f"{_INVALID} {error}") from None


def _require_finite(name: str, values: Vector) -> None:
    if not np.isfinite(values).all():
        raise ValueError(f"{_INVALID} {name} must not hold inf, nan or None")
