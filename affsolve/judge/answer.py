"""An answer to a minimisation, together with its audit."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from affsolve.forms.variables import all_bounds
from affsolve.judge import optimality
from affsolve.judge.digits import tidied
from affsolve.judge.sizes import DATA_TOLERANCE
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector

LAST_BITS = 1e-14
# A person sees a number, or a miss, of this size in their own units.
VISIBLE = 1e-6


@dataclass(frozen=True)
class Answer:
    """Values and duals on the model as read, and what verification makes of them."""

    x: Vector
    y: Vector
    audit: optimality.Audit
    method: str
    exact_slacks: Vector | None = None
    exact_objective: Fraction | None = None

    @property
    def error(self) -> float:
        errors = self.audit.residuals.values()
        return math.inf if math.isnan(sum(errors)) else float(max(errors))

    def is_optimal(self, tol: float) -> bool:
        """Within the tolerance. Unless the audit also accepts the answer, that is in doubt."""
        return optimality.is_within(self.error, tol)

    def falls_short(self, problem: Problem) -> bool:
        """Whether a row misses visibly, and by far more than rounding in the data."""
        activities, errors = self.audit.activities, self.audit.primal_errors[self.x.size :]
        excess = np.maximum(problem.row_lower - activities, activities - problem.row_upper)
        return bool(((excess > VISIBLE) & (errors > 10 * DATA_TOLERANCE)).any())

    def slacks(self, problem: Problem) -> Vector:
        """How far each row is from its nearer bound."""
        if self.exact_slacks is not None:
            return self.exact_slacks
        activities = self.audit.activities
        with np.errstate(all="ignore"):
            slacks = np.minimum(activities - problem.row_lower, problem.row_upper - activities)
            return without_rounding(slacks, matrix_of(problem.A).times(self.x, True))


def without_rounding(sums: Vector, terms: Vector) -> Vector:
    """With 0 for what is only the last bits of its terms."""
    return np.where(np.abs(sums) <= LAST_BITS * terms, 0.0, sums)


def checked_answer(
    problem: Problem, x: Vector, y: Vector, method: str, is_vertex: bool = False
) -> Answer:
    x, y = np.clip(tidied(x), problem.col_lower, problem.col_upper), tidied(y)
    if not problem.c.any():
        y = np.zeros(y.size)  # any others only add their rounding
    if not any(np.isfinite(bound[bound != 0]).any() for bound in all_bounds(problem)):
        x = np.zeros(x.size)  # likewise: a cone has no size to measure that rounding against
    return Answer(x, y, optimality.audit(problem, x, y, is_vertex=is_vertex), method)
