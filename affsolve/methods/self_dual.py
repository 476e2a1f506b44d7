"""The homogeneous self-dual embedding (Ye, Todd and Mizuno, 1994; Xu, Hung and Ye, 1996).

A variable `tau` multiplies the costs, the right-hand sides and the bounds, and its dual `kappa` is
the dual objective less the primal one. If tau stays positive, the point over tau is an optimum. If
it vanishes, the point is a certificate.

The embedding is a cone, so each step ends by dividing the point by tau. The loop then sees an
ordinary point, and the predictor and the correctors see one more slack, which is 1, with its dual.
"""

from dataclasses import replace

import numpy as np

from affsolve.methods.directions import ACCURATE, Direction
from affsolve.methods.point import Heading, Point, measure
from affsolve.methods.predictor_corrector import PredictorCorrector
from affsolve.methods.slack_passes import advance, by_column
from affsolve.methods.start import Start
from affsolve.methods.vector_passes import reach
from affsolve.problem import Vector


class SelfDual(PredictorCorrector):
    """A direction's x and y leave out `dtau` times the point, which that division would undo."""

    name = "self-dual"

    def start(self, start: Start) -> Point:
        self._tau = 1.0  # as it would be without the divisions
        slacks, duals = np.append(start.slacks, 1.0), np.append(start.duals, start.mu)
        return super().start(start._replace(slacks=slacks, duals=duals))

    def step(self, point: Point) -> Point:
        form, s, v = self._form, self._slacks[:-1], self._duals[:-1]
        self._gap = self._slacks @ self._duals
        mu = float(self._gap) / self._slacks.size
        self._directions.factor(point, s, v, mu)
        self._residuals = point.r, point.z - by_column(form, v, np.ones(v.size), -1)
        self._per_tau = self._directions.towards(-s * v)

        direction, primal, dual = self._move(mu)
        # A length for each side would save a step or two, but loses many certificates.
        length = min(primal, dual)
        tau = 1 + length * direction.slacks[-1]
        self._tau *= tau
        x, s = advance(form, point.x, s, length / tau, direction.x)
        y = point.y + length / tau * direction.y
        self._slacks = np.append(s, 1.0)
        self._duals = (self._duals + length * direction.duals) / tau
        moved = measure(form, x, y, "newton", length, Heading(direction.x, direction.y))
        return replace(moved, scale=min(self._tau, 1.0))

    def _direction(self, products: Vector, accuracy: float = ACCURATE) -> Direction:
        """The residuals fall by the same share as the products do."""
        s, v, per_tau = self._slacks, self._duals, self._per_tau
        fixed = self._directions.towards(products[:-1], accuracy, 1 - products.sum() / self._gap)
        # The equation for kappa comes down to `priced(direction) + gap * dtau = 0`.
        dtau = -self._priced(fixed) / (self._priced(per_tau) + self._gap)
        dx, dy = fixed.x + dtau * per_tau.x, fixed.y + dtau * per_tau.y
        ds = np.append(fixed.slacks + dtau * per_tau.slacks, 0.0) + dtau * s
        dv = (products - v * ds) / s - v
        return Direction(dx, dy, ds, dv, reach(ds / s), reach(dv / v))

    def _priced(self, direction: Direction) -> float:
        primal, dual = self._residuals
        return float(primal @ direction.y - dual @ direction.x)
