"""Measures how far values and duals are from optimal: primal and dual residuals, and the gap."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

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
# With no objective, nothing draws a point this many times beyond the bounds. There the terms that
# would excuse a miss are of its own making.
FAR_OUT = 1e3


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
        primal_errors = share_of(excess, np.maximum(sizes.amounts, excess))
        dual_errors = share_of(pressure * loose, sizes.prices)
        parts = pressure * np.abs(values - bounds) / sizes.objective
        gap = float(parts.sum() + max(rounding / sizes.objective - CLEAN, 0))
        return Audit(
            objective=objective + problem.constant,
            dual_objective=float((multipliers * bounds).sum()) + problem.constant,
            activities=activities,
            reduced_costs=z,
            residuals=Residuals(largest(primal_errors), largest(dual_errors), gap),
            falls_short=falls_short,
            primal_errors=primal_errors,
            dual_errors=dual_errors,
            gap_parts=parts,
        )

    terms = own_terms(problem, A, x, y)
    shortfall = float(np.maximum(excess - DATA_ROUNDING * terms.amounts, 0).sum())
    falls_short = not shortfall <= VISIBLE or has_run_away(problem, terms.amounts)
    if not (falls_short or problem.c.any()):
        is_visible = (excess - 4 * EPSILON * terms.amounts).max(initial=0) > VISIBLE
        falls_short = bool(is_visible) and has_run_away(problem, terms.amounts, FAR_OUT)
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


def share_of(part: Vector, whole: Vector) -> Vector:
    return part / np.where(whole == 0, 1, whole)


def _excess(values: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.maximum(np.maximum(lower - values, values - upper), 0)


def largest(*errors: Vector) -> float:
    # NumPy passes NaN on, where Python's max may drop it.
    return float(reduce(np.maximum, (part.max(initial=0) for part in errors)))
