"""The clock, the limits and the iteration log of one solve."""

import math
from collections.abc import Callable
from time import perf_counter

from affsolve.linalg.structure import Structure
from affsolve.methods.point import Point
from affsolve.options import POTENTIAL_REDUCTION, TEXTBOOK, Options
from affsolve.problem import Vector
from affsolve.result import Iterate, Iteration, Pivot, PotentialIteration, Setup, Status

# Gets each record with the model's x, or with None if the record is of an auxiliary program.
IterateHook = Callable[[Iteration, Vector | None], object]
# Gets the name of a long task that has no iterations, and the share that is done, or NaN.
ProgressHook = Callable[[str, float], object]

# More than any screen's table shows. A large model's iterates would swamp its JSON.
MOST_KEPT_COLUMNS = 100


class LimitReached(Exception):
    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status: Status = status

    @classmethod
    def of_iterations(cls, limit: int) -> "LimitReached":
        return cls("iteration_limit", f"The iteration limit of {limit} was reached.")


class Monitor:
    def __init__(
        self,
        options: Options,
        sense: float,
        on_setup: Callable[[Setup], object] | None,
        on_iteration: Callable[[Iteration], object] | None,
        on_iterate: IterateHook | None,
        on_progress: ProgressHook | None = None,
    ) -> None:
        self._started = perf_counter()
        self._options, self._sense = options, sense
        self._on_setup, self._on_iteration, self._on_iterate = on_setup, on_iteration, on_iterate
        self._on_progress = on_progress
        self.history: list[Iteration] = []
        self.iterations = 0
        self.reused: list[str] = []  # the parts of a warm start that served
        self.structure: Structure | None = None  # of the model's own factor, for the next solve
        self.iteration_limit = options.max_iter
        self.counts_crossover = True  # against that limit
        self._polls_left = math.inf

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def method(self) -> str:
        """Of the last record."""
        return self.history[-1].method if self.history else self._options.method

    @property
    def iterations_left(self) -> float:
        limit = self.iteration_limit
        return math.inf if limit is None else limit - self.iterations

    def unlogged(self, polls: float = math.inf) -> "Monitor":
        """For work that keeps to the clock, but is neither shown nor counted.

        `polls` is its budget: unlike a time, that is the same on every machine.
        """
        other = Monitor(self._options, self._sense, None, None, None)
        other._started, other.iteration_limit, other._polls_left = self._started, None, polls
        return other

    def poll(self) -> None:
        self._polls_left -= 1
        if self._polls_left < 0:
            raise LimitReached("stalled", "The budget of work was spent.")
        limit = self._options.time_limit
        if limit is not None and self.seconds >= limit:
            raise LimitReached("time_limit", f"The time limit of {limit:g} s was reached.")

    def progress(self, task: str, share: float) -> None:
        self.poll()
        if self._on_progress is not None:
            self._on_progress(task, share)

    def before_step(self) -> None:
        """The very first start is no iteration, so that a limit always has a point to report."""
        if not self.history:
            return
        limit = self.iteration_limit
        if limit is not None and self.iterations >= limit:
            raise LimitReached.of_iterations(limit)
        self.poll()

    def report_setup(self, setup: Setup) -> None:
        if self._on_setup is not None and not self.history:
            self._on_setup(setup)
            self._on_setup = None

    def report(
        self, method: str, point: Point, phase: str | None, model_x: Callable[[Point], Vector]
    ) -> None:
        """Only the first start is iteration 0: a later one costs a factorization like any step."""
        self.iterations += bool(self.history)
        sense = 1.0 if phase else self._sense
        record = Iteration(
            self.iterations,
            method,
            phase or point.phase,
            sense * point.primal_objective,
            sense * point.dual_objective,
            point.primal_infeasibility,
            point.dual_infeasibility,
            point.gap,
            point.step,
            self.seconds,
        )
        if self._options.method == TEXTBOOK:
            x = None if phase else model_x(point) + 0.0
            kept = None if x is None or x.size > MOST_KEPT_COLUMNS else tuple(x.tolist())
            record = Iterate(**record, x=kept)
        elif method == POTENTIAL_REDUCTION:
            record = PotentialIteration(**record, potential=point.potential)
        self._keep(record, None if phase else lambda: model_x(point))

    def report_pivot(
        self,
        method: str,
        phase: str,
        standing: tuple[float, float, float],
        pivot: tuple[str | None, str | None, float],
        model_x: Callable[[], Vector] | None,
    ) -> None:
        """The caller counts the pivots. A basic solution's two objectives are equal."""
        (objective, *infeasibilities), (entering, leaving, step) = standing, pivot
        objective = (self._sense if model_x else 1.0) * objective + 0.0
        record = Pivot(
            self.iterations,
            method,
            phase,
            objective,
            objective,
            infeasibilities[0],
            infeasibilities[1],
            0.0,
            step,
            self.seconds,
            entering,
            leaving,
        )
        self._keep(record, model_x)

    def _keep(self, record: Iteration, model_x: Callable[[], Vector] | None) -> None:
        self.history.append(record)
        if self._on_iterate is not None:
            self._on_iterate(record, model_x() if model_x else None)
        if self._on_iteration is not None:
            self._on_iteration(record)
