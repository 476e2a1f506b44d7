"""Pyomo's way in: importing this registers `SolverFactory("affsolve")`.

`model.py` translates the model, and `results.py` the answer.
"""

import logging
import os
from collections.abc import Iterable, Mapping
from typing import Any

from affsolve import __version__
from affsolve.interfaces.shared.hosts import importing
from affsolve.interfaces.shared.solving import request_from, solve_for_host, start_from
from affsolve.result import Result

with importing("Pyomo"):
    from pyomo.opt import OptSolver, SolverFactory

    from affsolve.interfaces.pyomo.model import translated
    from affsolve.interfaces.pyomo.results import load, results_of

__all__ = ["Solver"]

_NAME = "affsolve"
# Pyomo shows what is logged under its own name.
_LOGGER = logging.getLogger("pyomo.solvers")


class Solver(OptSolver):  # type: ignore[misc]
    """Solves a Pyomo model. Its `options` are the keywords of `affsolve.solve`.

    Attributes:
        result: Our `Result` of the last solve.
    """

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": _NAME, **keywords})
        self._capabilities.linear = True
        self.result: Result | None = None

    def version(self) -> tuple[int, ...]:
        return (*map(int, __version__.split(".")[:3]), 0)

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        logfile: str | os.PathLike[str] | None = None,
        timelimit: float | None = None,
        warmstart: bool = False,
        load_solutions: bool = True,
        suffixes: Iterable[str] | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        keepfiles: bool = False,
        symbolic_solver_labels: bool = False,
        report_timing: bool = False,
    ) -> Any:
        """The keywords are Pyomo's. The last three have no effect, since no file is written.

        Raises:
            ValueError: If an option is bad, or the model is not a continuous linear program.
        """
        given = {**self.options, **(options or {}), **self._options_string_to_dict(options_string)}
        request = request_from(given, timelimit)
        program = translated(model)
        problem, values = program.problem, (each.value for each in program.variables)
        start = start_from(self.result, problem, values) if warmstart else None
        self.result = result = solve_for_host(problem, request, start, prints=tee, log_file=logfile)
        results = results_of(program, result, suffixes or ())
        if load_solutions and result.status == "optimal":
            load(model, results)
        elif load_solutions:
            _LOGGER.warning("affsolve loaded no solution (%s): %s", result.status, result.message)
        return results


SolverFactory.register(_NAME, doc="The affsolve LP solver, in memory")(Solver)
