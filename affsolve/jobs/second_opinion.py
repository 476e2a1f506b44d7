"""For `check`: what an answer nearly proves is settled by solving the model.

Most solvers measure an error against 1 plus its terms. Their right answers may miss the judge's
stricter test, and only a solve can tell those from the wrong ones that pass in tiny units.
"""

from dataclasses import replace

import numpy as np

from affsolve import judge
from affsolve.engine.certificates.auxiliary import without_objective
from affsolve.forms.variables import all_bounds
from affsolve.judge.sizes import own_terms
from affsolve.linalg.sparse import matrix_of
from affsolve.options import USUAL_TOL
from affsolve.problem import Problem, Vector
from affsolve.result import Residuals
from affsolve.solver import solve


def customary_residuals(problem: Problem, audit: judge.Audit, x: Vector, y: Vector) -> Residuals:
    terms, (lower, upper) = own_terms(problem, matrix_of(problem.A), x, y), all_bounds(problem)
    values = np.concatenate([x, audit.activities])
    multipliers = np.concatenate([audit.reduced_costs, y])
    pressed = np.where((multipliers > 0) != problem.maximize, lower, upper)
    loose = np.isinf(pressed)
    gap = problem.c @ x - multipliers[~loose] @ pressed[~loose]
    return Residuals(
        float((np.maximum(lower - values, values - upper) / (1 + terms.amounts)).max(initial=0)),
        float((np.abs(multipliers) * loose / (1 + terms.prices)).max(initial=0)),
        float(abs(gap) / (1 + abs(audit.objective))),
    )


def doubt_on_feasibility(problem: Problem, tol: float) -> str | None:
    """What speaks against a feasible point, if anything does."""
    result = solve(without_objective(problem), tol=min(tol, USUAL_TOL))
    return None if result.status == "optimal" else f"a solve ends {result.status}"


def doubt_on_optimum(problem: Problem, x: Vector, size: float, tol: float) -> str | None:
    """What speaks against the objective of x, if anything does. `size` is the objective's."""
    result = solve(replace(problem, constant=0.0), tol=min(tol, USUAL_TOL))
    if result.status != "optimal" or result.objective is None:
        return f"a solve ends {result.status}"
    if abs(result.objective - problem.c @ x) <= judge.ACCEPTANCE_FACTOR * tol * size:
        return None
    return f"a solve finds the optimum at {result.objective + problem.constant:z.10g}"
