"""Works through a certificate: Farkas multipliers for `infeasible`, or a ray for `unbounded`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.scaling import Scales, matrix_scales
from affsolve.judge.optimality import EPSILON, largest, share_of
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector

# Certificates do not depend on `tol`. A sum that should have a certain sign may miss it by this
# share of its own terms: the proof is then exact for coefficients that differ in the 11th digit.
CERTIFICATE_SLIP = 1e-11

# The margin must be more than this share of its terms, so that it is not the data's rounding,
CERTIFICATE_MARGIN = 1e-11

# and it must outweigh the slips at this many times the largest bound, or cost, in the proof.
CERTIFICATE_REACH = 1e4


def crossing_bounds(problem: Problem) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows, and the columns, whose own bounds admit no value."""
    rows, columns = (
        np.flatnonzero((lower > upper) | (lower == np.inf) | (upper == -np.inf))
        for lower, upper in (
            (problem.row_lower, problem.row_upper),
            (problem.col_lower, problem.col_upper),
        )
    )
    return rows, columns


@dataclass(frozen=True)
class Proof:
    """A certificate, worked through.

    The parts sum to the margin, which must be positive. A slip is how far an entry, or a sum of
    entries, goes a way that the bounds forbid, as a share of its own terms.
    """

    holds: bool
    margin: float
    size: float
    """The margin if no parts cancelled."""
    row_parts: Vector
    column_parts: Vector
    row_slips: Vector
    column_slips: Vector
    combined: Vector
    """`A'y` for multipliers y, and `A d` for a ray d."""


def infeasibility_proof(problem: Problem, y: Vector, scales: Scales | None = None) -> Proof:
    """Does the least `y @ r` within the row bounds exceed the greatest `(A'y) @ x`?"""
    A = matrix_of(problem.A)
    combined, terms = A.transposed_times(y), A.transposed_times(y, True)
    row_bounds, loose_y = _pressed(y, problem.row_lower, problem.row_upper)
    column_bounds, loose = _pressed(-combined, problem.col_lower, problem.col_upper)
    # What is left of terms that cancel takes no bound: times a huge one, it would swamp the margin.
    cancelled = np.abs(combined) <= CERTIFICATE_SLIP * terms
    column_bounds[cancelled], loose[cancelled] = 0, np.abs(combined[cancelled])

    def doubt() -> float:
        rounding = EPSILON * float((terms * np.abs(column_bounds)).sum())
        hidden = _hidden_terms(problem, y, terms, 1) * cancelled
        if not (loose.any() or hidden.any()):
            return rounding
        row_scale, column_scale = scales or matrix_scales(A)
        reach = CERTIFICATE_REACH * np.abs(row_bounds * row_scale)[y != 0].max() * column_scale
        limits = np.abs(np.where(combined < 0, problem.col_lower, problem.col_upper))
        farthest = np.maximum(np.abs(problem.col_lower), np.abs(problem.col_upper))
        slipped = loose @ np.minimum(reach, limits) + hidden @ np.minimum(reach, farthest)
        return rounding + float(slipped)

    slips = np.sign(loose_y), share_of(loose, terms)
    return _proof((y * row_bounds, -combined * column_bounds), slips, combined, doubt)


def ray_proof(problem: Problem, ray: Vector, scales: Scales | None = None) -> Proof:
    """Does the objective improve along the ray, with no row or bound ever in the way?"""
    A = matrix_of(problem.A)
    combined, terms = A.times(ray), A.times(ray, True)
    blocked = _blocked(combined, problem.row_lower, problem.row_upper)
    gains = problem.c * (ray if problem.maximize else -ray)
    slips = share_of(blocked, terms), np.sign(_blocked(ray, problem.col_lower, problem.col_upper))

    def doubt() -> float:
        is_limited = np.isfinite(problem.row_lower) | np.isfinite(problem.row_upper)
        is_close = is_limited & (np.abs(combined) <= CERTIFICATE_SLIP * terms)
        slipped = blocked + _hidden_terms(problem, ray, terms, 0) * is_close
        if not slipped.any():
            return 0.0
        row_scale, column_scale = scales or matrix_scales(A)
        price = np.abs(problem.c * column_scale)[ray != 0].max()
        return float(CERTIFICATE_REACH * price * (slipped @ row_scale))

    return _proof((np.zeros(A.rows), gains), slips, combined, doubt)


def _proof(
    parts: tuple[Vector, Vector],
    slips: tuple[Vector, Vector],
    combined: Vector,
    doubt: Callable[[], float],
) -> Proof:
    """`doubt` is how much of the margin the slips could account for."""
    margin = float(parts[0].sum() + parts[1].sum())
    size, slip = float(np.abs(parts[0]).sum() + np.abs(parts[1]).sum()), largest(*slips)
    clear = margin - CERTIFICATE_MARGIN * size
    holds = slip <= CERTIFICATE_SLIP and 0 < clear < np.inf and doubt() < clear
    return Proof(holds, margin, size, *parts, *slips, combined)


def _hidden_terms(problem: Problem, factors: Vector, terms: Vector, axis: int) -> Vector:
    """The terms that are too small to leave a trace in their sum: of `A d` by row, or of `A'y`."""
    A = problem.A
    places = A.indices, np.repeat(np.arange(A.shape[1]), np.diff(A.indptr))
    sizes = np.abs(A.data * factors[places[1 - axis]])
    lost = np.where(sizes <= EPSILON * terms[places[axis]], sizes, 0)
    return np.bincount(places[axis], lost, terms.size).astype(float)


def _blocked(direction: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.abs(direction) * np.isfinite(np.where(direction > 0, upper, lower))


def _pressed(multipliers: Vector, lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """The finite bound that each multiplier presses on, or 0; and what presses on no bound."""
    pressed = np.where(multipliers > 0, lower, upper)
    loose = np.isinf(pressed)
    pressed[loose] = 0
    return pressed, np.abs(multipliers) * loose
