"""Ends an interior solve on the optimal face (Mehrotra and Ye, 1993).

The columns that are heading for a bound are put on it. The others move as little as they can to
meet `A x = b`, and the duals as little as they can to price those columns at zero.
"""

from dataclasses import replace

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.face_passes import drop_vanished, face_residuals, guess_face
from affsolve.methods.point import Point, measure
from affsolve.problem import Vector

# A try costs most of an iteration. So it waits for a small error, or a fair one and a clear guess.
SMALL_ERROR, FAIR_ERROR, CLEAR_GUESS = 1e-7, 1e-2, 0.7
# After an early try, the next waits for this share of its error.
AFTER_A_MISS = 1e-2
ROUNDS, ROUGH = 4, 1e-4
# Relative errors. The guess was wrong if the first solve leaves the largest, or the last the next.
HOPELESS, WRONG, EXACT = 1e-8, 1e-12, 1e-16
# At the end of a run, a face this close will do if it gains a digit on the iterate.
CLOSE = 1e-9
# Where no face is found, a column that is this near its bound has arrived.
ARRIVED = 1e-12


class FaceFinder:
    """Serves one run of a method."""

    def __init__(self, form: StandardForm, system: NewtonSystem, tol: float) -> None:
        self._form, self._system, self._due = form, system, max(tol, SMALL_ERROR)
        self._early = FAIR_ERROR
        self._before: Point | None = None

    def near(self, point: Point) -> Point | None:
        """An exact optimum, if the step to `point` reveals one."""
        before, self._before = self._before, point
        if before is None or not point.error <= max(self._due, self._early):
            return None
        x, side, weights, doubt = guess_face(self._form, before, point)
        if not (point.error <= self._due or doubt < CLEAR_GUESS):
            return None
        self._early = AFTER_A_MISS * point.error
        self._system.factor(weights)
        allowed = min(CLOSE, point.error / 10) if point.error <= self._due else 0.0
        return _projected(self._form, self._system, point, x, side, max(WRONG, allowed))


def tidied(form: StandardForm, point: Point) -> Point:
    """An iterate with the columns that have arrived put on their bounds."""
    x = point.x.copy()
    for bounds in (form.lower, form.u):
        near = x[: bounds.size]
        np.copyto(near, bounds, where=np.abs(near - bounds) <= ARRIVED)
    return replace(point, x=x)


def _projected(
    form: StandardForm, system: NewtonSystem, point: Point, x: Vector, side: Vector, allowed: float
) -> Point | None:
    y, is_between = point.y, side == 0
    g, r, missed, _ = face_residuals(form, side, x, y)
    for _ in range(ROUNDS):
        dx, dy, _ = system.solve(g, r, ROUGH)
        x, y, earlier = x + dx[0] * is_between, y + dy[1], missed
        drop_vanished(x, point.x)
        drop_vanished(y, point.y)
        g, r, missed, overstepped = face_residuals(form, side, x, y)
        if overstepped > HOPELESS or not EXACT < missed < earlier / 4:
            break
    return measure(form, x, y, "face", 1.0) if max(missed, overstepped) <= allowed else None
