"""What the judge measures an answer's errors against. All of it converts with the model's units."""

from typing import NamedTuple

import numpy as np

from affsolve.forms.scaling import typical_size
from affsolve.forms.variables import all_bounds, variables_of
from affsolve.judge.influence import sizes_that_matter
from affsolve.linalg.sparse import Matrix
from affsolve.problem import Problem, Vector

# No size is under this share of the largest demand, or of the typical cost. So what a script's
# rounding leaves in a right-hand side or a cost, 1e-14 of them or less, passes at the default tol.
LEAST_SHARE = 1e-8
# Terms this many times beyond the data count only by this share. Else an answer could hide any
# error in huge values, or huge duals, that cancel.
INFLATED, INFLATED_SHARE = 100, 1e-5
RUNAWAY = 1e10
TINY = float(np.finfo(np.float64).tiny)


class Sizes(NamedTuple):
    """The vectors hold the columns and then the rows."""

    amounts: Vector  # for values and activities
    prices: Vector  # for reduced costs and duals
    objective: float


def own_terms(problem: Problem, A: Matrix, x: Vector, y: Vector) -> Sizes:
    """The size that each sum would have if nothing in it cancelled."""
    return Sizes(
        np.concatenate([np.abs(x), A.times(x, True)]),
        np.concatenate([np.abs(problem.c) + A.transposed_times(y, True), np.abs(y)]),
        max(abs(float((problem.c * x).sum())), TINY),
    )


def with_floors(problem: Problem, A: Matrix, x: Vector, y: Vector) -> Sizes:
    """The terms, raised where they are too small to bear on any bound, cost or the objective.

    An interior point leaves such terms wherever the optimum has a zero.
    """
    terms, n, by_row = own_terms(problem, A, x, y), A.columns, A.transposed()
    lower, upper, costs, _, scale = variables_of(problem)
    costs = np.abs(costs)
    limits = np.minimum(_nonzero(np.abs(lower)), _nonzero(np.abs(upper)))
    demand = np.abs(np.clip(0, lower, upper) / scale).max(initial=0)
    price = typical_size(costs * scale)
    spent = float((costs[:n] * np.abs(x)).sum())
    paid = spent / max(float(np.abs(x / scale[:n]).sum()), TINY)
    least_amounts = LEAST_SHARE * demand * scale
    least_prices = LEAST_SHARE * min(price, paid) / scale

    def amounts_for(anchors: Vector) -> Vector:
        return sizes_that_matter(A, by_row, x, np.maximum(anchors, least_amounts))

    def prices_for(anchors: Vector) -> Vector:
        rows_first = np.roll(np.maximum(anchors, least_prices), A.rows)
        return np.roll(sizes_that_matter(by_row, A, y, rows_first), n)

    # The objective's floor is the least that one cost, or one bound, is worth at those sizes.
    worth = np.minimum(
        np.maximum(_nonzero(costs), least_prices) * amounts_for(limits),
        np.maximum(limits, least_amounts) * prices_for(_nonzero(costs)),
    ).min(initial=np.inf)
    if worth == np.inf:
        worth = max(spent, 1.0)
    objective = max(terms.objective, float(worth))
    amounts = amounts_for(np.minimum(limits, objective / costs))
    stated = np.where(np.isinf(limits), 0, limits)
    prices = prices_for(np.minimum(_nonzero(costs), objective / np.minimum(terms.amounts, stated)))
    # The user's own unit serves where the model gives no size, and caps what a row may miss by.
    amounts = np.clip(amounts, terms.amounts, 1 + terms.amounts)
    prices = np.maximum(terms.prices, np.where(np.isinf(prices), 1, prices))
    amount = max(demand, typical_size(stated / scale))
    return Sizes(
        _deflated(amounts, stated + amount * scale),
        _deflated(prices, costs + price / scale),
        objective,
    )


def has_run_away(problem: Problem, amounts: Vector, times: float = RUNAWAY) -> bool:
    """Whether the terms are so far beyond every bound that their rounding could hide a conflict."""
    bounds = np.maximum(
        *(np.where(np.isinf(each), 0, np.abs(each)) for each in all_bounds(problem))
    )
    if not (amounts > times * _nonzero(bounds)).any():
        return False
    scale = variables_of(problem).scale
    return bool((amounts / scale).max() > times * (bounds / scale).max())


def _deflated(sizes: Vector, data: Vector) -> Vector:
    return np.minimum(sizes, INFLATED * data + INFLATED_SHARE * sizes)


def _nonzero(sizes: Vector) -> Vector:
    return np.where(sizes > 0, sizes, np.inf)
