"""Dual affine scaling (Adler, Resende, Veiga and Karmarkar, 1989).

The duals of the bounds stay positive, and x is estimated. With no upper bounds the weights are
`1 / z**2`, and Dikin's direction is `dy = (A D A')^-1 b`.
"""

import numpy as np

from affsolve.methods.affine import ROUGH, AffineScaling, Move
from affsolve.methods.point import Heading, Point, measure
from affsolve.methods.slack_passes import by_column, rates_of
from affsolve.methods.start import Start
from affsolve.methods.weights import SHIFT
from affsolve.problem import Vector


class DualAffineScaling(AffineScaling):
    name, is_dual = "dual", True

    def start(self, start: Start) -> Point:
        self._duals, self._mu = start.duals, start.mu
        self._ones = np.ones(start.duals.size)
        return measure(self._form, start.x, start.y, "start", 0.0)

    def step(self, point: Point) -> Point:
        form = self._form
        self._damping.observe(point, self._mu)
        residual = point.z - by_column(form, self._duals, self._ones, -1)
        directions = self._directions(point, residual)
        phase, move, length, estimate = self._mixed(directions, np.abs(residual).max(initial=0))
        self._duals = self._duals * (1 + length * move.rates)
        x = point.x + estimate
        # What the estimate oversteps its bounds by shows as a residual instead.
        np.maximum(x[: form.bounded], form.lower, out=x[: form.bounded])
        np.minimum(x[: form.boxed], form.u, out=x[: form.boxed])
        y = point.y + length * move.y
        return measure(form, x, y, phase, length, Heading(directions.x[2], move.y))

    def _directions(self, point: Point, residual: Vector) -> Move:
        form, v, mu = self._form, self._duals, self._mu
        self._factors = v
        weights = self._damping.weights(point, by_column(form, v, v, 1), mu, 1 / mu)
        self._system.factor(weights, SHIFT / mu)
        slacks = np.concatenate(
            [point.x[: form.bounded] - form.lower, form.u - point.x[: form.boxed]]
        )
        products = v * slacks
        r = np.zeros((3, form.A.rows))
        # Starting from the last estimate of x, not from 0, keeps its small parts from rounding.
        r[0] = point.r
        g = np.array(
            [by_column(form, products, v, -1), -by_column(form, self._ones, v, -1), residual]
        )
        found = self._system.solve(g, r, ROUGH)
        rates = -rates_of(form, found.dx, v)
        rates[0] -= products
        rates[1] += 1
        return Move(*found, rates)

    def _less_centring(self, move: Move, cut: Vector) -> Move:
        g = by_column(self._form, cut, self._duals, -1)
        dx, dy, error = self._system.solve(g[None], move.error[None])
        rates = move.rates - cut - rates_of(self._form, dx, self._duals)[0]
        return Move(move.x + dx[0], move.y + dy[0], error[0], rates)
