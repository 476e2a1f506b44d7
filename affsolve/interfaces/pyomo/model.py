"""From the active part of a Pyomo model to a Problem."""

from dataclasses import dataclass
from typing import Any

from pyomo import environ as pyo
from pyomo.core.expr import identify_variables
from pyomo.network import Port
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components

from affsolve.interfaces.shared.rows import Bounds, Rows
from affsolve.problem import Problem

# Any other active component, such as an SOS or a disjunction, limits the model in another way.
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression),
    *(pyo.Set, pyo.RangeSet, pyo.Suffix, pyo.ExternalFunction, Port),
}
_ONLY_LP = "affsolve solves linear programs only"


@dataclass(frozen=True)
class Program:
    """The components, in the order of the columns and the rows of `problem`."""

    model: Any
    problem: Problem
    variables: list[Any]
    constraints: list[Any]
    objective: Any


def translated(model: Any) -> Program:
    """The columns are the variables that are used and not fixed. A row needs a bound."""
    _refuse_other_components(model)
    objective = _objective(model)
    columns, rows = _Columns(), Rows()
    costs: list[tuple[int, float]] = []
    constant = 0.0
    if objective is not None:
        terms = _linear(objective.expr, objective)
        costs = list(zip(columns.of(terms), terms.linear_coefs, strict=True))
        constant = terms.constant
    constraints = []
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        terms, bounds = _row(constraint)
        if bounds != (None, None):
            constraints.append(constraint)
            rows.add(constraint.name, columns.of(terms), terms.linear_coefs, bounds, terms.constant)
    variables = columns.variables
    for variable in variables:
        if not variable.is_continuous():
            raise ValueError(
                f"{_ONLY_LP}, and variable {variable.name!r} is discrete: "
                "TransformationFactory('core.relax_integer_vars') gives the relaxation"
            )
    problem = rows.problem(
        [variable.name for variable in variables],
        [variable.bounds for variable in variables],
        costs,
        constant=constant,
        maximize=objective is not None and objective.sense == pyo.maximize,
    )
    return Program(model, problem, variables, constraints, objective)


class _Columns:
    """Numbers the variables as they are met."""

    def __init__(self) -> None:
        self.variables: list[Any] = []
        self._numbers: dict[int, int] = {}

    def of(self, terms: Any) -> list[int]:
        numbers = self._numbers
        for variable in terms.linear_vars:
            if id(variable) not in numbers:
                numbers[id(variable)] = len(self.variables)
                self.variables.append(variable)
        return [numbers[id(variable)] for variable in terms.linear_vars]


def _refuse_other_components(model: Any) -> None:
    if isinstance(model, pyo.Block) and not model.is_constructed():
        raise ValueError(f"model {model.name!r} is abstract: solve its create_instance()")
    _, others = categorize_valid_components(model, active=True, valid=_UNDERSTOOD)
    for kind, components in others.items():
        raise ValueError(f"{_ONLY_LP}, and {components[0].name!r} is an active {kind.__name__}")


def _objective(model: Any) -> Any:
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        first, second = (each.name for each in objectives[:2])
        raise ValueError(f"affsolve takes one objective, but {first!r} and {second!r} are active")
    return objectives[0] if objectives else None


def _row(constraint: Any) -> tuple[Any, Bounds]:
    if constraint._linear_canonical_form:  # a row of a matrix, which keeps no expression
        return constraint.canonical_form(), (constraint.lb, constraint.ub)
    lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
    return _linear(body, constraint), (lower, upper)


def _linear(expression: Any, owner: Any) -> Any:
    """Its terms, with parameters and fixed variables at their present values."""
    try:
        terms = generate_standard_repn(expression, quadratic=False)
        terms.constant = float(terms.constant)
    except TypeError:
        for variable in identify_variables(expression):
            if variable.fixed and variable.value is None:
                raise ValueError(f"variable {variable.name!r} is fixed, but has no value") from None
        raise
    if not terms.is_linear():
        raise ValueError(f"{_ONLY_LP}, and {owner.name!r} is not linear")
    return terms
