from affsolve.forms.standard_form import StandardForm
from affsolve.problem import Vector

def rates_of(form: StandardForm, dx: Vector, factors: Vector) -> Vector:
    """For each row of dx, the change in the slacks times `factors`."""

def by_column(form: StandardForm, values: Vector, factors: Vector, upper_sign: float) -> Vector:
    """Each column's sum of `values * factors` over its slacks, the upper one times `upper_sign`."""

def advance(
    form: StandardForm, x: Vector, slacks: Vector, length: float, dx: Vector
) -> tuple[Vector, Vector]:
    """x and its slacks after a step of `length * dx`."""
