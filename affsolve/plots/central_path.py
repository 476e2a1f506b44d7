"""The central path of a model with two columns, found with none of the methods' code."""

import numpy as np

from affsolve.plots.geometry import HalfPlanes
from affsolve.problem import Vector

# The cost's weight against the barrier, in units of the cost's range over the region. At the
# first the point is the analytic centre, and at the last the optimum, to far less than a pixel.
_WEIGHTS = np.geomspace(1e-3, 1e5, 160)
# Newton's method has arrived when its step is this share of Dikin's ellipse.
_ARRIVED = 1e-6
# Far more than a start at the last weight's point needs.
_MOST_STEPS = 200


def central_path(bounds: HalfPlanes, cost: Vector, region: Vector) -> Vector:
    """The points that minimise `weight * cost @ x - sum(log(slack))`, by rising weight.

    `region` has the vertices of the part in view. There are no points if it has no interior, or
    if the optimum is missing or runs on without end.
    """
    points = []
    if len(region) and (spread := np.ptp(region @ cost)) > 0:
        x: Vector | None = region.mean(axis=0)
        for weight in _WEIGHTS / spread:
            if x is not None and (x := _centre(bounds, weight * cost, x)) is not None:
                points.append(x)
    return np.reshape(points, (-1, 2))


def _centre(bounds: HalfPlanes, cost: Vector, x: Vector) -> Vector | None:
    """By damped Newton steps, which stay inside Dikin's ellipse and so inside the region."""
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            slack = bounds.limits - bounds.normals @ x
            scaled = bounds.normals / slack[:, None]
            if len(slack) < 2 or not (np.all(slack > 0) and np.isfinite(scaled).all()):
                return None
            _, stiffness, axes = np.linalg.svd(scaled, full_matrices=False)
            step = axes @ (cost + scaled.sum(axis=0)) / stiffness
            length = np.linalg.norm(step)
            if length <= _ARRIVED:
                return x
            x = x - (step / stiffness) @ axes / (1 + length)
    return None
