"""Primal-dual potential reduction (Kojima, Mizuno and Yoshise, 1991), from an infeasible start.

Each step lowers the potential of Tanabe, Todd and Ye, `q log(gap) - sum(log(n s v))`, for n slacks
`s` with duals `v`. The gap is `s @ v` plus a charge for the infeasibility that is left, so the
potential can fall without end only on the way to an optimum.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from affsolve.methods.directions import Direction
from affsolve.methods.point import Point
from affsolve.methods.primal_dual import PrimalDualAffineScaling
from affsolve.methods.start import Start
from affsolve.options import POTENTIAL_REDUCTION
from affsolve.problem import Vector

# q over n. The theory's `q = n + sqrt(n)` keeps so near the centre that it takes far more steps.
GAP_WEIGHT = 4.0
# What each of the two residuals adds to the first gap, as a share of `s @ v`.
CHARGE = 0.1
# A line search ends once it knows the length to this share, or at the rounding of the longest step.
PRECISION, MOST_HALVINGS = 2e-3, 52


class PotentialReduction(PrimalDualAffineScaling):
    name = POTENTIAL_REDUCTION
    patience = 30

    def start(self, start: Start) -> Point:
        point, n = super().start(start), max(start.slacks.size, 1)
        self._q = GAP_WEIGHT * n
        self._charges = np.full(2, CHARGE * n * start.mu)  # primal, then dual
        return replace(point, potential=self._potential())

    def step(self, point: Point) -> Point | None:
        before, moved, after = self._potential(), super().step(point), self._potential()
        # Only rounding keeps it from falling, in a step too short to matter.
        return replace(moved, potential=after) if moved and after < before else None

    def _gap(self) -> float:
        return float(self._slacks @ self._duals + self._charges.sum())

    def _potential(self) -> float:
        products = self._slacks * self._duals
        return float(self._q * np.log(self._gap()) - np.log(products.size * products).sum())

    def _move(self, mu: float) -> tuple[Direction, float, float]:
        s, v, gap = self._slacks, self._duals, self._gap()
        # Newton's step to these products is the potential's steepest descent, once scaled.
        direction = self._directions.towards(np.full(s.size, gap / self._q))
        primal_rates, dual_rates = direction.slacks / s, direction.duals / v
        # The gap is bilinear in the primal length and the dual one.
        per_primal, per_dual = np.array([direction.slacks @ v, direction.duals @ s]) - self._charges
        cross = direction.slacks @ direction.duals

        def slope(primal: float, dual: float, moves_primal: bool, moves_dual: bool) -> float:
            pull = self._q / (gap + primal * per_primal + dual * (per_dual + primal * cross))
            total = 0.0
            if moves_primal:
                total += pull * (per_primal + dual * cross) - _log_slope(primal_rates, primal)
            if moves_dual:
                total += pull * (per_dual + primal * cross) - _log_slope(dual_rates, dual)
            return total

        # Both sides go together, and then the one with more room goes on alone.
        most_primal, most_dual = direction.lengths()
        both = _lowest(lambda t: slope(t, t, True, True), 0.0, min(most_primal, most_dual))
        if most_primal > most_dual:
            lengths = _lowest(lambda t: slope(t, both, True, False), both, most_primal), both
        else:
            lengths = both, _lowest(lambda t: slope(both, t, False, True), both, most_dual)
        self._charges *= 1 - np.array(lengths)
        return direction, *lengths


def _log_slope(rates: Vector, length: float) -> float:
    """The derivative of `sum(log(1 + length * rates))`."""
    return float(rates @ (1 / (1 + length * rates)))


def _lowest(slope: Callable[[float], float], low: float, high: float) -> float:
    """The line search, by bisection: the length just short of where the slope turns up."""
    for _ in range(MOST_HALVINGS):
        if high - low < PRECISION * high:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if slope(middle) < 0 else (low, middle)
    return low
