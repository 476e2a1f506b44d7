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
GAP_WEIGHT = 6.0
# What each of the two residuals adds to the first gap, as a share of `s @ v`.
CHARGE = 0.1
# A line search ends once it knows the length to this share, or at the rounding of the longest step.
PRECISION, MOST_HALVINGS = 3e-4, 52


class PotentialReduction(PrimalDualAffineScaling):
    name = POTENTIAL_REDUCTION
    patience = 30

    def start(self, start: Start) -> Point:
        point, n = super().start(start), max(start.slacks.size, 1)
        self._q = GAP_WEIGHT * n
        self._charges = np.full(2, CHARGE * n * start.mu)  # primal, then dual
        return replace(point, potential=self._potential())

    def step(self, point: Point) -> Point:
        return replace(super().step(point), potential=self._potential())

    def _gap(self) -> float:
        return float(self._slacks @ self._duals + self._charges.sum())

    def _potential(self) -> float:
        products = self._slacks * self._duals
        return float(self._q * np.log(self._gap()) - np.log(products.size * products).sum())

    def _move(self, mu: float) -> tuple[Direction, float, float]:
        s, v, gap = self._slacks, self._duals, self._gap()
        # Newton's step to these products is the potential's steepest descent, once scaled.
        direction = self._directions.towards(np.full(s.size, gap / self._q))
        rates = direction.slacks / s, direction.duals / v
        # The gap is bilinear in the primal and the dual length.
        linear = np.array([direction.slacks @ v, direction.duals @ s]) - self._charges
        cross = float(direction.slacks @ direction.duals)

        def slope(lengths: Vector, sides: list[int]) -> float:
            pull = self._q / (gap + linear @ lengths + cross * lengths[0] * lengths[1])
            return sum(
                pull * (linear[k] + cross * lengths[1 - k])
                - (rates[k] / (1 + lengths[k] * rates[k])).sum()
                for k in sides
            )

        # Both sides go together, and then the one with more room goes on alone.
        most = np.array(direction.lengths())
        lengths = _line_search(slope, np.zeros(2), [0, 1], most.min())
        lengths = _line_search(slope, lengths, [int(most.argmax())], most.max())
        self._charges *= 1 - lengths
        return direction, float(lengths[0]), float(lengths[1])


def _line_search(
    slope: Callable[[Vector, list[int]], float], lengths: Vector, sides: list[int], most: float
) -> Vector:
    """Lengthens the steps of `sides` for as long as the potential falls, by bisection."""
    low, high, trial = lengths[sides[0]], most, lengths.copy()
    for _ in range(MOST_HALVINGS):
        trial[sides] = middle = (low + high) / 2
        low, high = (middle, high) if slope(trial, sides) < 0 else (low, middle)
        if high - low < PRECISION * high:
            break
    trial[sides] = low
    return trial
