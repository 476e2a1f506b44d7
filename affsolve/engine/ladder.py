"""What follows the methods when the judge has accepted nothing: after a doubt, or after a stall."""

from dataclasses import replace

from affsolve.engine.attempts import Attempts
from affsolve.engine.refinement import refined
from affsolve.engine.verdict import Verdict
from affsolve.judge import ROUNDING
from affsolve.judge.answer import checked_answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import SIMPLEX, USUAL_TOL, Options
from affsolve.presolve import unreduced
from affsolve.problem import Problem
from affsolve.simplex.method import Simplex
from affsolve.simplex.run import PIVOTS_BETWEEN_POLLS, SimplexRun

# The budget is counted, not timed, so that a verdict does not depend on the machine. A pivot costs
# the model's size, and a crossover at least one for each row. A rational step costs one column.
PIVOT_BUDGET, RATIONAL_BUDGET = 200_000_000, 2_000_000
# After a stall, pivots start from an answer this good.
NEAR = 1e-3
# For each row and column, and twice as many after a stall. More would have lost the optimum.
MOST_PIVOTS = 5


def climb(found: Attempts, options: Options, monitor: Monitor, *, vertex: bool) -> Verdict:
    """Refinement; a refined basis; rational arithmetic. It also leads to a `vertex`, if asked."""

    def is_done() -> bool:
        return found.has_certificate or (found.is_decided and bool(found.vertex or not vertex))

    if found.best and not found.is_decided:
        found.offer(refined(found.problem, found.best))
    start, was_vertex = found.best if found.is_near else None, bool(found.vertex)
    if is_done() or not (start or options.handover):
        return found.verdict()
    # Rows that miss visibly may conflict, so no budget excuses them.
    may_stand = bool(start and (options.tol > USUAL_TOL or not start.falls_short(found.problem)))
    exact, cause = None, "Crossover failed."
    try:
        if start and not vertex:
            monitor = within_budget(found.problem, monitor) if may_stand else monitor.unlogged()
        simplex = _pivot(found, monitor, is_stalled=not start)
        exact = None if is_done() else _prove(found, simplex, monitor)
    except LimitReached as limit:
        if limit.status != "stalled" and not may_stand:
            raise
        cause = str(limit)

    verdict = exact or found.verdict()
    if start and start.audit.is_accepted and not verdict.agrees_with(start):
        verdict = found.verdict()  # the exact verdict rests on rounding in the data
    if start and verdict.agrees_with(start):
        verdict = replace(verdict, finished_by=start.method, interior=start)
    if vertex and verdict.status == "optimal" and not verdict.basis:
        return verdict.warned(f"{cause} The answer is no vertex.")
    is_listed = vertex or was_vertex or not start
    return verdict if is_listed else replace(verdict, basis=None, simplex=None)


def _pivot(found: Attempts, monitor: Monitor, *, is_stalled: bool) -> Simplex:
    problem, best = found.problem, found.best
    name, phase = (SIMPLEX, found.phase) if is_stalled else (monitor.method, "crossover")
    if not (is_stalled or monitor.counts_crossover):
        monitor.iteration_limit = None
    monitor.poll()
    monitor.before_step()
    near = None if is_stalled and not (best and best.error <= NEAR) else best
    run = SimplexRun(unreduced(problem), monitor, name, phase, bool(found.phase), near)
    found.method = SIMPLEX
    for outcome in run.outcomes(MOST_PIVOTS * (1 + is_stalled)):
        if not found.is_decided:
            found.offer_certificates(*run.certificates(outcome))
        answer = checked_answer(problem, *run.simplex.refined(), SIMPLEX, is_vertex=True)
        if not (answer.audit.is_accepted or found.has_certificate):
            answer = min(answer, refined(problem, answer, is_vertex=True), key=found.rank)
        if found.has_certificate or answer.audit.backward_error <= ROUNDING:
            break
    found.offer_vertex(answer, run.simplex)
    return run.simplex


def _prove(found: Attempts, simplex: Simplex, monitor: Monitor) -> Verdict | None:
    from affsolve.engine.exact_verdict import despite_rounding

    near = found.best if found.is_near else None
    return despite_rounding(found.problem, simplex, near, monitor.unlogged(RATIONAL_BUDGET).poll)


def within_budget(problem: Problem, monitor: Monitor) -> Monitor:
    """For pivots that are neither shown nor counted."""
    pivots = PIVOT_BUDGET // (1 + problem.A.nnz + sum(problem.A.shape))
    return monitor.unlogged(pivots // PIVOTS_BETWEEN_POLLS if pivots > problem.A.shape[0] else 0)
