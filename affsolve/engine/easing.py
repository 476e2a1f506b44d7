"""Takes away a conflict, or a ray, that is only rounding in the data.

The rows or costs in it move by twice what its margin needs, as a share of their terms. Each
function returns None if that share is over the tolerance. `near` is an answer within `tol`.
"""

from typing import Any

import numpy as np

from affsolve import judge
from affsolve.forms.variables import all_bounds
from affsolve.judge.answer import Answer
from affsolve.judge.sizes import EPSILON, Sizes, capped, evaluated
from affsolve.problem import Problem, Vector, variant


def without_conflict(problem: Problem, multipliers: Vector, near: Answer | None) -> Problem | None:
    """The multipliers are those of the columns, and then of the rows."""
    (lower, upper), n = all_bounds(problem), problem.c.size
    bounds, y = np.select([multipliers > 0, multipliers < 0], [lower, upper]), multipliers[n:]
    x = np.where(multipliers[:n] == 0, near.x if near else 0, bounds[:n])
    moves = _moves(multipliers @ bounds, y, _terms(problem, x, y).amounts[n:] + np.abs(bounds[n:]))
    if moves is None or judge.infeasibility_proof(problem, y).holds:
        return None
    lower, upper = problem.row_lower - moves * (y > 0), problem.row_upper + moves * (y < 0)
    return variant(problem, row_lower=lower, row_upper=upper)


def without_ray(problem: Problem, ray: Vector, near: Answer | None) -> Problem | None:
    sizes = _terms(problem, ray, near.y).prices[: ray.size] if near else np.abs(problem.c)
    moves = _moves(-problem.c @ ray, ray, sizes)
    if moves is None or judge.ray_proof(problem, ray).holds:
        return None
    return variant(problem, c=problem.c + moves * np.sign(ray))


def _terms(problem: Problem, x: Vector, y: Vector) -> Sizes:
    return capped(problem, evaluated(problem, x, y)[2])


def _moves(margin: Any, certificate: Vector, sizes: Vector) -> Vector | None:
    sizes = np.where(certificate != 0, sizes, 0)
    share = float(margin / (np.abs(certificate) @ sizes))
    return 2 * max(share, EPSILON) * sizes if share <= judge.DATA_TOLERANCE else None
