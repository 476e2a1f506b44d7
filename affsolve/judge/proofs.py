"""Works through a certificate: Farkas multipliers for `infeasible`, or a ray for `unbounded`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.variables import all_bounds, variables_of
from affsolve.judge.optimality import share_of
from affsolve.judge.sizes import DATA_TOLERANCE, ROUNDING
from affsolve.linalg.compensated import reduced_costs, row_sums
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector

# The margin must outweigh the slips at this many times the largest bound, or cost, in the proof.
REACH = 1e4


def crossing_bounds(problem: Problem) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows, and the columns, whose own bounds admit no value."""
    lower, upper = all_bounds(problem)
    crosses = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    return np.flatnonzero(crosses[problem.c.size :]), np.flatnonzero(crosses[: problem.c.size])


@dataclass(frozen=True)
class Proof:
    """A certificate, worked through.

    The parts sum to the margin, which must be positive. A slip is how far an entry, or a sum of
    entries, goes a way that the bounds forbid, as a share of its own terms.
    """

    row_parts: Vector
    column_parts: Vector
    row_slips: Vector
    column_slips: Vector
    combined: Vector
    """`A'y` for multipliers y, and `A d` for a ray d."""
    size: float
    """The margin if no terms cancelled."""
    slipped: float
    """How much of the margin the slips could account for."""

    @property
    def margin(self) -> float:
        return float(self.row_parts.sum() + self.column_parts.sum())

    @property
    def holds(self) -> bool:
        is_clear = DATA_TOLERANCE * self.size + self.slipped < self.margin < np.inf
        return is_clear and bool((np.append(self.row_slips, self.column_slips) <= ROUNDING).all())


def infeasibility_proof(problem: Problem, y: Vector) -> Proof:
    """Does the least `y @ r` within the row bounds exceed the greatest `(A'y) @ x`?"""
    A = matrix_of(problem.A)
    w, terms = reduced_costs(A, np.zeros(A.columns), y)
    rows = np.where(y > 0, problem.row_lower, problem.row_upper)
    columns = np.where(w > 0, problem.col_lower, problem.col_upper)
    # What is left of terms that cancel takes no bound: times a huge one, it would swamp the margin.
    is_loose = np.isinf(columns) | (np.abs(w) <= ROUNDING * terms)
    loose, row_slips, slipped = np.abs(w) * is_loose, 1.0 * (np.isinf(rows) & (y != 0)), 0.0
    rows[np.isinf(rows)] = 0
    if loose.any():
        *_, row_scale, scale = variables_of(problem)
        far = REACH * np.abs(rows * row_scale)[y != 0].max() * scale[: A.columns]
        slipped = float(loose @ np.minimum(far, np.abs(columns)))
    columns[is_loose] = 0
    size = float(np.abs(y) @ np.abs(rows) + terms @ np.abs(columns))
    return Proof(y * rows, w * columns, row_slips, share_of(loose, terms), -w, size, slipped)


def ray_proof(problem: Problem, ray: Vector) -> Proof:
    """Does the objective improve along the ray, with no row or bound ever in the way?"""
    A = matrix_of(problem.A)
    combined, terms = row_sums(A, ray)
    blocked, slipped = _blocked(combined, problem.row_lower, problem.row_upper), 0.0
    if blocked.any():
        *_, row_scale, scale = variables_of(problem)
        far = REACH * np.abs(problem.c * scale[: A.columns])[ray != 0].max() * row_scale
        slipped = float(blocked @ far)
    gains = problem.c * (ray if problem.maximize else -ray)
    slips = share_of(blocked, terms), np.sign(_blocked(ray, problem.col_lower, problem.col_upper))
    return Proof(np.zeros(A.rows), gains, *slips, combined, float(np.abs(gains).sum()), slipped)


def _blocked(direction: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.abs(direction) * np.isfinite(np.where(direction > 0, upper, lower))
