"""From an optimal answer to an optimal vertex of the model as read, and its ranges."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from affsolve.engine.verdict import Verdict
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options
from affsolve.presolve import unreduced
from affsolve.problem import Problem
from affsolve.simplex.method import Simplex
from affsolve.simplex.ranging import ranging
from affsolve.simplex.run import SimplexRun

# For each row and column. A crossover that needs more has lost the optimum.
CLEAN_UP_PIVOTS = 5
# A first vertex that misses a row by more is worth the pivots of a tighter tolerance.
TIDY = 1e-10


def at_vertex(problem: Problem, optimal: Verdict, options: Options, monitor: Monitor) -> Verdict:
    if optimal.simplex:
        return optimal
    return _if_in_time(
        optimal,
        "The answer is no vertex.",
        lambda: _crossed_over(problem, optimal, options, monitor),
    )


def with_ranges(optimal: Verdict, simplex: Simplex, monitor: Monitor) -> Verdict:
    progress = partial(monitor.progress, "ranging")
    return _if_in_time(
        optimal,
        "There are no ranges.",
        lambda: replace(optimal, ranging=ranging(simplex, progress)),
    )


def _if_in_time(optimal: Verdict, lack: str, extended: Callable[[], Verdict]) -> Verdict:
    """What cannot be added in time is left out, with a warning. The answer stays verified."""
    try:
        return extended()
    except LimitReached as limit:
        return optimal.warned(f"{limit} {lack}")
    except KeyboardInterrupt:
        return replace(optimal, status="interrupted", message="The solve was interrupted.")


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
    return verdict.warned("Crossover failed, so the answer is no vertex.")
