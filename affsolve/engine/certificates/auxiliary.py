"""Linear programs that always have an optimum, and whose answers are certificates."""

import numpy as np
from scipy import sparse

from affsolve.forms.scaling import typical_size
from affsolve.forms.variables import variables_of
from affsolve.problem import Problem, variant


def without_objective(problem: Problem) -> Problem:
    return variant(problem, c=np.zeros(problem.c.size), constant=0.0)


def least_violation(problem: Problem) -> Problem:
    """Minimise the sum of the rows' violations. If it is positive, the duals prove that."""
    stretch = sparse.diags_array(1 / variables_of(problem).row_scale, format="csc")
    too_low, too_high = np.isfinite(problem.row_lower), np.isfinite(problem.row_upper)
    A = sparse.hstack([problem.A, stretch[:, too_low], -stretch[:, too_high]], format="csc")
    added = A.shape[1] - problem.c.size
    return Problem(
        np.concatenate([np.zeros(problem.c.size), np.ones(added)]),
        A,
        problem.row_lower,
        problem.row_upper,
        np.concatenate([problem.col_lower, np.zeros(added)]),
        np.concatenate([problem.col_upper, np.full(added, np.inf)]),
    )


def steepest_ray(problem: Problem) -> Problem:
    """Minimise the objective over the directions that no bound blocks, within a box."""
    unit = variables_of(problem).scale[: problem.c.size]
    return Problem(
        np.nan_to_num(problem.c / typical_size(problem.c * unit)),
        problem.A,
        np.where(np.isfinite(problem.row_lower), 0, -np.inf),
        np.where(np.isfinite(problem.row_upper), 0, np.inf),
        np.where(np.isfinite(problem.col_lower), 0, -unit),
        np.where(np.isfinite(problem.col_upper), 0, unit),
    )
