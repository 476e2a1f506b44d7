"""A judge of answers that shares no code with the solver's own checks.

Each function returns what is wrong, or None. Every test is written so that NaN fails it.
"""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from affsolve.problem import Problem, Vector
from affsolve.result import Result

VERDICTS = ("optimal", "infeasible", "unbounded")

# What a verdict promises at the default tolerance.
TOL = 1e-6
# A sum worked out twice differs by no more than this share of its terms.
ROUNDING = 1e-14
# A sum in a certificate counts as zero up to this share of its terms.
CANCELLATION = 1e-10
# A bound is far when it is this many times its value away.
FAR = 1e6
# A certificate's margin must be more than this share of its parts.
LEAST_MARGIN = 1e-12


def answer_fault(
    problem: Problem, result: Result, status: str, objective: float | None, tol: float = TOL
) -> str | None:
    """Judges the result against the known answer, and judges its proof."""
    fault = proof_fault(problem, result, tol)
    if result.status != status:
        proof = " (its own proof holds within tolerance)" if fault is None else f" ({fault})"
        return f"{result.status}, not {status}{proof}"
    if fault is None and objective is not None:
        assert result.objective is not None
        if not abs(result.objective - objective) <= tol * (1 + abs(objective)):
            return f"objective {result.objective:.12g}, not {objective:.12g}"
    return fault


def proof_fault(problem: Problem, result: Result, tol: float = TOL) -> str | None:
    """Does the result prove its own status?"""
    if result.status == "optimal":
        return _optimum_fault(problem, result, tol)
    if result.status == "infeasible":
        if result.objective is not None or result.x is not None:
            return "an infeasible model has no objective and no point"
        return farkas_fault(problem, result.certificate)
    if result.status == "unbounded":
        if result.objective is not None or result.duals is not None:
            return "an unbounded model has no objective and no duals"
        return point_fault(problem, result.x, tol) or ray_fault(problem, result.certificate)
    return result.message


def point_fault(problem: Problem, x: Vector | None, tol: float = TOL) -> str | None:
    if x is None or not np.isfinite(x).all():
        return "no finite point"
    if not np.all((problem.col_lower <= x) & (x <= problem.col_upper)):
        return "the point is outside its bounds"
    activities = problem.A @ x
    excess = np.maximum(problem.row_lower - activities, activities - problem.row_upper)
    return _too_large("row violation", excess / (1 + _terms(problem.A, x)), tol)


def farkas_fault(problem: Problem, y: Vector | None) -> str | None:
    """A positive multiplier takes its row's lower bound, whatever the model's sense."""
    lower, upper = _all_bounds(problem)
    if y is None:
        crossing = (lower > upper) | np.isposinf(lower) | np.isneginf(upper)
        return None if crossing.any() else "no multipliers, though no bounds cross"
    multipliers, terms = np.r_[y, -(problem.A.T @ y)], np.r_[0 * y, _terms(problem.A.T, y)]
    multipliers[abs(multipliers) <= CANCELLATION * terms] = 0
    return _certificate_fault(*_least(multipliers, lower, upper), terms)


def ray_fault(problem: Problem, ray: Vector | None) -> str | None:
    if ray is None:
        return "no ray"
    lower, upper = _all_bounds(problem)
    motion = np.r_[problem.A @ ray, ray]
    blocked = np.where(np.isfinite(np.where(motion > 0, upper, lower)), abs(motion), 0)
    gains = problem.c * (ray if problem.maximize else -ray)
    return _certificate_fault(gains, blocked, np.r_[_terms(problem.A, ray), 0 * ray])


def vertex_fault(problem: Problem, result: Result) -> str | None:
    """Is the basis square and nonsingular, with every other variable on its bound?"""
    if result.basis is None or result.x is None or result.activities is None:
        return "no basis"
    statuses = np.r_[result.basis.rows, result.basis.columns]
    values, (lower, upper) = np.r_[result.activities, result.x], _all_bounds(problem)
    rows, is_basic = problem.A.shape[0], statuses == "basic"
    if is_basic.sum() != rows:
        return f"{is_basic.sum()} basic variables for {rows} rows"
    if np.any((statuses == "free") & (np.isfinite(lower) | np.isfinite(upper))):
        return "a variable with a bound is called free"
    cases = [is_basic, statuses == "lower", statuses == "upper"]
    off = abs(values - np.select(cases, [values, lower, upper], 0))
    if off[rows:].any():
        return "a nonbasic column is off its bound"
    if rows:
        B = sparse.hstack([sparse.eye_array(rows), problem.A], format="csc")[:, is_basic]
        try:
            splu(B)
        except RuntimeError:
            return "the basis is singular"
    errors = off[:rows] / (1 + _terms(problem.A, result.x))
    return _too_large("distance of a nonbasic row from its bound", errors, 1e-9)


def _optimum_fault(problem: Problem, result: Result, tol: float) -> str | None:
    A, c, objective = problem.A, problem.c, result.objective
    x, y, z, activities = result.x, result.duals, result.reduced_costs, result.activities
    if x is None or y is None or z is None or activities is None or objective is None:
        return "part of the solution is missing"
    sense = -1 if problem.maximize else 1
    row_size, column_size = 1 + _terms(A, x), 1 + abs(c) + _terms(A.T, y)
    objective_size = 1 + abs(c) @ abs(x) + abs(problem.constant)
    objective_error = abs(objective - (math.fsum(c * x) + problem.constant)) / objective_size
    # What is left of terms that cancel is zero, however far the bound that it would take.
    lower, upper = _all_bounds(problem)
    cancelled = abs(np.r_[y, z]) <= CANCELLATION * np.r_[0 * y, column_size]
    values = np.r_[activities, x]
    # A bound that stands for "no limit" is judged as that: nothing may press on it.
    bounds = np.array([lower, upper])
    bounds = np.where(abs(bounds - values) > FAR * (1 + abs(values)), [[-np.inf], [np.inf]], bounds)
    bounds = np.where(
        abs(np.r_[y, z]) > tol * np.r_[1 + abs(y), column_size], [lower, upper], bounds
    )
    parts, loose = _least(sense * np.r_[y, z], *np.where(cancelled, values, bounds))
    rounding = np.finfo(float).eps * (column_size @ abs(x))
    gap = (abs(sense * np.r_[y, z] * values - parts).sum() - rounding) / (1 + abs(objective))
    return (
        point_fault(problem, x, tol)
        or _too_large("error in the activities", abs(activities - A @ x) / row_size, ROUNDING)
        or _too_large("error in the reduced costs", abs(c - A.T @ y - z) / column_size, ROUNDING)
        or _too_large("error in the objective", objective_error, ROUNDING)
        or _too_large("dual violation", loose / np.r_[1 + abs(y), column_size], tol)
        or _too_large("gap", gap, tol)
    )


def _certificate_fault(parts: Vector, forbidden: Vector, terms: Vector) -> str | None:
    if not np.all(forbidden <= CANCELLATION * terms):
        return "the certificate has a sign that the bounds forbid"
    if not parts.sum() > LEAST_MARGIN * abs(parts).sum():
        return f"the certificate's margin is {parts.sum():.3g}"
    return None


def _terms(matrix: Any, vector: Vector) -> Vector:
    """The size that each sum in `matrix @ vector` would have if nothing cancelled."""
    return np.asarray(abs(matrix) @ abs(vector))


def _all_bounds(problem: Problem) -> tuple[Vector, Vector]:
    return np.r_[problem.row_lower, problem.col_lower], np.r_[problem.row_upper, problem.col_upper]


def _least(weights: Vector, lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """The least of each `weight * value` at a finite bound, and the weights on an infinite one."""
    bounds = np.where(weights > 0, lower, upper)
    finite = np.isfinite(bounds)
    return weights * np.where(finite, bounds, 0), np.where(finite, 0, abs(weights))


def _too_large(label: str, errors: Vector | float, limit: float) -> str | None:
    worst = np.max(errors, initial=0)
    return None if worst <= limit else f"{label} of {worst:.3g}"
