"""Judges an answer against the model as read. Nothing else may call an answer right."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from affsolve.linalg._sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.result import Residuals

EPSILON = float(np.finfo(np.float64).eps)

# When progress ends short of `tol`, an answer within this many times `tol` is still optimal.
ACCEPTANCE_FACTOR = 100

# Certificates do not depend on `tol`. A sum that should have a certain sign may miss it by this
# share of its own terms: the proof is then exact for coefficients that differ in the 11th digit.
CERTIFICATE_SLIP = 1e-11
# The margin must be more than this share of its terms, so that it is not the data's rounding,
CERTIFICATE_MARGIN = 1e-11
# and it must outweigh the slips even at this many times the largest number that the proof uses.
CERTIFICATE_REACH = 1e4


@dataclass(frozen=True)
class Audit:
    """What follows from x and the duals, in the model's own sense.

    The errors are relative, each on the scale of its own row or column.
    """

    objective: float
    dual_objective: float
    activities: Vector
    reduced_costs: Vector
    row_errors: Vector
    bound_errors: Vector
    dual_errors: Vector
    reduced_cost_errors: Vector

    @cached_property
    def residuals(self) -> Residuals:
        return Residuals(
            primal=_largest(self.row_errors, self.bound_errors),
            dual=_largest(self.dual_errors, self.reduced_cost_errors),
            gap=abs(self.objective - self.dual_objective) / (1 + abs(self.objective)),
        )


def audit(problem: Problem, x: Vector, y: Vector) -> Audit:
    A = matrix_of(problem.A)
    sense = -1.0 if problem.maximize else 1.0
    activities = A.times(x)
    z = problem.c - A.transposed_times(y)
    row_bounds, loose_y = _pressed(sense * y, problem.row_lower, problem.row_upper)
    column_bounds, loose_z = _pressed(sense * z, problem.col_lower, problem.col_upper)
    return Audit(
        objective=float((problem.c * x).sum()) + problem.constant,
        dual_objective=float((y * row_bounds).sum() + (z * column_bounds).sum()) + problem.constant,
        activities=activities,
        reduced_costs=z,
        row_errors=_excess(activities, problem.row_lower, problem.row_upper)
        / (1 + A.times(x, True)),
        bound_errors=_excess(x, problem.col_lower, problem.col_upper) / (1 + np.abs(x)),
        dual_errors=loose_y / (1 + np.abs(y)),
        reduced_cost_errors=loose_z / (1 + np.abs(problem.c) + A.transposed_times(y, True)),
    )


def is_optimal(found: Residuals, tol: float) -> bool:
    return all(value <= ACCEPTANCE_FACTOR * tol for value in found.values())


def is_feasible(found: Residuals, tol: float) -> bool:
    return found.primal <= ACCEPTANCE_FACTOR * tol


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
    row_parts: Vector
    column_parts: Vector
    row_slips: Vector
    column_slips: Vector
    combined: Vector
    """`A'y` for multipliers y, and `A d` for a ray d."""


def infeasibility_proof(problem: Problem, y: Vector) -> Proof:
    """Does the least `y @ r` within the row bounds exceed the greatest `(A'y) @ x`?"""
    A = matrix_of(problem.A)
    combined, terms = A.transposed_times(y), A.transposed_times(y, True)
    row_bounds, loose_y = _pressed(y, problem.row_lower, problem.row_upper)
    column_bounds, loose = _pressed(-combined, problem.col_lower, problem.col_upper)
    row_parts, column_parts = y * row_bounds, -combined * column_bounds
    largest = _largest(np.abs(row_bounds[y != 0]), np.ones(1))
    noise = CERTIFICATE_MARGIN * np.abs(row_parts).sum() + CERTIFICATE_REACH * largest * loose.sum()
    noise += (
        CERTIFICATE_MARGIN * np.abs(column_parts) + EPSILON * terms * abs(column_bounds)
    ).sum()
    slips = np.sign(loose_y), _share(loose, terms)
    return _proof((row_parts, column_parts), slips, combined, float(noise))


def ray_proof(problem: Problem, ray: Vector) -> Proof:
    """Does the objective improve along the ray, with no row or bound ever in the way?"""
    A = matrix_of(problem.A)
    combined, terms = A.times(ray), A.times(ray, True)
    blocked = _blocked(combined, problem.row_lower, problem.row_upper)
    gains = problem.c * (ray if problem.maximize else -ray)
    largest = _largest(np.abs(problem.c[ray != 0]))
    noise = CERTIFICATE_MARGIN * np.abs(gains).sum() + CERTIFICATE_REACH * largest * blocked.sum()
    slips = _share(blocked, terms), np.sign(_blocked(ray, problem.col_lower, problem.col_upper))
    return _proof((np.zeros(A.rows), gains), slips, combined, float(noise))


def _proof(
    parts: tuple[Vector, Vector], slips: tuple[Vector, Vector], combined: Vector, noise: float
) -> Proof:
    margin = float(parts[0].sum() + parts[1].sum())
    holds = noise < margin < np.inf and _largest(*slips) <= CERTIFICATE_SLIP
    return Proof(holds, margin, *parts, *slips, combined)


def _share(part: Vector, whole: Vector) -> Vector:
    return part / np.where(whole == 0, 1, whole)


def _blocked(direction: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.abs(direction) * np.isfinite(np.where(direction > 0, upper, lower))


def _excess(values: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.maximum(np.maximum(lower - values, values - upper), 0)


def _pressed(multipliers: Vector, lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """The finite bound that each multiplier presses on, or 0; and what presses on no bound."""
    pressed = np.where(multipliers > 0, lower, upper)
    loose = np.isinf(pressed)
    pressed[loose] = 0
    return pressed, np.abs(multipliers) * loose


def _largest(*errors: Vector) -> float:
    # np.max passes NaN on, where Python's max may drop it.
    return float(np.max([part.max(initial=0) for part in errors]))
