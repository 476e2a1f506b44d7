"""From an optimal answer to an optimal vertex of the model as read, and its ranges."""

from dataclasses import replace
from functools import partial

from affsolve.engine.verdict import Verdict
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options
from affsolve.presolve import unreduced
from affsolve.problem import Problem
from affsolve.simplex.ranging import ranging
from affsolve.simplex.run import SimplexRun

# For each row and column. A crossover that needs more has lost the optimum.
CLEAN_UP_PIVOTS = 5
# A first vertex that misses a row by more is worth the pivots of a tighter tolerance.
TIDY = 1e-10


def at_vertex(problem: Problem, optimal: Verdict, options: Options, monitor: Monitor) -> Verdict:
    """What cannot be added in time is left out, with a warning. The answer stays verified."""
    verdict = optimal
    try:
        if verdict.simplex is None:
            verdict = _crossed_over(problem, verdict, options, monitor)
        if verdict.simplex is None:
            return replace(verdict, warning="Crossover failed, so the answer is no vertex.")
        if options.ranging:
            ranges = ranging(verdict.simplex, partial(monitor.progress, "ranging"))
            verdict = replace(verdict, ranging=ranges)
    except LimitReached as limit:
        lack = "The answer is no vertex" if verdict.simplex is None else "There are no ranges"
        return replace(verdict, warning=f"{limit} {lack}.")
    except KeyboardInterrupt:
        return replace(verdict, status="interrupted", message="The solve was interrupted.")
    return verdict


def _crossed_over(
    problem: Problem, verdict: Verdict, options: Options, monitor: Monitor
) -> Verdict:
    assert verdict.answer is not None
    monitor.before_step()
    run = SimplexRun(unreduced(problem), monitor, monitor.method, "crossover", near=verdict.answer)
    simplex = run.simplex
    for attempt, outcome in enumerate(run.outcomes(CLEAN_UP_PIVOTS)):
        answer = run.answer(verdict.finished_by)
        if attempt == 0 and answer.audit.residuals.primal > TIDY:
            continue
        # A ray whose gain is rounding does not spoil a vertex that passes the check.
        if (
            outcome in ("optimal", "unbounded")
            and simplex.is_vertex
            and answer.is_optimal(options.tol)
        ):
            return replace(verdict, answer=answer, simplex=simplex)
    return verdict
