"""When a textbook run ends, and why."""

from enum import Enum

import numpy as np

from affsolve.methods.loop import MOST_STEPS
from affsolve.methods.monitor import LimitReached
from affsolve.methods.point import Point
from affsolve.options import Options, textbook_settings
from affsolve.textbook.method import Textbook
from affsolve.textbook.start import Program

# Under this share of its terms, `x * z` is rounding, and a step along it would go anywhere.
VANISHED = 1e-14
# A first-phase step that removes no more than this share of the residual is stuck at the boundary.
JAMMED = 1e-12
# Far beyond any finite bound, and far short of an overflow in `x * x`.
RUNAWAY = 1e30


class End(Enum):
    """Each value starts a sentence."""

    GAP = "The gap rule was met"
    STEP = "The step rule was met"
    GRADIENT = "The gradient rule was met"
    VANISHED = "The direction vanished"
    RAY = "No bound blocks the direction"
    RUNAWAY = "The iterates ran away"
    JAMMED = "The first phase stopped short of a feasible point"

    @property
    def claims_optimum(self) -> bool:
        return self in (End.GAP, End.STEP, End.GRADIENT, End.VANISHED)


class StopRule:
    def __init__(self, method: Textbook, program: Program, options: Options) -> None:
        self._method, self._program, self._options = method, program, options
        self._rule = End[textbook_settings(options).stop.upper()]
        self._steps, self._residual = 0, np.inf
        self.end: End | None = None

    def has_ended(self, point: Point) -> bool:
        self.end = self._end(point)
        if self.end is None and self._options.max_iter is None and self._steps >= MOST_STEPS:
            raise LimitReached.of_iterations(MOST_STEPS)
        self._steps, self._residual = self._steps + 1, point.residual_norm
        return self.end is not None

    def _end(self, point: Point) -> End | None:
        assert point.heading is not None
        if point.x.max(initial=0) > RUNAWAY:
            return End.RUNAWAY
        if self._method.in_first_phase:
            # A step of t removes that share of the residual, unless the rows contradict each other.
            has_gained = point.residual_norm <= (1 - point.step / 2) * self._residual
            return End.JAMMED if self._steps and not (point.step > JAMMED and has_gained) else None
        gradient = float(np.linalg.norm(point.x * point.z))
        sizes = {End.GAP: point.gap, End.STEP: self._method.last_move, End.GRADIENT: gradient}
        if sizes[self._rule] <= self._options.tol:
            return self._rule
        if gradient <= VANISHED * np.linalg.norm(point.x * self._program.cost_terms(point.y)):
            return End.VANISHED
        return End.RAY if (point.heading.x >= 0).all() else None
