"""Judges an answer against the model as read. Nothing else may call an answer right."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.scaling import Scales, matrix_scales
from affsolve.forms.variables import all_bounds
from affsolve.judge.sizes import Sizes, has_run_away, own_terms, with_floors
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.result import Residuals

EPSILON = float(np.finfo(np.float64).eps)

# When progress ends short of `tol`, an answer within this many times `tol` is still optimal.
ACCEPTANCE_FACTOR = 100
# A residual this small is the rounding of a solve.
CLEAN = 1e-12
# A person can see rows miss by this much, unless it is under this share of their terms.
VISIBLE, DATA_ROUNDING = 1e-6, 1e-11

# Certificates do not depend on `tol`. A sum that should have a certain sign may miss it by this
# share of its own terms: the proof is then exact for coefficients that differ in the 11th digit.
CERTIFICATE_SLIP = 1e-11
# The margin must be more than this share of its terms, so that it is not the data's rounding,
CERTIFICATE_MARGIN = 1e-11
# and it must outweigh the slips at this many times the largest bound, or cost, in the proof.
CERTIFICATE_REACH = 1e4


@dataclass(frozen=True)
class Audit:
    """What follows from x and the duals, in the model's own sense.

    The last three vectors hold the columns and then the rows. Each error is relative to the size
    of its own row or column, and the gap's parts to that of the objective.
    """

    objective: float
    dual_objective: float
    activities: Vector
    reduced_costs: Vector
    residuals: Residuals
    falls_short: bool
    """Whether the bounds are, or could be, visibly missed. Then x proves no feasibility."""
    primal_errors: Vector
    dual_errors: Vector
    gap_parts: Vector


def audit(problem: Problem, x: Vector, y: Vector) -> Audit:
    A = matrix_of(problem.A)
    lower, upper = all_bounds(problem)
    activities, z = A.times(x), problem.c - A.transposed_times(y)
    values, multipliers = np.concatenate([x, activities]), np.concatenate([z, y])
    pressed = np.where((multipliers > 0) != problem.maximize, lower, upper)
    excess, pressure = _excess(values, lower, upper), np.abs(multipliers)
    distances = np.abs(values - pressed)
    objective = float((problem.c * x).sum())

    def measured(sizes: Sizes) -> Audit:
        # A multiplier that presses on a far bound is judged as if there were none, if that is less.
        loose = ~((distances - np.abs(values)) * sizes.prices <= sizes.objective)
        bounds = np.where(loose, 0, pressed)
        primal_errors = _share(excess, np.maximum(sizes.amounts, excess))
        dual_errors = _share(pressure * loose, sizes.prices)
        parts = pressure * np.abs(values - bounds) / sizes.objective
        gap = float(parts.sum() + max(rounding / sizes.objective - CLEAN, 0))
        return Audit(
            objective=objective + problem.constant,
            dual_objective=float((multipliers * bounds).sum()) + problem.constant,
            activities=activities,
            reduced_costs=z,
            residuals=Residuals(_largest(primal_errors), _largest(dual_errors), gap),
            falls_short=falls_short,
            primal_errors=primal_errors,
            dual_errors=dual_errors,
            gap_parts=parts,
        )

    terms = own_terms(problem, A, x, y)
    shortfall = float(np.maximum(excess - DATA_ROUNDING * terms.amounts, 0).sum())
    falls_short = not shortfall <= VISIBLE or has_run_away(problem, A, terms.amounts)
    # Duals that are huge and cancel would otherwise hide any gap in their rounding.
    rounding = EPSILON * (terms.prices[: x.size] * np.abs(x)).sum()
    with np.errstate(all="ignore"):
        strict = measured(terms)
        # Floors only make the errors smaller, so a clean answer is spared the search for them.
        if all(error <= CLEAN for error in strict.residuals.values()):
            return strict
        return measured(with_floors(problem, A, x, y))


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
        if not loose.any():
            return rounding
        row_scale, column_scale = scales or matrix_scales(A)
        reach = CERTIFICATE_REACH * np.abs(row_bounds * row_scale)[y != 0].max() * column_scale
        limits = np.abs(np.where(combined < 0, problem.col_lower, problem.col_upper))
        return rounding + float(loose @ np.minimum(reach, limits))

    slips = np.sign(loose_y), _share(loose, terms)
    return _proof((y * row_bounds, -combined * column_bounds), slips, combined, doubt)


def ray_proof(problem: Problem, ray: Vector, scales: Scales | None = None) -> Proof:
    """Does the objective improve along the ray, with no row or bound ever in the way?"""
    A = matrix_of(problem.A)
    combined, terms = A.times(ray), A.times(ray, True)
    blocked = _blocked(combined, problem.row_lower, problem.row_upper)
    gains = problem.c * (ray if problem.maximize else -ray)
    slips = _share(blocked, terms), np.sign(_blocked(ray, problem.col_lower, problem.col_upper))

    def doubt() -> float:
        if not blocked.any():
            return 0.0
        row_scale, column_scale = scales or matrix_scales(A)
        price = np.abs(problem.c * column_scale)[ray != 0].max()
        return float(CERTIFICATE_REACH * price * (blocked @ row_scale))

    return _proof((np.zeros(A.rows), gains), slips, combined, doubt)


def _proof(
    parts: tuple[Vector, Vector],
    slips: tuple[Vector, Vector],
    combined: Vector,
    doubt: Callable[[], float],
) -> Proof:
    """`doubt` is how much of the margin the slips could account for."""
    margin = float(parts[0].sum() + parts[1].sum())
    size, slip = float(np.abs(parts[0]).sum() + np.abs(parts[1]).sum()), _largest(*slips)
    clear = margin - CERTIFICATE_MARGIN * size
    holds = slip <= CERTIFICATE_SLIP and 0 < clear < np.inf and doubt() < clear
    return Proof(holds, margin, size, *parts, *slips, combined)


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
