"""Primal-dual affine scaling (Monteiro, Adler and Resende, 1990).

The weights are the slacks over their duals, and the direction is Newton's for products of zero.
"""

from typing import NamedTuple

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.point import Heading, Point, measure
from affsolve.methods.slack_passes import advance, by_column, rates_of
from affsolve.methods.start import Start
from affsolve.methods.vector_passes import reach
from affsolve.methods.weights import SHIFT, Damping, harmless_error
from affsolve.problem import Vector

# The share of the way to the boundary. With no centring, a blocked step must keep further off.
BLOCKED_SHARE, FREE_SHARE = 0.66, 0.9


class Direction(NamedTuple):
    x: Vector
    y: Vector
    slacks: Vector
    duals: Vector
    primal_reach: float
    dual_reach: float

    def lengths(self, share: float = 1.0) -> tuple[float, float]:
        return share / max(self.primal_reach, share), share / max(self.dual_reach, share)


class PrimalDualAffineScaling:
    name = "primal-dual"
    patience = 20

    def __init__(self, form: StandardForm, system: NewtonSystem) -> None:
        self._form, self._system = form, system
        self._damping = Damping()

    def start(self, start: Start) -> Point:
        self._slacks, self._duals = start.slacks, start.duals
        return measure(self._form, start.x, start.y, "start", 0.0)

    def step(self, point: Point) -> Point:
        s, v = self._slacks, self._duals
        mu = float(np.dot(s, v)) / max(s.size, 1)
        self._inverse, self._harmless = 1 / s, harmless_error(point, mu)
        self._damping.observe(point, mu)
        curvature = by_column(self._form, v, self._inverse, 1)
        self._system.factor(self._damping.weights(point, curvature, mu), SHIFT)

        direction, primal, dual = self._move(point, mu)
        x, self._slacks = advance(self._form, point.x, s, primal, direction.x)
        y, self._duals = point.y + dual * direction.y, v + dual * direction.duals
        heading = Heading(direction.x, direction.y)
        return measure(self._form, x, y, "newton", min(primal, dual), heading)

    def _move(self, point: Point, mu: float) -> tuple[Direction, float, float]:
        """A direction, and the primal and dual lengths to go along it."""
        direction = self._direction(point, np.zeros(self._slacks.size))
        longest = min(direction.lengths())
        return direction, *direction.lengths(BLOCKED_SHARE + (FREE_SHARE - BLOCKED_SHARE) * longest)

    def _direction(self, point: Point, products: Vector, accuracy: float = 1e-10) -> Direction:
        """Newton's step to feasibility and to `slacks * duals = products`."""
        form, inverse, v = self._form, self._inverse, self._duals
        g = point.z - by_column(form, products, inverse, -1)
        dx, dy, _ = self._system.solve(g[None], point.r[None], accuracy, self._harmless)
        (rates,) = rates_of(form, dx, inverse)
        dv = products * inverse - v * (1 + rates)
        return Direction(dx[0], dy[0], rates * self._slacks, dv, reach(rates), reach(dv / v))
