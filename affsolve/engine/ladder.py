"""What follows the methods when the judge has accepted nothing: after a doubt, or after a stall."""

from dataclasses import replace

from affsolve.engine.attempts import Attempts
from affsolve.engine.refinement import refined
from affsolve.engine.verdict import Verdict
from affsolve.judge import ROUNDING
from affsolve.judge.answer import checked_answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import SIMPLEX, Options
from affsolve.presolve import unreduced
from affsolve.problem import Problem
from affsolve.simplex.method import Simplex
from affsolve.simplex.run import PIVOTS_BETWEEN_POLLS, SimplexRun

# The budget is counted, not timed, so that a verdict does not depend on the machine. A pivot costs
# the model's size, and a crossover at least one for each row. A rational step costs one column.
PIVOT_BUDGET, RATIONAL_BUDGET = 200_000_000, 1_000_000
# The pivots start from an answer this good, and number at most so many for each row and column.
NEAR, MOST_PIVOTS = 1e-3, 10


class Ladder:
    """It also leads to a `vertex`, if one is asked for."""

    def __init__(self, found: Attempts, options: Options, monitor: Monitor, vertex: bool) -> None:
        self._found, self._options, self._monitor = found, options, monitor
        self._needs_vertex = vertex
        self._simplex: Simplex | None = None
        self._exact: Verdict | None = None

    def climb(self) -> Verdict:
        found = self._found
        if found.best and not found.is_decided:
            found.offer(refined(found.problem, found.best))
        start = found.best if found.is_near else None
        if self._is_done or not (start or self._options.handover):
            return found.verdict()
        cause, was_vertex = "Crossover failed.", found.vertex is not None
        try:
            self._pivot(is_stalled=start is None)
            if not self._is_done:
                self._prove()
        except LimitReached as limit:
            cause = str(limit)
            if limit.status != "stalled" and not found.is_near:
                raise
        verdict = self._exact or found.verdict()
        if start and verdict.agrees_with(start):
            verdict = replace(verdict, finished_by=start.method, interior=start)
        elif start and start.audit.is_accepted:
            verdict = found.verdict()  # the exact one rests on rounding in the data
        if start and not (self._needs_vertex or was_vertex):
            return replace(verdict, simplex=None, basis=None)
        if self._needs_vertex and verdict.status == "optimal" and not verdict.basis:
            return verdict.warned(f"{cause} The answer is no vertex.")
        return verdict

    @property
    def _is_done(self) -> bool:
        found = self._found
        has_vertex = found.vertex is not None or not self._needs_vertex
        return found.has_certificate or (found.is_decided and has_vertex)

    def _pivot(self, *, is_stalled: bool) -> None:
        """Pivots that only settle a doubt are neither shown nor counted."""
        found, problem, monitor = self._found, self._found.problem, self._monitor
        name, phase = (SIMPLEX, found.phase) if is_stalled else (monitor.method, "crossover")
        if not (is_stalled or self._needs_vertex):
            monitor = within_budget(problem, monitor)
            monitor.poll()
        elif not (is_stalled or monitor.counts_crossover):
            monitor.iteration_limit = None
        monitor.before_step()
        near = None if is_stalled and not (found.best and found.best.error <= NEAR) else found.best
        run = SimplexRun(unreduced(problem), monitor, name, phase, bool(found.phase), near)
        self._simplex, found.method = run.simplex, SIMPLEX
        for outcome in run.outcomes(MOST_PIVOTS):
            if not found.is_decided:
                found.offer_certificates(*run.certificates(outcome))
            answer = checked_answer(problem, *run.simplex.refined(), SIMPLEX)
            if not (answer.audit.is_accepted or found.has_certificate):
                answer = min(answer, refined(problem, answer), key=found.rank)
            if found.has_certificate or answer.audit.backward_error <= ROUNDING:
                break
        found.offer_vertex(answer, run.simplex)

    def _prove(self) -> None:
        from affsolve.engine.exact_verdict import despite_rounding

        found, poll = self._found, self._monitor.unlogged(RATIONAL_BUDGET).poll
        near = found.best if found.is_near else None
        self._exact = despite_rounding(found.problem, self._simplex, near, poll)


def within_budget(problem: Problem, monitor: Monitor) -> Monitor:
    pivots = PIVOT_BUDGET // (1 + problem.A.nnz + sum(problem.A.shape))
    return monitor.unlogged(pivots // PIVOTS_BETWEEN_POLLS if pivots > problem.A.shape[0] else 0)
