"""CVXPY's way in: `problem.solve(solver=affsolve.interfaces.cvxpy.Solver())`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from affsolve import __version__
from affsolve.interfaces.shared.hosts import importing
from affsolve.interfaces.shared.prices import prices
from affsolve.interfaces.shared.solving import request_from, solve_for_host
from affsolve.problem import Problem, Vector
from affsolve.result import Result

with importing("CVXPY"):
    from cvxpy import settings
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

__all__ = ["Solver"]

_NAME = "AFFSOLVE"
# CVXPY reads this one itself, and hands it on all the same.
_HOST_OPTION = "use_quad_obj"


class Solver(ConicSolver):  # type: ignore[misc]
    """Solves a CVXPY problem that reduces to a linear program.

    The keywords are those of `affsolve.solve`. They may be given to `problem.solve` too, but for
    `method`, which CVXPY takes for its own. `problem.solver_stats.extra_stats` is our `Result`.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        request_from(options)
        self._options = options

    # CVXPY drops its compiled problem and our last basis when the solver is not an equal one.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(_NAME)

    def name(self) -> str:
        return _NAME

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: object) -> str:
        return f"@misc{{affsolve,\n  title = {{affsolve {__version__}}}\n}}\n"

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, Any] | None,
        solver_cache: dict[str, Any] | None = None,
    ) -> tuple[Problem, Result]:
        keywords = {**self._options, **(solver_opts or {})}
        keywords.pop(_HOST_OPTION, None)
        request, problem = request_from(keywords), _problem(data)
        cache = {} if solver_cache is None else solver_cache
        start = cache.get(_NAME) if warm_start else None
        result = solve_for_host(problem, request, start, prints=verbose)
        if result.status == "interrupted":
            raise KeyboardInterrupt
        if result.status == "optimal":
            cache[_NAME] = result
        return problem, result

    def invert(self, solution: tuple[Problem, Result], inverse_data: Any) -> Any:
        problem, result = solution
        facts = {
            settings.SOLVE_TIME: result.solve_seconds,
            settings.NUM_ITERS: result.iterations,
            settings.EXTRA_STATS: result,
        }

        def by_constraint(y: Vector | None) -> Any:
            """CVXPY's multiplier of `A x <= b` is positive, where our price is negative."""
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return {} if y is None else get_dual_values(0.0 - y, extract_dual_value, constraints)

        if result.status == "stalled":
            raise SolverError(f"affsolve stalled. {result.message}")
        if result.status == "unbounded":
            return failure_solution(settings.UNBOUNDED, facts)
        if result.status == "infeasible":
            failure = failure_solution(settings.INFEASIBLE, facts)
            failure.dual_vars = by_constraint(result.certificate)
            return failure
        # At a limit CVXPY wants a point, even if there is none yet, and would keep older duals.
        x = np.full(problem.c.size, np.nan) if result.x is None else result.x.copy()
        is_optimal = result.status == "optimal"
        return Solution(
            settings.OPTIMAL if is_optimal else settings.USER_LIMIT,
            float(problem.c @ x + inverse_data[settings.OFFSET]),
            {inverse_data[self.VAR_ID]: x},
            by_constraint(prices(result)[0] if is_optimal else np.full(problem.A.shape[0], np.nan)),
            facts,
        )


def _problem(data: Mapping[str, Any]) -> Problem:
    """The first rows are equations, and the rest are `A x <= b`."""
    b = data[settings.B]
    is_equation = np.arange(len(b)) < data[ConicSolver.DIMS].zero
    return Problem(
        data[settings.C],
        data[settings.A],
        np.where(is_equation, b, -np.inf),
        b,
        data.get(settings.LOWER_BOUNDS),
        data.get(settings.UPPER_BOUNDS),
    )
