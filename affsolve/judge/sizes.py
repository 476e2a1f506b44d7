"""What the judge measures an answer's errors against. All of it converts with the model's units."""

from typing import NamedTuple

import numpy as np

from affsolve.forms.scaling import typical_size
from affsolve.forms.variables import variables_of
from affsolve.judge.influence import sizes_that_matter
from affsolve.linalg.compensated import reduced_costs, row_sums
from affsolve.linalg.sparse import Matrix, matrix_of
from affsolve.problem import Problem, Vector

EPSILON, TINY = float(np.finfo(np.float64).eps), float(np.finfo(np.float64).tiny)
# A residual under this share of its own terms is at the level of rounding.
ROUNDING = 1e-15
# A certificate whose margin is under this share of its terms may rest on rounding in the data.
DATA_TOLERANCE = 1e-12
# Terms count up to this multiple of the model's largest number. Else an answer could hide any
# error in huge values, or huge duals, that cancel. Only at a vertex are such terms not its choice.
FAR, FAR_INSIDE = 1e5, 100
# No floor is under this share of the largest demand, or of the typical cost. So what a script's
# rounding leaves in a right-hand side or a cost, 1e-14 of them or less, passes at the default tol.
LEAST_SHARE = 1e-8


class Sizes(NamedTuple):
    """The vectors hold the columns and then the rows."""

    amounts: Vector  # for values and activities
    prices: Vector  # for reduced costs and duals
    objective: float


def evaluated(problem: Problem, x: Vector, y: Vector) -> tuple[Vector, Vector, Sizes]:
    """All values, all prices, and the size that each would have if nothing in it cancelled."""
    A = matrix_of(problem.A)
    (activities, amounts), (z, prices) = row_sums(A, x), reduced_costs(A, problem.c, y)
    objective = max(abs(float((problem.c * x).sum())), TINY)
    terms = Sizes(np.append(np.abs(x), amounts), np.append(prices, np.abs(y)), objective)
    return np.append(x, activities), np.append(z, y), terms


def capped(problem: Problem, sizes: Sizes, times: float = FAR) -> Sizes:
    lower, upper, costs, _, scale = variables_of(problem)
    bounds = np.abs(np.array([lower, upper]) / scale)
    amount = bounds.max(initial=0, where=bounds < np.inf) or np.inf
    price = np.abs(costs * scale).max(initial=0) or np.inf
    return sizes._replace(
        amounts=np.minimum(sizes.amounts, times * amount * scale),
        prices=np.minimum(sizes.prices, times * price / scale),
    )


def with_floors(problem: Problem, A: Matrix, x: Vector, y: Vector) -> Sizes:
    """The terms, raised where they are too small to bear on any bound, cost or the objective.

    An interior point leaves such terms wherever the optimum has a zero.
    """
    terms, n, by_row = evaluated(problem, x, y)[2], A.columns, A.transposed()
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
    return capped(problem, Sizes(amounts, prices, objective))


def _nonzero(sizes: Vector) -> Vector:
    return np.where(sizes > 0, sizes, np.inf)
