"""`affsolve.linprog`: SciPy's interface in front of our solver.

`arguments.py` and `settings.py` translate the call, and `optimize_result.py` the answer.
`tolerances.py` keeps SciPy's promises about rounding.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeWarning

from affsolve.interfaces.linprog.arguments import AnyMatrix, checked_program, checked_vector
from affsolve.interfaces.linprog.optimize_result import last_report, progress_report, reply
from affsolve.interfaces.linprog.settings import Settings, settings_from
from affsolve.interfaces.linprog.tolerances import within_tolerances
from affsolve.interfaces.shared.host_stream import HostStream
from affsolve.methods.monitor import IterateHook
from affsolve.problem import Problem, Vector
from affsolve.result import Iteration, Result
from affsolve.solver import run

__all__ = ["linprog"]


def linprog(
    c: ArrayLike,
    A_ub: AnyMatrix | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: AnyMatrix | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Callable[[Any], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Any:
    """Minimise `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`.

    The arguments and the `OptimizeResult` are those of `scipy.optimize.linprog`, but affsolve does
    the solving, whatever the method is called.

    Args:
        method: One of SciPy's names, or "primal", "dual", "primal-dual", "predictor-corrector",
            "potential-reduction", "self-dual" or "dual-simplex". All but "interior-point" end at
            a vertex.
        callback: Gets an `OptimizeResult` at each iteration, and at the end. Any method takes one.
        options: SciPy's `maxiter`, `time_limit`, `presolve`, `disp` and tolerances, and our
            `threads`, `handover` and `vertex`.
        x0: Not used.
        integrality: Refused, unless every variable is continuous.

    Raises:
        TypeError: If an array does not hold numbers.
        ValueError: For a wrong shape, a value that is not finite, an unknown method, or a
            variable that is not continuous.
    """
    settings = settings_from(method, options or {})
    if integrality is not None and np.any(integrality):
        raise ValueError(
            "affsolve solves linear programs only: leave out integrality to solve the relaxation, "
            "or use scipy.optimize.milp"
        )
    program = checked_program(c, A_ub, b_ub, A_eq, b_eq, bounds)
    if x0 is not None:
        checked_vector("x0", x0, program.problem.c.size, "entry of c")
        warnings.warn("x0 is not used: affsolve finds its own start.", OptimizeWarning, 2)
    for complaint in settings.complaints:
        warnings.warn(complaint, OptimizeWarning, 2)

    def report(record: Iteration, x: Vector | None) -> None:
        if callback is not None and x is not None:
            callback(progress_report(program, record, x))

    result = _solve(program.problem, settings, None if callback is None else report)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    answer = reply(program, result, settings)
    if callback is not None and answer.x is not None:
        callback(last_report(program, answer))
    return answer


def _solve(problem: Problem, settings: Settings, report: IterateHook | None) -> Result:
    """Only the solve of the model as given is reported."""
    options, solve = settings.options, partial(run, counts_crossover=False, explains=False)
    if not settings.disp:
        return within_tolerances(
            problem, settings, solve(problem, options, on_iterate=report), solve
        )
    from affsolve.cli.display.screen import Screen
    from affsolve.cli.display.solve import SolveDisplay

    display = SolveDisplay(Screen(HostStream()), problem, options)
    first = solve(
        problem, options, on_setup=display.setup, on_iteration=display.iteration, on_iterate=report
    )
    result = within_tolerances(problem, settings, first, solve)
    if result.status == "optimal" and result.x is not None:
        result = replace(result, objective=float(problem.c @ result.x))
    display.verdict(result)
    return result
