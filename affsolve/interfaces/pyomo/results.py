"""From our Result to Pyomo's."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from affsolve.interfaces.pyomo.model import Program
from affsolve.interfaces.shared.prices import prices
from affsolve.problem import Problem, Vector
from affsolve.result import Result

_ENDINGS = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "iteration_limit": (SolverStatus.aborted, TerminationCondition.maxIterations),
    "time_limit": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
    "interrupted": (SolverStatus.aborted, TerminationCondition.userInterrupt),
    "stalled": (SolverStatus.error, TerminationCondition.solverFailure),
}


def results_of(program: Program, result: Result, suffixes: Iterable[str]) -> Any:
    """Only an optimum is a solution. It has the `suffixes`, and those that the model declares."""
    problem, results = program.problem, SolverResults()
    solver, facts = results.solver, results.problem
    solver.name = "affsolve"
    solver.status, solver.termination_condition = _ENDINGS[result.status]
    solver.termination_message = result.message
    solver.wallclock_time = result.solve_seconds
    facts.name = program.model.name
    facts.number_of_constraints, facts.number_of_variables = problem.A.shape
    facts.number_of_continuous_variables = problem.c.size
    facts.number_of_nonzeros = problem.A.nnz
    facts.number_of_objectives = int(program.objective is not None)
    if program.objective is not None:
        facts.sense = program.objective.sense
    if result.status == "optimal":
        facts.lower_bound = facts.upper_bound = result.objective
        declared = (name for name in ("dual", "rc", "slack") if hasattr(program.model, name))
        solution, results._smap = _solution(program, result, {*suffixes, *declared})
        if isinstance(program.model, IBlock):
            solution.symbol_map, solution.default_variable_value = results._smap, None
        results.solution.insert(solution)
    return results


def load(model: Any, results: Any) -> None:
    if isinstance(model, IBlock):
        model.load_solution(results.solution(0))
        return
    if not hasattr(model, "solutions"):  # a block that is solved by itself
        model.solutions = ModelSolutions(model)
    model.solutions.load_from(results)
    results.solution.clear()


def _solution(program: Program, result: Result, suffixes: set[str]) -> tuple[Any, Any]:
    """With the map from its labels to the components."""
    assert result.x is not None
    assert result.activities is not None
    solution, symbols = Solution(), SymbolMap()
    solution.status, solution.gap = SolutionStatus.optimal, 0.0

    def fill(table: Any, prefix: str, components: list[Any], vectors: dict[str, Vector]) -> None:
        wanted = [key for key in vectors if key == "Value" or key.lower() in suffixes]
        labels = [f"{prefix}{number}" for number in range(1, len(components) + 1)]
        symbols.addSymbols(list(zip(components, labels, strict=True)))
        for key in wanted:
            for label, value in zip(labels, vectors[key].tolist(), strict=True):
                table.setdefault(label, {})[key] = value

    y, z = prices(result)
    fill(solution.variable, "x", program.variables, {"Value": result.x, "Rc": z})
    slacks = _slacks(program.problem, result.activities)
    fill(solution.constraint, "c", program.constraints, {"Dual": y, "Slack": slacks})
    if program.objective is not None:
        fill(solution.objective, "o", [program.objective], {"Value": np.array([result.objective])})
    return solution, symbols


def _slacks(problem: Problem, activities: Vector) -> Vector:
    """The bound less the activity. Of a range, Pyomo's own interfaces take the farther bound."""
    below, above = (
        np.where(np.isfinite(bound), bound - activities, 0.0)
        for bound in (problem.row_lower, problem.row_upper)
    )
    return np.where(np.abs(above) > np.abs(below), above, below)
