"""Mehrotra's (1992) predictor-corrector method, with Gondzio's (1996) centrality correctors."""

import numpy as np

from affsolve.methods.directions import ACCURATE, Direction
from affsolve.methods.primal_dual import PrimalDualAffineScaling
from affsolve.problem import Vector

# The step goes nearer to the boundary the more of the gap the predictor could close.
LEAST_BOUNDARY_SHARE, MOST_BOUNDARY_SHARE = 0.93, 0.9995
# The predictor is never taken, so it can be rough.
ROUGH = 1e-4
# Gondzio's correctors aim at a step this much longer, with products within this factor of the
# target, and stop once the primal and dual lengths together gain less than this.
STRETCH, REACH_AHEAD, PRODUCT_SPREAD, LEAST_GAIN = 1.3, 0.2, 10, 0.04


class PredictorCorrector(PrimalDualAffineScaling):
    """The affine-scaling direction only predicts how much centring the real one needs."""

    name = "predictor-corrector"
    patience = 15

    def _move(self, mu: float) -> tuple[Direction, float, float]:
        predictor = self._direction(np.zeros(self._slacks.size), ROUGH)
        left = self._products(predictor, *predictor.lengths()).mean() / mu if mu else 0.0
        target = mu * min(left, 1.0) ** 3
        direction = self._centred(target - predictor.slacks * predictor.duals, target)
        share = min(max(1 - left / 20, LEAST_BOUNDARY_SHARE), MOST_BOUNDARY_SHARE)
        return direction, *direction.lengths(share)

    def _direction(self, products: Vector, accuracy: float = ACCURATE) -> Direction:
        return self._directions.towards(products, accuracy)

    def _products(self, direction: Direction, primal: float, dual: float) -> Vector:
        return (self._slacks + primal * direction.slacks) * (self._duals + dual * direction.duals)

    def _centred(self, products: Vector, target: float) -> Direction:
        direction = self._direction(products)
        for _ in range(self._system.spare_solves):
            lengths = direction.lengths()
            if min(lengths) > LEAST_BOUNDARY_SHARE:
                break
            ahead = (min(1.0, STRETCH * length + REACH_AHEAD) for length in lengths)
            trial = self._products(direction, *ahead)
            highest = PRODUCT_SPREAD * target
            products = products + np.maximum(
                np.clip(trial, target / PRODUCT_SPREAD, highest) - trial, -highest
            )
            corrected = self._direction(products)
            gain = sum(corrected.lengths()) - sum(lengths)
            if gain > 0:
                direction = corrected
            if gain < LEAST_GAIN:
                break
        return direction
