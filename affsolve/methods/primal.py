"""Primal affine scaling (Dikin, 1967): x stays inside its bounds, and the duals are estimated."""

import numpy as np

from affsolve.methods.affine import ROUGH, AffineScaling, Move
from affsolve.methods.point import Heading, Point, measure
from affsolve.methods.slack_passes import advance, by_column, rates_of
from affsolve.methods.start import Start
from affsolve.methods.weights import SHIFT, harmless_error
from affsolve.problem import Vector

# Once the gap is this far ahead of the reduced costs' signs, the wrong ones have too little weight
# to count in the estimate. They get this many times more, in up to this many extra estimates.
LEAST_GAP_PER_DUAL_ERROR, WRONG_SIGN_BOOST, MOST_REPAIRS = 1e-6, 1e4, 4


class PrimalAffineScaling(AffineScaling):
    name, is_dual = "primal", False

    def start(self, start: Start) -> Point:
        self._slacks, self._mu, self._repairs = start.slacks, start.mu, 0
        self._minus_one = np.full(start.slacks.size, -1.0)
        return measure(self._form, start.x, start.y, "start", 0.0)

    def step(self, point: Point) -> Point:
        self._damping.observe(point, self._mu)
        lagging = point.gap < LEAST_GAP_PER_DUAL_ERROR * point.dual_infeasibility
        if lagging and point.phase != "start" and self._repairs < MOST_REPAIRS:
            return self._repair_duals(point)
        self._from = point
        directions = self._directions(point)
        phase, move, length, estimate = self._mixed(directions, point.residual_norm)
        x, self._slacks = advance(self._form, point.x, self._slacks, length, move.x)
        y = point.y + estimate
        return measure(self._form, x, y, phase, length, Heading(move.x, directions.y[2]))

    def _directions(self, point: Point) -> Move:
        form, mu = self._form, self._mu
        inverse = self._factors = 1 / self._slacks
        self._weights = self._damping.weights(point, by_column(form, inverse, inverse, 1), mu, mu)
        self._system.factor(self._weights, SHIFT * mu)
        g, r = np.zeros((3, form.A.columns)), np.zeros((3, form.A.rows))
        # Starting from the last reduced costs, not from c, keeps the small ones from rounding.
        g[0], g[1], r[2] = point.z, by_column(form, self._minus_one, inverse, -1), point.r
        found = self._system.solve(g, r, ROUGH)
        return Move(*found, rates_of(form, found.dx, inverse))

    def _less_centring(self, move: Move, cut: Vector) -> Move:
        form, harmless = self._form, harmless_error(self._from, self._mu)
        g = by_column(form, cut, self._factors, -1)
        dx, dy, error = self._system.solve(g[None], move.error[None], harmless=harmless)
        dx += move.x
        return Move(dx[0], move.y + dy[0], error[0], rates_of(form, dx, self._factors)[0])

    def _repair_duals(self, point: Point) -> Point:
        form, weights = self._form, self._weights
        self._repairs += 1
        wrong = np.flatnonzero(point.z[form.boxed : form.bounded] < 0) + form.boxed
        weights[wrong] = np.minimum(WRONG_SIGN_BOOST * weights[wrong], weights.max())
        self._system.factor(weights, SHIFT * self._mu)
        dy = self._system.solve(point.z[None], np.zeros((1, form.A.rows)), ROUGH).dy
        return measure(form, point.x, point.y + dy[0], "duals", 0.0)
