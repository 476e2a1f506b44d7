"""Primal-dual affine scaling (Monteiro, Adler and Resende, 1990).

The weights are the slacks over their duals, and the direction is Newton's for products of zero.
The other primal-dual methods are subclasses, with a `_move` or a `step` of their own.
"""

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.directions import Direction, Directions
from affsolve.methods.point import Heading, Point, measure
from affsolve.methods.slack_passes import advance
from affsolve.methods.start import Start

# The share of the way to the boundary. With no centring, a blocked step must keep further off.
BLOCKED_SHARE, FREE_SHARE = 0.66, 0.9


class PrimalDualAffineScaling:
    name = "primal-dual"
    patience = 20

    def __init__(self, form: StandardForm, system: NewtonSystem) -> None:
        self._form, self._system = form, system
        self._directions = Directions(form, system)

    def start(self, start: Start) -> Point:
        self._slacks, self._duals = start.slacks, start.duals
        return measure(self._form, start.x, start.y, "start", 0.0)

    def step(self, point: Point) -> Point | None:
        s, v = self._slacks, self._duals
        mu = float(np.dot(s, v)) / max(s.size, 1)
        self._directions.factor(point, s, v, mu)
        direction, primal, dual = self._move(mu)
        x, self._slacks = advance(self._form, point.x, s, primal, direction.x)
        y, self._duals = point.y + dual * direction.y, v + dual * direction.duals
        heading = Heading(direction.x, direction.y)
        return measure(self._form, x, y, "newton", min(primal, dual), heading)

    def _move(self, mu: float) -> tuple[Direction, float, float]:
        """A direction, and the primal and dual lengths to go along it."""
        direction = self._directions.towards(np.zeros(self._slacks.size))
        longest = min(direction.lengths())
        return direction, *direction.lengths(BLOCKED_SHARE + (FREE_SHARE - BLOCKED_SHARE) * longest)
