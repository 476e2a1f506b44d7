"""Newton's directions from a primal-dual point: one factorization, and a solve for each target."""

from typing import NamedTuple

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.point import Point
from affsolve.methods.slack_passes import by_column, rates_of
from affsolve.methods.vector_passes import reach
from affsolve.methods.weights import SHIFT, Damping, harmless_error
from affsolve.problem import Vector

# Of a solve, relative to the direction's largest entry.
ACCURATE = 1e-10


class Direction(NamedTuple):
    x: Vector
    y: Vector
    slacks: Vector
    duals: Vector
    primal_reach: float
    dual_reach: float

    def lengths(self, share: float = 1.0) -> tuple[float, float]:
        return share / max(self.primal_reach, share), share / max(self.dual_reach, share)


class Directions:
    """Serves one run of a method."""

    def __init__(self, form: StandardForm, system: NewtonSystem) -> None:
        self._form, self._system = form, system
        self._damping = Damping()

    def factor(self, point: Point, slacks: Vector, duals: Vector, mu: float) -> None:
        self._point, self._slacks, self._duals = point, slacks, duals
        self._inverse, self._harmless = 1 / slacks, harmless_error(point, mu)
        self._damping.observe(point, mu)
        curvature = by_column(self._form, duals, self._inverse, 1)
        self._system.factor(self._damping.weights(point, curvature, mu), SHIFT)

    def towards(self, products: Vector, accuracy: float = ACCURATE, share: float = 1) -> Direction:
        """The step to `slacks * duals = products` that removes `share` of both residuals."""
        form, inverse, v = self._form, self._inverse, self._duals
        z, r, aim = self._point.z, self._point.r, products
        if share != 1:
            z, r, aim = share * z, share * r, products - (1 - share) * self._slacks * v
        g = z - by_column(form, aim, inverse, -1)
        dx, dy, _ = self._system.solve(g[None], r[None], accuracy, self._harmless)
        (rates,) = rates_of(form, dx, inverse)
        dv = products * inverse - v * (1 + rates)
        return Direction(dx[0], dy[0], rates * self._slacks, dv, reach(rates), reach(dv / v))
