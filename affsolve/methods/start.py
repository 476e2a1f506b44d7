"""Mehrotra's (1992) starting point, with upper bounds and free columns."""

from typing import NamedTuple

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.problem import Vector

# In the standard form's units, where b and c are near 1. It matters when either of them is 0.
LEAST_START = 0.1
# Mehrotra's shift is generous, and a start this much nearer saves an iteration or so.
PULL_IN = 0.35
# A far bound must not set the size of the gap.
LARGEST_PRODUCT_PER_MU = 10


class Start(NamedTuple):
    x: Vector
    y: Vector
    slacks: Vector
    duals: Vector  # one for each slack
    mu: float  # the typical product of a slack and its dual


def least_squares_start(form: StandardForm, system: NewtonSystem, distance: float) -> Start:
    """The least-norm x and reduced costs, moved `distance` times as far inside as usual."""
    bounded, boxed = form.bounded, form.boxed
    g, r = np.zeros((2, form.A.columns)), np.zeros((2, form.A.rows))
    r[0], g[1] = form.b, form.c
    system.factor(np.ones(form.A.columns), 1e-10)
    dx, dy, _ = system.solve(g, r, 1e-4)
    x, y, z = dx[0], dy[1], -dx[1]
    if not bounded:
        return Start(x, y, np.zeros(0), np.zeros(0), 1.0)

    duals = np.concatenate([z[:bounded], -z[:boxed] / 2])
    duals[:boxed] /= 2
    inside, duals = _positive(x[:bounded]), _positive(duals)
    half_gap = inside @ duals[:bounded] / 2
    room = distance * PULL_IN * (inside + half_gap / duals[:bounded].sum())
    duals = distance * (duals + half_gap / inside.sum())
    room[:boxed] = np.minimum(room[:boxed], (form.u - form.lower[:boxed]) / 2)
    mu = float(room @ duals[:bounded]) / bounded

    # A column with a bound below zero stays where it is, if that leaves it the same room.
    lowest = form.lower + room
    x[:bounded] = np.where(form.lower < 0, np.maximum(x[:bounded], lowest), lowest)
    x[:boxed] = np.minimum(x[:boxed], form.u - room[:boxed])
    slacks = np.concatenate([x[:bounded] - form.lower, form.u - x[:boxed]])
    far = np.concatenate([form.lower < 0, np.full(boxed, True)])
    np.minimum(duals, LARGEST_PRODUCT_PER_MU * mu / slacks, out=duals, where=far)
    return Start(x, y, slacks, duals, mu)


def _positive(values: Vector) -> Vector:
    return np.maximum(values + max(-1.5 * float(values.min()), 0), LEAST_START)
