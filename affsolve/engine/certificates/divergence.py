"""Notices when the steps of a method point along a certificate."""

from collections import deque

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.judge.optimality import CLEAN
from affsolve.methods.point import Point
from affsolve.problem import Vector

# A direction is worth a closer look when its margin is this many times what its flaws could
# account for at the current point. On a solvable model the two are about equal.
CONVINCING = 100
# After a look that found no proof, the next direction must be this much better.
RAISED_BAR = 100
# Once its scale has fallen this far, a self-dual point may be a certificate itself.
VANISHING_SCALE = 1e-2


class Divergence:
    def __init__(self, form: StandardForm, tol: float) -> None:
        self._form, self._tol = form, tol
        self._recent: deque[Point] = deque(maxlen=3)
        self._bars = {"farkas": float(CONVINCING), "ray": float(CONVINCING)}

    def hints(self, point: Point) -> tuple[Vector | None, Vector | None]:
        """Rough Farkas multipliers and a rough ray, if there is cause to look for them."""
        self._recent.append(point)
        earlier = self._recent[0]
        if point.heading is None:
            return None, None
        farkas = ray = None
        if (
            point.primal_infeasibility > min(self._tol, CLEAN)
            and point.residual_norm > earlier.residual_norm / 2
        ):
            farkas = self._farkas(point, point.heading.y)
        if point.dual_infeasibility > max(self._tol, earlier.dual_infeasibility / 2):
            ray = self._ray(point, point.heading.x)
        if point.scale < VANISHING_SCALE:
            farkas = self._farkas(point, point.y) if farkas is None else farkas
            ray = self._ray(point, point.x) if ray is None else ray
        return farkas, ray

    def _farkas(self, point: Point, y: Vector) -> Vector | None:
        form = self._form
        combined = form.A.transposed_times(y)
        held_below = np.minimum(combined[: form.bounded], 0)
        combined[: form.bounded] -= held_below
        margin = form.b @ y - form.lower @ held_below - form.u @ combined[: form.boxed]
        if not margin > 0:
            return None
        flaws = np.abs(combined[form.boxed :]) @ (1 + point.scale * np.abs(point.x[form.boxed :]))
        return y if self._clears("farkas", float(margin), float(flaws)) else None

    def _ray(self, point: Point, dx: Vector) -> Vector | None:
        form = self._form
        ray = dx.copy()
        ray[: form.boxed] = 0
        np.maximum(ray[: form.bounded], 0, out=ray[: form.bounded])
        margin = -(form.c @ ray)
        if not margin > 0:
            return None
        flaws = np.abs(form.A.times(ray)) @ (1 + point.scale * np.abs(point.y))
        return ray if self._clears("ray", float(margin), float(flaws)) else None

    def _clears(self, kind: str, margin: float, flaws: float) -> bool:
        if not margin > self._bars[kind] * flaws:
            return False
        self._bars[kind] *= RAISED_BAR
        return True
