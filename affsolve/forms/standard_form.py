"""The scaled problem that the methods solve, and the way back from it."""

from dataclasses import dataclass

import numpy as np

from affsolve.forms.scaling import typical_size
from affsolve.forms.variables import variables_of, with_activities
from affsolve.linalg.sparse import Matrix, matrix_of
from affsolve.problem import Indices, Problem, Vector

# Under this share, what is left of a row's terms would pass for a right-hand side and set a scale.
ROUNDING = 1e-14


@dataclass(frozen=True)
class StandardForm:
    """Minimise `c @ x` subject to `A @ x = b`.

    The first `bounded` columns are at least `lower`, and the first `boxed` of those are at most u.
    The rest are free. The distances to all these bounds form one vector, the slacks: `x - lower`,
    then `u - x`. A lower bound is 0 unless the column's range has 0 inside it.
    """

    A: Matrix
    b: Vector
    c: Vector
    lower: Vector
    u: Vector

    # Column j is (the model's variable `source[j]` less its origin) / x_unit[j]. The variables are
    # the model's columns, then its rows' activities.
    source: Indices
    origin: Vector
    x_unit: Vector
    y_unit: Vector
    objective_unit: float
    objective_origin: float

    @property
    def bounded(self) -> int:
        return self.lower.size

    @property
    def boxed(self) -> int:
        return self.u.size

    def model_direction(self, dx: Vector) -> Vector:
        variables = np.zeros(self.origin.size)
        variables[self.source] = dx * self.x_unit
        return variables[: self.origin.size - self.A.rows]

    def model_x(self, x: Vector) -> Vector:
        return self.origin[: self.origin.size - self.A.rows] + self.model_direction(x)

    def own_x(self, variables: Vector) -> Vector:
        """From the model's columns and then its rows' activities."""
        return (variables - self.origin)[self.source] / self.x_unit

    def model_y(self, y: Vector) -> Vector:
        return y * self.y_unit


def standard_form(problem: Problem) -> StandardForm:
    """Write a minimisation as `A x - activities = 0`, and scale it."""
    A, columns = matrix_of(problem.A), problem.c.size
    lower, upper, costs, row_scale, scale = variables_of(problem)
    # The origin is the value nearest to zero: shifting by a far bound would cost digits.
    origin = np.minimum(np.maximum(lower, 0), upper)
    flipped = np.abs(upper) < np.abs(lower)
    near, far = np.where(flipped, upper, lower) - origin, np.where(flipped, lower, upper) - origin
    free, open_ended = np.isinf(near), np.isinf(far)
    boxed = np.flatnonzero(~open_ended & (lower < upper))
    bounded = np.concatenate([boxed, np.flatnonzero(open_ended & ~free)])
    source = np.concatenate([bounded, np.flatnonzero(free)]).astype(np.int32)

    scale = (scale * np.where(flipped, -1, 1))[source]
    b = origin[columns:] - A.times(origin[:columns])
    b[np.abs(b) <= ROUNDING * A.times(origin[:columns], True)] = 0
    b *= row_scale
    c = costs[source] * scale
    u = far[boxed] / scale[: boxed.size]
    least = near[bounded] / scale[: bounded.size]
    primal_size, dual_size = typical_size(b, np.concatenate([least, u])), typical_size(c)
    return StandardForm(
        A=with_activities(A).scaled_columns(source, row_scale, scale),
        b=b / primal_size,
        c=c / dual_size,
        lower=least / primal_size,
        u=u / primal_size,
        source=source,
        origin=origin,
        x_unit=scale * primal_size,
        y_unit=row_scale * dual_size,
        objective_unit=primal_size * dual_size,
        objective_origin=problem.constant + float((problem.c * origin[:columns]).sum()),
    )
