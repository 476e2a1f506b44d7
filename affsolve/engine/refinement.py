"""Iterative refinement of a nearly optimal answer, on the model as read."""

import numpy as np

from affsolve.forms.scaling import typical_size
from affsolve.forms.variables import variables_of
from affsolve.judge import ROUNDING, audit
from affsolve.judge.answer import Answer
from affsolve.judge.sizes import evaluated
from affsolve.linalg.projection import relative_change
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector

# A solve leaves up to this share of the typical size, or of a sum's terms, in place of a zero.
NOISE = 1e-12
ROUNDS = 2


def refined(problem: Problem, answer: Answer, *, is_vertex: bool = False) -> Answer:
    """Keeps the active set, and corrects the rest for residuals from compensated sums."""
    (lower, upper, _, _, scale), n, A = variables_of(problem), problem.c.size, matrix_of(problem.A)
    x, y = _without_noise(answer.x, scale[:n]), _without_noise(answer.y, 1 / scale[n:])
    values, prices, sizes = evaluated(problem, x, y)
    favoured, pressure = np.where(prices > 0, lower, upper), np.abs(prices) / sizes.prices
    is_priced = (pressure > NOISE) & (np.abs(values - favoured) <= pressure * sizes.amounts)
    x, y = np.clip(np.where(is_priced, favoured, values), lower, upper)[:n], y * is_priced[n:]
    for _ in range(ROUNDS):
        values, prices, sizes = evaluated(problem, x, y)
        lack = np.where(values - lower < upper - values, lower, upper) - values
        is_on = is_priced | (np.minimum(values - lower, upper - values) <= ROUNDING * sizes.amounts)
        between, is_free = x * (lack[:n] != 0), (~is_priced & (lower < upper))[:n]
        dx = relative_change(A.transposed(), is_on[n:], between, lack[n:], sizes.amounts[n:])
        dy = relative_change(A, is_free, y, prices[:n], sizes.prices[:n])
        x, y = np.clip(x + between * dx, problem.col_lower, problem.col_upper), y + y * dy
        answer = Answer(x, y, audit(problem, x, y, is_vertex=is_vertex), answer.method)
        if not ROUNDING < answer.audit.backward_error < NOISE:
            break
    return answer


def _without_noise(vector: Vector, units: Vector) -> Vector:
    sizes = np.abs(vector / units)
    return np.where(sizes < NOISE * typical_size(sizes), 0, vector)
