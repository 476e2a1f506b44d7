"""PuLP's way in: `model.solve(affsolve.interfaces.pulp.Solver())`, for PuLP 3 and 4."""

import copy
import math
from typing import Any, Self

from affsolve.interfaces.shared.hosts import importing
from affsolve.interfaces.shared.prices import prices
from affsolve.interfaces.shared.rows import Rows
from affsolve.interfaces.shared.solving import Request, request_from, solve_for_host, start_from
from affsolve.problem import Problem
from affsolve.result import Result

with importing("PuLP"):
    import pulp

__all__ = ["Solver"]

_IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
# PuLP 3 has only the first three.
_STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "iteration_limit": "IterationLimit",
    "time_limit": "TimeLimit",
    "stalled": "NumericalError",
    "interrupted": "Interrupted",
}
# The last four are common to PuLP's solvers, and mean nothing for an LP in memory.
_HOST_OPTIONS = ("warmStart", "logPath", "gapRel", "gapAbs", "maxNodes", "keepFiles")


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Solves a PuLP model. Afterwards `model.solverModel` is our `Result`.

    Args:
        mip: False solves the relaxation of a model with integer variables. True refuses it.
        msg: Whether to print the iteration table.
        timeLimit: The most seconds.
        warmStart: Start from the model's last optimum, or else from its variables' values.
        logPath: A file for the iteration table.
        options: The keywords of `affsolve.solve`.
    """

    name = "AFFSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        *,
        timeLimit: float | None = None,
        warmStart: bool = False,
        logPath: str | None = None,
        **options: Any,
    ) -> None:
        super().__init__(mip, msg, timeLimit=timeLimit, warmStart=warmStart, logPath=logPath)
        self.optionsDict.update(options)
        self._request({})

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        """PuLP's own would lose the time limit and the options."""
        twin = copy.copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any, **options: Any) -> Any:
        return self._solve(lp, options, self.optionsDict.get("warmStart", False))

    def actualResolve(self, lp: Any, **options: Any) -> Any:
        lp.solver = self
        return self._solve(lp, options, is_warm=True)

    def _request(self, options: dict[str, Any]) -> Request:
        given = self.optionsDict | options
        ours = {key: value for key, value in given.items() if key not in _HOST_OPTIONS}
        try:
            return request_from(ours, self.timeLimit)
        except ValueError as error:
            raise pulp.PulpSolverError(str(error)) from None

    def _solve(self, lp: Any, options: dict[str, Any], is_warm: bool) -> Any:
        started = pulp.apis.core.clocks() if _IS_PULP_4 else None
        request = self._request(options)
        if self.mip:
            _refuse_discrete_parts(lp)
        variables = lp.variables()
        # Early releases of PuLP 3 keep a plain dict.
        constraints = lp.constraints() if callable(lp.constraints) else [*lp.constraints.values()]
        problem = _problem(lp, variables, constraints)
        last, values = getattr(lp, "solverModel", None), (each.varValue for each in variables)
        start = start_from(last, problem, values) if is_warm else None
        log_file = self.optionsDict.get("logPath")
        result = solve_for_host(problem, request, start, prints=self.msg, log_file=log_file)
        lp.solverModel = result
        _assign(result, variables, constraints)
        if _IS_PULP_4:
            status = pulp.LpSolveStatus[_STATUSES[result.status]]
            return self.buildStats(lp, status, result.status == "optimal", start=started)
        return _assign_status(lp, result)


def _refuse_discrete_parts(lp: Any) -> None:
    has_sos = lp.has_sos() if _IS_PULP_4 else lp.sos1 or lp.sos2
    if has_sos or lp.isMIP():
        part = "SOS constraints" if has_sos else "integer variables"
        raise pulp.PulpSolverError(
            f"affsolve solves linear programs only, and the model has {part}: "
            "Solver(mip=False) solves the relaxation"
        )


def _problem(lp: Any, variables: list[Any], constraints: list[Any]) -> Problem:
    # PuLP itself tells variables apart by their hashes: `==` makes a constraint.
    column = {hash(variable): j for j, variable in enumerate(variables)}
    rows = Rows()
    for i, constraint in enumerate(constraints, 1):
        terms = list(constraint.items())
        rows.add(
            constraint.name or f"_C{i}",
            [column[hash(variable)] for variable, _ in terms],
            [entry for _, entry in terms],
            (constraint.getLb(), constraint.getUb()),
        )
    objective = lp.objective
    terms = [] if objective is None else objective.items()
    return rows.problem(
        [variable.name for variable in variables],
        [(variable.lowBound, variable.upBound) for variable in variables],
        [(column[hash(variable)], cost) for variable, cost in terms],
        constant=0.0 if objective is None else objective.constant,
        maximize=lp.sense == pulp.LpMaximize,
    )


def _assign(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    if result.status != "optimal":
        # An earlier plan must not pass for this one. PuLP 4 cannot take a price away.
        nothing = math.nan if _IS_PULP_4 else None
        for variable in variables:
            variable.varValue, variable.dj = None, nothing
        for constraint in constraints:
            constraint.pi = constraint.slack = nothing
        return
    assert result.x is not None
    assert result.activities is not None
    y, z = prices(result)
    for variable, value, price in zip(variables, result.x.tolist(), z.tolist(), strict=True):
        variable.varValue, variable.dj = value, price
    activities = result.activities.tolist()
    for constraint, activity, price in zip(constraints, activities, y.tolist(), strict=True):
        constraint.pi, constraint.slack = price, 0.0 - float(constraint.constant) - activity


def _assign_status(lp: Any, result: Result) -> Any:
    """For PuLP 3."""
    name = _STATUSES[result.status]
    status = getattr(pulp, f"LpStatus{name}", pulp.LpStatusNotSolved)
    lp.assignStatus(status, getattr(pulp, f"LpSolution{name}", pulp.LpSolutionNoSolutionFound))
    if result.status == "interrupted":
        raise KeyboardInterrupt
    return status


# So that `pulp.getSolver` and a solver's JSON find us. PuLP 3 has no public way.
if hasattr(pulp, "addSolver"):
    pulp.addSolver(Solver)
else:
    pulp.apis._all_solvers.append(Solver)
