"""Accepts, doubts or rejects values and duals.

An answer is accepted if it is exactly optimal for data that differ from the model's by rounding
(Oettli and Prager, 1964), and such a difference cannot move the objective. One that only meets a
tolerance is in doubt: on an ill-conditioned model it may be far from the optimum.
"""

from dataclasses import dataclass

import numpy as np

from affsolve.forms.variables import all_bounds
from affsolve.judge.sizes import (
    EPSILON,
    FAR,
    FAR_INSIDE,
    ROUNDING,
    Sizes,
    capped,
    evaluated,
    with_floors,
)
from affsolve.linalg.sparse import matrix_of
from affsolve.options import USUAL_TOL
from affsolve.problem import Problem, Vector
from affsolve.result import Residuals

# When progress ends short of `tol`, an answer within this many times `tol` is not yet rejected.
ACCEPTANCE_FACTOR = 100
# A residual this small needs no floor under its terms.
CLEAN = 1e-12


@dataclass(frozen=True)
class Audit:
    """What follows from x and the duals, in the model's own sense.

    The last three vectors hold the columns and then the rows. Each error is relative to the size
    of its own row or column, and the gap's parts to that of the objective.
    """

    objective: float
    dual_objective: float
    objective_size: float
    activities: Vector
    reduced_costs: Vector
    residuals: Residuals
    backward_error: float
    is_sensitive: bool
    """Whether the last bits of the data could move the objective by more than the usual tol."""
    primal_errors: Vector
    dual_errors: Vector
    gap_parts: Vector

    @property
    def is_accepted(self) -> bool:
        return self.backward_error <= ROUNDING and not self.is_sensitive


def audit(
    problem: Problem, x: Vector, y: Vector, *, is_vertex: bool = False, floor: float | None = None
) -> Audit:
    """A `floor` takes the place of ours in the residuals. Most solvers add 1 to every size."""
    (lower, upper), (values, multipliers, terms) = all_bounds(problem), evaluated(problem, x, y)
    pressed = np.where((multipliers > 0) != problem.maximize, lower, upper)
    excess = np.maximum(np.maximum(lower - values, values - upper), 0)
    pressure, distances = np.abs(multipliers), np.abs(values - pressed)
    # The objective's first-order change when each number of the model moves by its last bit.
    rounding = EPSILON * float((terms.prices[: x.size] * np.abs(x)).sum())

    def measured(sizes: Sizes) -> Audit:
        # A multiplier that presses on a far bound is judged as if there were none, if that is less.
        loose = ~((distances - np.abs(values)) * sizes.prices <= sizes.objective)
        bounds = np.where(loose, 0, pressed)
        primal_errors = share_of(excess, np.maximum(sizes.amounts, excess))
        dual_errors = share_of(pressure * loose, sizes.prices)
        primal, dual = (float(each.max(initial=0)) for each in (primal_errors, dual_errors))
        parts = pressure * np.abs(values - bounds) / sizes.objective
        gap = float(parts.sum() + max(rounding / sizes.objective - CLEAN, 0))
        # A floor must not excuse an objective that has terms of its own.
        size = min(sizes.objective, float(np.abs(problem.c * x).sum()) or np.inf)
        return Audit(
            objective=float((problem.c * x).sum()) + problem.constant,
            dual_objective=float((multipliers * bounds).sum()) + problem.constant,
            objective_size=size,
            activities=values[x.size :],
            reduced_costs=multipliers[: x.size],
            residuals=Residuals(primal, dual, gap),
            backward_error=backward_error,
            is_sensitive=not rounding <= USUAL_TOL * size,
            primal_errors=primal_errors,
            dual_errors=dual_errors,
            gap_parts=parts,
        )

    with np.errstate(all="ignore"):
        own = capped(problem, terms, FAR if is_vertex else FAR_INSIDE)
        # Each variable must be within its bounds, and either have no price or be where that leads.
        slackness = np.minimum(share_of(pressure, own.prices), share_of(distances, own.amounts))
        backward_error = float(np.maximum(share_of(excess, own.amounts), slackness).max(initial=0))
        if floor is not None:
            return measured(Sizes(own.amounts + floor, own.prices + floor, own.objective + floor))
        strict = measured(own)
        if all(error <= CLEAN for error in strict.residuals.values()):
            return strict
        return measured(with_floors(problem, matrix_of(problem.A), x, y))


def is_within(error: float, tol: float) -> bool:
    return error <= ACCEPTANCE_FACTOR * tol


def share_of(part: Vector, whole: Vector) -> Vector:
    return np.divide(part, whole, out=np.where(part == 0, 0.0, np.inf), where=whole != 0)
