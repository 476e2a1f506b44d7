"""Drives the pivots on a model or on what presolve left of it, and reports them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from affsolve.judge.answer import Answer, checked_answer
from affsolve.methods.monitor import Monitor
from affsolve.options import DUAL_SIMPLEX, SIMPLEX
from affsolve.presolve import Presolved
from affsolve.problem import Vector
from affsolve.simplex.dual import DualSimplex
from affsolve.simplex.method import Outcome, Simplex

# A model with at most this many rows and columns together shows every pivot.
SMALL_MODEL = 100
# Otherwise a record comes when the count has grown by this share.
THINNING = 0.3
PIVOTS_BETWEEN_POLLS = 20
# A backstop, in pivots for each row and column. Hard models take some tens.
MOST_PIVOTS = 1000
# For a verdict that failed its check: scaling can hide an error, or make rounding look like one.
OTHER_TOLERANCES = (1e-12, 1e-7)


class SimplexRun:
    """The records carry `method`, and `phase` if that is given. `auxiliary` is as in `Attempts`.

    It crosses over from `near`, an answer to the reduced model, or else starts from the slacks.
    """

    def __init__(
        self,
        presolved: Presolved,
        monitor: Monitor,
        method: str,
        phase: str | None = None,
        auxiliary: bool = False,
        near: Answer | None = None,
    ) -> None:
        self._presolved, self._monitor = presolved, monitor
        self.method, self._phase, self._auxiliary = method, phase, auxiliary
        self._start = None if near is None else (near.x, near.y)
        self.simplex = Simplex(presolved.problem, self._start)
        self._is_resumed = False

    def resume(self, statuses: NDArray[np.str_], most_faults: int) -> bool:
        """Start from an earlier basis, unless too many of its values and prices are now wrong."""
        self._is_resumed = self.simplex.start_from_basis(statuses) <= most_faults
        is_dual = isinstance(self.simplex.method, DualSimplex)
        self.method = DUAL_SIMPLEX if is_dual else SIMPLEX
        return self._is_resumed

    def outcomes(self, most_pivots: float = MOST_PIVOTS) -> Iterator[Outcome]:
        """A caller who is not satisfied asks for the next."""
        if self._start is not None:
            self.simplex.cross_over(*self._start, self._monitor.poll)
        elif not self._is_resumed:
            self.simplex.start_from_slacks(self.method == DUAL_SIMPLEX)
        self.simplex.run(0, self._monitor.poll)
        self._monitor.iterations += bool(self._monitor.history)  # only the first start is free
        self._report("start", None, None, 0.0)
        if isinstance(self.simplex.method, DualSimplex):
            if self._pivot_to_end(most_pivots) == "infeasible":
                yield "infeasible"
            self.simplex.turn_primal()
        yield self._pivot_to_end(most_pivots)
        for self.simplex.method.tolerance in OTHER_TOLERANCES:
            yield self._pivot_to_end(most_pivots)

    def answer(self, method: str) -> Answer:
        return checked_answer(self._presolved.given, *self._restored(), method)

    def certificates(self, outcome: Outcome) -> tuple[Vector | None, Vector | None]:
        if outcome == "infeasible":
            return self._presolved.restore_farkas(self.simplex.y), None
        if outcome == "unbounded":
            return None, self._presolved.restore_ray(self.simplex.ray())
        return None, None

    def _pivot_to_end(self, most_pivots: float) -> Outcome:
        simplex, method, monitor = self.simplex, self.simplex.method, self._monitor
        size = simplex.rows + simplex.columns
        outcome = simplex.run(0, monitor.poll)
        while outcome is None:
            if method.pivots > most_pivots * size:
                return "stalled"
            phase, reported = "feasibility" if method.is_in_phase_one else "descent", method.pivots
            due = reported + 1 if size <= SMALL_MODEL else int(reported * (1 + THINNING)) + 10
            while outcome is None and method.pivots < due:
                monitor.before_step()
                before = method.pivots
                batch = min(due - before, PIVOTS_BETWEEN_POLLS, monitor.iterations_left)
                outcome = simplex.run(int(batch), monitor.poll)
                monitor.iterations += method.pivots - before
            if method.pivots > reported:
                step = float(method.step * abs(simplex.x_unit[method.entering]))
                self._report(phase, self._name(method.entering), self._name(method.leaving), step)
        return outcome

    def _report(self, phase: str, entering: str | None, leaving: str | None, step: float) -> None:
        self._monitor.report_pivot(
            self.method,
            self._phase or phase,
            self.simplex.standing(),
            (entering, leaving, step),
            None if self._auxiliary else lambda: self._restored()[0],
        )

    def _restored(self) -> tuple[Vector, Vector]:
        return self._presolved.restore(self.simplex.x, self.simplex.y)

    def _name(self, variable: int) -> str:
        """A column's name, or that of the row whose slack this is."""
        presolved, row = self._presolved, variable - self.simplex.columns
        if row >= presolved.rows.size or presolved.columns.size <= variable < self.simplex.columns:
            return "(shared sum)"
        if row < 0:
            return presolved.given.col_names[int(presolved.columns[variable])]
        return presolved.given.row_names[int(presolved.rows[row])]
