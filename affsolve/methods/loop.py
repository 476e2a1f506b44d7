"""The one iteration loop: step, yield the measured point, watch the progress."""

import math
from collections.abc import Callable, Iterator
from typing import Protocol

from affsolve.methods.point import Point

# A measure has improved when it falls under this share of its last mark.
IMPROVEMENT = 0.7
# A measure this far under the tolerance is done: its further fall is no sign of life.
DONE = 0.1
# On a long way to the optimum the gap may stand still while a feasible objective falls this much.
NEARLY_FEASIBLE, OBJECTIVE_GAIN = 1e-6, 0.05
# A backstop against progress that is real but hopelessly slow.
MOST_STEPS = 1000


class Stepper(Protocol):
    def start(self, distance: float) -> Point: ...
    def step(self, point: Point) -> Point: ...


class Method(Stepper, Protocol):
    name: str
    patience: int
    """The steps without improvement that count as a stall."""


def iterates(
    method: Stepper,
    distance: float,
    before_step: Callable[[], None],
    has_ended: Callable[[Point], bool],
) -> Iterator[Point]:
    """The method's points, up to the end. The caller stops early when it has a verdict."""
    before_step()
    point = method.start(distance)
    while point.is_finite:
        yield point
        if has_ended(point):
            return
        before_step()
        point = method.step(point)


class Progress:
    def __init__(self, patience: int, tol: float) -> None:
        self._patience, self._done = patience, DONE * tol
        self._marks = [math.inf] * 4
        self._objective = math.inf
        self._idle = self._steps = 0

    def has_ended(self, point: Point) -> bool:
        self._steps += 1
        self._idle += 1
        # Far from the optimum the objective shrinks with the gap, so their ratio stays near 1.
        absolute_gap = (
            point.gap * (1 + abs(point.primal_objective)) if point.gap > self._done else 0
        )
        measures = (absolute_gap, point.gap, point.residual_norm, point.dual_infeasibility)
        for k, value in enumerate(measures):
            if value < IMPROVEMENT * self._marks[k] and self._marks[k] > self._done:
                self._marks[k], self._idle = value, 0
        objective = point.primal_objective
        gained = objective < self._objective - OBJECTIVE_GAIN * (1 + abs(objective))
        if gained and point.primal_infeasibility < NEARLY_FEASIBLE:
            self._objective, self._idle = objective, 0
        patience = self._patience if point.error > self._done else 3
        return self._idle > patience or self._steps > MOST_STEPS
