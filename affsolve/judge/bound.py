"""A lower bound on a minimum that holds despite rounding (Neumaier and Shcherbina, 2004).

For any duals y, `c'x = y'r + z'x` with `z = c - A'y`, and each term has a least value within the
bounds. z is known only to an interval, which covers the last bit of the data too.
"""

import math

import numpy as np

from affsolve.forms.implied_bounds import implied_bounds
from affsolve.judge.answer import Answer
from affsolve.judge.sizes import EPSILON, evaluated
from affsolve.problem import Problem


def safe_bound(problem: Problem, answer: Answer) -> float:
    """It is -inf if a reduced cost may take a bound that neither the model nor its rows give."""
    objective, n = answer.audit.objective, problem.c.size
    if (exact := answer.exact_objective) is not None:
        return objective if objective <= exact else math.nextafter(objective, -math.inf)
    with np.errstate(all="ignore"):
        # Only plans that are no worse matter, and they keep within tighter bounds.
        cutoff = objective + abs(objective - problem.constant)
        lower, upper = implied_bounds(problem, cutoff)
        y = answer.y * np.isfinite(np.where(answer.y > 0, lower[n:], upper[n:]))
        _, prices, terms = evaluated(problem, answer.x, y)
        radius = np.append(2 * EPSILON * terms.prices[:n], np.zeros(y.size))
        ends = np.array([prices - radius, prices + radius])
        parts = np.where(ends == 0, 0, ends * np.where(ends > 0, lower, upper)).min(axis=0)
        parts = np.append(parts, problem.constant)
        size = float(np.abs(parts).sum())
    return min(math.fsum(parts) - 3 * EPSILON * size, cutoff) if size < math.inf else -math.inf
