"""Where an answer leaves each column and row: on a bound or not, and at what price."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.variables import all_bounds
from affsolve.judge.sizes import with_floors
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.result import Result

# Shares of a line's own size. The first is rounding. An interior point leaves up to the second,
# of a slack or of its price, where the optimum has a zero.
ROUNDING, LEFT_OVER = 1e-12, 1e-6


class Standing(NamedTuple):
    """The vectors hold the columns and then the rows, without what rounding left of a zero."""

    values: Vector
    prices: Vector
    bounds: Vector  # the nearer one
    relations: NDArray[np.str_]  # of the value to that bound
    slacks: Vector
    binds: NDArray[np.bool_]


def standing_of(problem: Problem, result: Result) -> Standing:
    """`result` has values and duals."""
    x, y = result.x, result.duals
    assert x is not None
    assert y is not None
    lower, upper = all_bounds(problem)
    with np.errstate(all="ignore"):
        values = np.concatenate([x, problem.A @ x])
        prices = np.concatenate([problem.c - problem.A.T @ y, y])
        sizes = with_floors(problem, matrix_of(problem.A), x, y)
        is_upper = upper - values < values - lower
        bounds = np.where(is_upper, upper, lower)
        slacks = np.where(is_upper, upper - values, values - lower)
        room, pressure = np.nan_to_num([slacks / sizes.amounts, np.abs(prices) / sizes.prices])
        is_zero = ~(np.abs(values) > ROUNDING * sizes.amounts)
    binds = (room <= np.maximum(pressure, ROUNDING)) | (lower == upper)
    arrived = binds & (room <= LEFT_OVER)
    values = np.where(arrived, bounds, np.where(is_zero, 0, values))
    prices = np.where(pressure <= np.where(binds, ROUNDING, LEFT_OVER), 0, prices)
    slacks = np.where(arrived, 0, slacks)
    if result.exact:
        # However small, these are no rounding.
        values = np.append(x, cast(Vector, result.activities))
        prices = np.append(cast(Vector, result.reduced_costs), y)
        slacks = np.append(np.abs(x - bounds[: x.size]), cast(Vector, result.slacks))
        binds = slacks == 0
    return Standing(
        values,
        prices,
        bounds,
        np.where(lower == upper, "=", np.where(is_upper, "<=", ">=")),
        slacks,
        binds,
    )
