"""Turns the barrier's curvature into weights that the factorization can bear."""

import numpy as np

from affsolve.methods.point import Point
from affsolve.methods.vector_passes import damped_inverse
from affsolve.problem import Vector

# Added to the diagonal of A D A', so that a row with no weight left still has a pivot.
SHIFT = 1e-14
# A column that is free, or far from its bounds, curves as if one were 30 times its size away.
FREE_CURVATURE = 1e-3

# A solve may err by this share of the residual, which itself keeps pace with mu.
HARMLESS = 1e-3

FIRST_DAMPING, MOST_DAMPING = 1e-6, 1e-3
# A residual that is this share of the error accounts for the gap too.
DRIFT_SHARE = 0.1
# One step this long, or this many shorter ones, should halve the error.
FULL_STEP, SHORT_STEPS = 0.8, 4


def harmless_error(point: Point, mu: float) -> float:
    """An error in `A dx = r` that neither the residual nor the smallest slacks would notice."""
    return HARMLESS * max(point.residual_norm, HARMLESS * mu)


class Damping:
    """A proximal term `rho (dx / (1 + |x|))**2`: it caps the weights, and moves no solution.

    Too little of it loses the small weights to rounding, and `A x = b` drifts. Too much holds back
    a column that has far to go. The error left by steps that gain nothing tells which it is.
    """

    def __init__(self) -> None:
        self._rho = FIRST_DAMPING
        self._last_error = np.inf
        self._waited = 0

    def weights(self, point: Point, curvature: Vector, mu: float, unit: float = 1.0) -> Vector:
        """Overwrites `curvature`, which is by column and in multiples of `unit`.

        `mu` is the typical product of a slack and its dual.
        """
        damped_inverse(curvature, point.x, FREE_CURVATURE * mu / unit, self._rho / unit)
        return curvature

    def observe(self, point: Point, mu: float) -> None:
        self._waited += 1
        if point.error < self._last_error / 2 or mu > 100 * self._rho:
            self._last_error, self._waited = point.error, 0
        elif point.step > FULL_STEP or self._waited >= SHORT_STEPS:
            self._rho = min(self._rho * 10, MOST_DAMPING) if _drifts(point) else self._rho / 30
            self._last_error, self._waited = point.error, 0


def _drifts(point: Point) -> bool:
    """Whether `A x = b` is what holds the error up: by itself, or priced at large duals."""
    priced = abs(point.r @ point.y) / (1 + abs(point.cost))
    return bool(point.primal_infeasibility >= DRIFT_SHARE * point.error or priced > point.error / 2)
