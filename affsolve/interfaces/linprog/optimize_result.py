"""From our Result to SciPy's."""

from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from affsolve.interfaces.linprog.arguments import Program
from affsolve.interfaces.linprog.settings import Settings
from affsolve.interfaces.shared.prices import prices
from affsolve.linalg.sparse import matrix_of
from affsolve.options import SIMPLEX_METHODS, Options
from affsolve.problem import Vector
from affsolve.result import Iteration, Result

# SciPy's codes, and the words that its messages start with.
_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "Iteration limit reached."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "stalled": (4, "Numerical difficulties encountered."),
}
_WITHOUT_A_VERDICT = (1, 4)
# Its fields are free, which its type stub does not allow for.
_record: Any = OptimizeResult


def reply(program: Program, result: Result, settings: Settings) -> Any:
    ending, cause = _ending(result, settings.options)
    status, headline = _ENDINGS[ending]
    has_point = status == 0 or (status in _WITHOUT_A_VERDICT and settings.returns_last_iterate)
    x = result.x if has_point else None
    point = _point(program, x)
    residuals = (point["slack"], point["con"])
    residuals += (None, None) if x is None else (x - program.lower, program.upper - x)
    marginals = _marginals(program, result) if status == 0 else [None] * 4
    nit = _iterations_before_crossover(result)
    return _record(
        **point,
        **{
            name: _record(residual=residual, marginals=marginal)
            for name, residual, marginal in zip(
                ("ineqlin", "eqlin", "lower", "upper"), residuals, marginals, strict=True
            )
        },
        status=status,
        success=status == 0,
        message=f"{headline} (affsolve: {cause})",
        nit=nit,
        crossover_nit=result.iterations - nit,
    )


def progress_report(program: Program, record: Iteration, x: Vector) -> Any:
    return _record(
        **_point(program, x),
        phase=1 if record.phase in ("start", "feasibility") else 2,
        status=0,
        success=False,
        complete=False,
        message="",
        nit=record.iteration,
    )


def last_report(program: Program, answer: Any) -> Any:
    return _record(
        **_point(program, answer.x.copy()),
        phase=2,
        status=answer.status,
        success=answer.success,
        complete=True,
        message=answer.message,
        nit=answer.nit + answer.crossover_nit,
    )


def _ending(result: Result, options: Options) -> tuple[str, str]:
    """An optimal answer is no success if it is not the vertex that was promised."""
    is_vertex_promised = options.vertex or options.method in SIMPLEX_METHODS
    if result.status != "optimal" or result.basis is not None or not is_vertex_promised:
        return result.status, result.message
    is_late = options.time_limit is not None and result.solve_seconds >= options.time_limit
    return "time_limit" if is_late else "stalled", result.warnings[-1]


def _point(program: Program, x: Vector | None) -> dict[str, Any]:
    if x is None:
        return dict.fromkeys(("x", "fun", "slack", "con"))
    problem = program.problem
    upper_rows, equal_rows = np.split(matrix_of(problem.A).times(x), [program.b_ub.size])
    return {
        "x": x,
        "fun": float((problem.c * x).sum()) + 0.0,
        "slack": program.b_ub - upper_rows,
        "con": program.b_eq - equal_rows,
    }


def _marginals(program: Program, result: Result) -> list[Vector]:
    """Of b_ub, b_eq, and the lower and the upper bounds."""
    (y, z), problem = prices(result), program.problem
    upper_rows, equal_rows = np.split(y, [program.b_ub.size])
    return [
        np.minimum(upper_rows, 0.0),
        equal_rows,
        np.where(np.isfinite(problem.col_lower), np.maximum(z, 0.0), 0.0),
        np.where(np.isfinite(problem.col_upper), np.minimum(z, 0.0), 0.0),
    ]


def _iterations_before_crossover(result: Result) -> int:
    for record in result.history:
        if record.phase == "crossover":
            return max(record.iteration - 1, 0)
    return result.iterations
