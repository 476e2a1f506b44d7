"""The iteration on `min c'x, Ax = b, x >= 0`, with nothing added to what the books say."""

import math

import numpy as np

from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.point import Heading, Point
from affsolve.options import TEXTBOOK, TextbookSettings
from affsolve.problem import Vector
from affsolve.textbook.start import Program

# The Newton system divides by its weights, and a step of size 1 takes a column to 0.
LEAST_WEIGHT = 1e-200
# With no interior, the first phase never gets a full step. It ends at this relative residual.
FEASIBLE = 1e-10
# An artificial column above this has not left.
ARTIFICIAL_GONE = 1e-6


class Textbook:
    """A point's heading holds the direction of the next step, and the multipliers behind it."""

    name = TEXTBOOK

    def __init__(self, program: Program, system: NewtonSystem, settings: TextbookSettings) -> None:
        self._program, self._system, self._settings = program, system, settings
        self.in_first_phase = program.needs_first_phase
        self.last_move = math.inf
        """The length of the last step, unless that only sought feasibility."""

    def start(self) -> Point:
        return self._measured(self._program.x, "start", 0.0)

    def step(self, point: Point) -> Point:
        assert point.heading is not None
        x, dx, theta = point.x, point.heading.x, self._settings.step_size
        room = np.where(dx < 0, -x / dx, np.inf)
        t = theta * float(room.min(initial=np.inf)) if theta else 0.0
        if self.in_first_phase:
            t = min(1.0, t)
        elif self._settings.step == "short":
            # With scaling, `dx / x` is `-x * z`.
            t = float(theta / np.linalg.norm(np.where(dx != 0, dx / x, 0)))
        # A column that reaches its bound must not miss it by rounding.
        moved = np.where(room <= t, 0.0, x + t * dx)
        if self.in_first_phase:
            self.in_first_phase = t < 1
            return self._measured(moved, "feasibility", t)
        self.last_move = float(np.linalg.norm(moved - x))
        is_artificial = self._program.artificial(x) > ARTIFICIAL_GONE
        return self._measured(moved, "feasibility" if is_artificial else "descent", t)

    def _measured(self, x: Vector, phase: str, step: float) -> Point:
        program = self._program
        A, b, c = program.A, program.b, program.c
        # Only a fixed column starts at 0, and it must stay there without scaling too.
        weights = x * x if self._settings.scaling else np.sign(program.x)
        self._system.factor(np.maximum(weights, LEAST_WEIGHT))
        dx, y = self._solved(c, np.zeros(A.rows), weights)
        # Small reduced costs are lost to rounding in `c - A'y`, but not in the refined direction.
        z = np.where(weights > LEAST_WEIGHT, -dx / weights, c - A.transposed_times(y))

        own = program.without_artificial(x)
        r = b - A.times(own)
        infeasibility = _largest(np.abs(r) / (1 + A.times(own, True)))
        if infeasibility <= FEASIBLE:
            self.in_first_phase = False
        heading = Heading(dx, y)
        if self.in_first_phase:
            heading = Heading(*self._solved(np.zeros(A.columns), r, weights))
        primal, dual = float(c @ x), float(b @ y)
        return Point(
            x,
            y,
            r,
            z,
            residual_norm=_largest(np.abs(r)),
            cost=primal,
            primal_objective=primal + program.constant,
            dual_objective=dual + program.constant,
            primal_infeasibility=infeasibility,
            dual_infeasibility=_largest(-z / (1 + program.cost_terms(y))),
            gap=abs(primal - dual) / (1 + abs(primal)),
            phase=phase,
            step=step,
            heading=heading,
        )

    def _solved(self, g: Vector, r: Vector, weights: Vector) -> tuple[Vector, Vector]:
        found = self._system.solve(g[None], r[None])
        return np.where(weights > LEAST_WEIGHT, found.dx[0], 0.0), found.dy[0]


def _largest(values: Vector) -> float:
    return float(values.max(initial=0)) + 0.0
