"""Takes away a conflict, or a ray, that is only rounding in the data. Else each gives None."""

import numpy as np

from affsolve import judge
from affsolve.forms.variables import all_bounds
from affsolve.judge.answer import LAST_BITS, Answer
from affsolve.judge.sizes import EPSILON, capped, evaluated
from affsolve.problem import Problem, Vector, variant


def without_conflict(problem: Problem, multipliers: Vector, near: Answer | None) -> Problem | None:
    """The multipliers are of the columns, then the rows. The terms of a `near` answer count too."""
    (lower, upper), n = all_bounds(problem), problem.c.size
    bounds, y = np.select([multipliers > 0, multipliers < 0], [lower, upper]), multipliers[n:]
    x = np.where(multipliers[:n] == 0, near.x if near else 0, bounds[:n])
    terms = capped(problem, evaluated(problem, x, y)[2]).amounts[n:] + np.abs(bounds[n:])
    moves = _moves(float(multipliers @ bounds), y, terms, judge.DATA_TOLERANCE)
    if moves is None or judge.infeasibility_proof(problem, y).holds:
        return None
    lower, upper = problem.row_lower - moves * (y > 0), problem.row_upper + moves * (y < 0)
    return variant(problem, row_lower=lower, row_upper=upper)


def without_ray(problem: Problem, ray: Vector) -> Problem | None:
    """Unlike a bound, a cost is no earlier answer, so only its last bits are in doubt."""
    moves = _moves(-float(problem.c @ ray), ray, np.abs(problem.c), LAST_BITS)
    return None if moves is None else variant(problem, c=problem.c + moves * np.sign(ray))


def _moves(margin: float, certificate: Vector, sizes: Vector, most: float) -> Vector | None:
    """Twice what the margin needs, as one share of each size."""
    sizes = np.where(certificate != 0, sizes, 0)
    share = float(margin / (np.abs(certificate) @ sizes))
    return 2 * max(share, EPSILON) * sizes if share <= most else None
