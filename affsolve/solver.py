"""Problem in, Result out.

    Problem -> presolve -> form -> method <-> linalg
                                     |
    Result <- judge <- postsolve <---+

`engine/` does the work, on a minimisation. `textbook/` takes its place for the textbook method.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from affsolve.engine.certificates.wording import crossing_message
from affsolve.engine.explanations import TieSearch, optimal_face, with_any_conflict, with_ranges
from affsolve.engine.number_places import span_advice
from affsolve.engine.strategy import decide, stands
from affsolve.engine.tiny_numbers import without_dust_bounds_and_costs, without_dust_entries
from affsolve.engine.verdict import Verdict
from affsolve.engine.warm_start import (
    WarmStart,
    start_from_result,
    start_from_values,
    start_from_vectors,
)
from affsolve.judge.answer import Answer
from affsolve.judge.bound import safe_bound
from affsolve.linalg.blas_memory import reserve_buffers
from affsolve.methods.monitor import IterateHook, Monitor, ProgressHook
from affsolve.options import TEXTBOOK, USUAL_TOL, Options, maximizes
from affsolve.problem import Problem, variant
from affsolve.result import VERDICTS, Exact, Iteration, Origin, Ranging, Result, Setup, later
from affsolve.textbook.strategy import TextbookStrategy

SENSITIVE = (
    "The model is ill conditioned: a change in the last bits of its numbers can move the optimum "
    "by more than one part in 1e8."
)


def solve(
    problem: Problem,
    options: Options | None = None,
    *,
    warm_start: Result | Mapping[str, float] | str | PathLike[str] | None = None,
    callback: Callable[[Iteration], object] | None = None,
    **keywords: Any,
) -> Result:
    """Solve a linear program, and check the answer on the model as given.

    The keywords are the fields of `Options`, and override `options`. `callback` gets the record of
    each iteration. Ctrl-C gives the status `interrupted`.

    `warm_start` is an earlier result, a solution file, or values by column. It is matched by name,
    so the model may have changed in any way. It only changes how the answer is reached.

    Raises:
        MemoryError: If the factor would not fit in memory.
        ValueError: If an option is bad, or `x0` is not strictly inside the model.
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"solve takes a Problem, as affsolve.read gives, not {type(problem)}")
    options = replace(options, **keywords) if options else Options(**keywords)
    return run(problem, options, warm_start=warm_start, on_iteration=callback)


def run(
    problem: Problem,
    options: Options,
    *,
    warm_start: object = None,
    on_setup: Callable[[Setup], object] | None = None,
    on_iteration: Callable[[Iteration], object] | None = None,
    on_iterate: IterateHook | None = None,
    on_progress: ProgressHook | None = None,
    counts_crossover: bool = True,
    explains: bool = True,
) -> Result:
    """`counts_crossover` says whether `max_iter` limits crossover too, as it does not in SciPy.

    Unless it `explains`, there is no search for a conflict.
    """
    reserve_buffers()
    sense = -1.0 if maximizes(options, problem.maximize) else 1.0
    start = _matched_start(problem, options, warm_start)
    start = None if start is None or start.is_empty else replace(start, y=sense * start.y)
    monitor = Monitor(options, sense, on_setup, on_iteration, on_iterate, on_progress)
    monitor.counts_crossover = counts_crossover
    # Negation is exact, so a check on this model is a check on the one given.
    as_read = variant(
        problem, c=sense * problem.c, constant=sense * problem.constant, maximize=False
    )
    # Iterates overflow on a model with no optimum. The loop notices that by itself.
    with np.errstate(all="ignore"):
        solved, verdict = _decided_without_dust(as_read, options, monitor, start)
        if explains and verdict.status == "infeasible":
            verdict = with_any_conflict(solved, verdict, options, monitor)
        if options.exact:
            verdict = _with_proof(as_read, verdict, options, monitor)
        if options.ranging and verdict.basis:
            verdict = with_ranges(verdict, monitor)
    solved = as_read if verdict.exact else solved
    return _result(problem, solved, _with_advice(problem, verdict), options, monitor, sense)


def _decided_without_dust(
    problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None
) -> tuple[Problem, Verdict]:
    """A tiny bound or cost counts in an optimum, but rounding alone must not rule one out."""
    problem = without_dust_entries(problem)
    verdict = _decided(problem, options, monitor, start)
    if verdict.status in ("infeasible", "unbounded", "stalled"):
        clean = without_dust_bounds_and_costs(problem)
        if clean is not problem and not stands(clean, verdict, options.tol):
            return clean, _decided(clean, options, monitor, start)
    return problem, verdict


def _with_advice(problem: Problem, verdict: Verdict) -> Verdict:
    if verdict.status == "stalled" and (advice := span_advice(problem)):
        return replace(verdict, message=f"{verdict.message} {advice}")
    if verdict.status == "optimal" and (answer := verdict.answer):
        is_lost_to_rounding = verdict.proof == "exact" and not answer.is_optimal(USUAL_TOL)
        if answer.audit.is_sensitive or is_lost_to_rounding:
            return verdict.warned(SENSITIVE)
    return verdict


def _result(
    problem: Problem,
    solved: Problem,
    verdict: Verdict,
    options: Options,
    monitor: Monitor,
    sense: float,
) -> Result:
    """In the `sense` of the problem. `solved` is the minimisation that the verdict is of."""
    ranges, answer, penalized = verdict.ranging, verdict.answer, verdict.penalized_objective
    if ranges is not None:
        ranges = Ranging(np.sort(sense * ranges.costs) + 0.0, ranges.rhs + 0.0)
    priced = answer if verdict.status != "unbounded" else None
    ties = None
    if verdict.status == "optimal" and answer:
        is_exact = verdict.proof == "exact"
        face = optimal_face(solved, answer) if is_exact else solved
        interior = answer if is_exact else verdict.interior or answer
        ties = TieSearch(face, interior, answer, options, monitor.seconds)
    # Adding 0.0 turns -0.0 into 0.0.
    result = Result(
        status=verdict.status,
        message=verdict.message,
        objective=sense * priced.audit.objective + 0.0 if priced else None,
        method=options.method,
        finished_by=verdict.finished_by,
        iterations=monitor.iterations,
        x=answer.x + 0.0 if answer else None,
        reduced_costs=sense * priced.audit.reduced_costs + 0.0 if priced else None,
        duals=sense * priced.y + 0.0 if priced else None,
        activities=answer.audit.activities if answer else None,
        residuals=priced.audit.residuals if priced else None,
        certificate=verdict.certificate,
        history=monitor.history,
        warnings=[*solved.warnings, *verdict.warnings],
        basis=verdict.basis,
        ranging=ranges,
        slacks=answer.slacks(problem) if answer else None,
        unique=later(ties.unique) if ties else None,
        movable=later(ties.movable) if ties else (),
        conflict=verdict.conflict,
        penalized_objective=None if penalized is None else sense * penalized + 0.0,
        reused=tuple(dict.fromkeys(monitor.reused)),
        exact=_negated(verdict.exact) if verdict.exact and sense < 0 else verdict.exact,
        proof=verdict.proof,
        bound=later(partial(_bound, solved, priced, sense)) if priced else None,
        solve_seconds=monitor.seconds,
    )
    structure, scaled = (
        (None, verdict.simplex.scaled) if verdict.simplex else (monitor.structure, None)
    )
    vars(result)["_origin"] = Origin(problem.col_names, problem.row_names, structure, scaled)
    return result


def _bound(problem: Problem, answer: Answer, sense: float) -> float | None:
    bound = safe_bound(problem, answer)
    return sense * bound + 0.0 if bound > -np.inf else None


def _matched_start(problem: Problem, options: Options, given: object) -> WarmStart | None:
    if given is not None and options.method == TEXTBOOK:
        raise ValueError(f"warm_start is not for method {TEXTBOOK}, which takes x0")
    if given is None or isinstance(given, WarmStart):
        return given
    if isinstance(given, Result):
        return start_from_result(problem, given)
    if isinstance(given, Mapping):
        return start_from_values(problem, given)
    if not isinstance(given, str | PathLike):
        raise TypeError(f"warm_start takes a Result, a file or values by name, not {type(given)}")
    from affsolve.formats.solutions.reader import read_solution

    with Path(given).open("rb") as stream:
        claim = read_solution(stream, str(given), problem, partial=True)
    return start_from_vectors(problem, claim.x, claim.duals, claim.statuses)


def _with_proof(problem: Problem, verdict: Verdict, options: Options, monitor: Monitor) -> Verdict:
    from affsolve.engine.exact_verdict import proved

    # Exact pivots after a stall are a hand-over like any other.
    may_rescue = verdict.status == "stalled" and options.handover and options.method != TEXTBOOK
    if verdict.status in VERDICTS or may_rescue:
        return proved(problem, verdict, monitor)
    return verdict


def _negated(exact: Exact) -> Exact:
    """Of a minimisation, for the maximisation that it stands for."""
    if exact.objective is None or exact.duals is None:
        return exact
    return replace(exact, objective=-exact.objective, duals=tuple(-each for each in exact.duals))


def _decided(
    problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None
) -> Verdict:
    if options.method == TEXTBOOK and not crossing_message(problem):
        return TextbookStrategy(problem, options, monitor).follow()
    return decide(problem, options, monitor, start)
