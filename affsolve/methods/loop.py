"""The one iteration loop: step, yield the measured point, watch the progress."""

import math
from collections.abc import Callable, Iterator
from typing import Protocol

from affsolve.methods.point import Point
from affsolve.methods.start import Start

# A measure has improved when it falls under this share of its last mark.
IMPROVEMENT = 0.7
# Under this, its further fall is no sign of life.
ROUNDING = 1e-14
# An error this far under the tolerance is done, and the method gets only this many idle steps.
DONE, LAST_STEPS = 0.1, 3
# On a long way to the optimum the gap may stand still while a feasible objective falls this much.
NEARLY_FEASIBLE, OBJECTIVE_GAIN = 1e-6, 0.05
# A backstop against progress that is real but hopelessly slow.
MOST_STEPS = 1000


class Method(Protocol):
    name: str
    patience: int
    """The steps without improvement that count as a stall."""

    def start(self, start: Start) -> Point: ...

    def step(self, point: Point) -> Point | None:
        """None if the method can get no further."""


def iterates(
    first: Callable[[], Point],
    step: Callable[[Point], Point | None],
    before_step: Callable[[], None],
    has_ended: Callable[[Point], bool],
) -> Iterator[Point]:
    """A method's points, up to the end. The caller stops early when it has a verdict."""
    before_step()
    point: Point | None = first()
    while point is not None and point.is_finite:
        yield point
        if has_ended(point):
            return
        before_step()
        point = step(point)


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
        measures = (point.absolute_gap, point.gap, point.residual_norm, point.dual_infeasibility)
        for k, value in enumerate(measures):
            if value < IMPROVEMENT * self._marks[k] and self._marks[k] > ROUNDING:
                self._marks[k], self._idle = value, 0
        objective = point.cost
        gained = objective < self._objective - OBJECTIVE_GAIN * (1 + abs(objective))
        if gained and point.primal_infeasibility < NEARLY_FEASIBLE:
            self._objective, self._idle = objective, 0
        patience = self._patience if point.error > self._done else LAST_STEPS
        return self._idle > patience or self._steps > MOST_STEPS
