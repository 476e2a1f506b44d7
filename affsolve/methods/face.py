"""Ends an interior solve on the optimal face (Mehrotra and Ye, 1993).

The columns that are heading for a bound are put on it. The others move as little as they can to
meet `A x = b`, and the duals as little as they can to price those columns at zero.
"""

from affsolve.linalg.newton import NewtonSystem
from affsolve.methods._face import drop_vanished, face_residuals, guess_face
from affsolve.methods.point import Point, measure
from affsolve.standard_form import StandardForm

# A try costs most of an iteration. So it waits for a small error, or a fair one and a clear guess.
SMALL_ERROR, FAIR_ERROR, CLEAR_GUESS = 1e-7, 1e-2, 0.7
ROUNDS, ROUGH = 4, 1e-4
# Relative errors. The guess was wrong if the first solve leaves the largest, or the last the next.
HOPELESS, WRONG, EXACT = 1e-8, 1e-12, 3e-16


def on_face(
    form: StandardForm, system: NewtonSystem, before: Point, point: Point, tol: float
) -> Point | None:
    """An exact optimum near `point`, if the step to it from `before` reveals one."""
    is_due = point.error <= max(tol, SMALL_ERROR)
    if not (is_due or point.error <= FAIR_ERROR):
        return None
    x, side, weights, doubt = guess_face(form, before, point)
    if not (is_due or doubt < CLEAR_GUESS):
        return None
    system.factor(weights)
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
    return measure(form, x, y, "face", 1.0) if max(missed, overstepped) <= WRONG else None
