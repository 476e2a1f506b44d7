"""Problem in, Result out.

    Problem -> presolve -> form -> method <-> linalg
                                     |
    Result <- judge <- postsolve <---+

`engine/` does the work, on a minimisation. `textbook/` takes its place for the textbook method.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from affsolve.engine.crossover import at_vertex, with_ranges
from affsolve.engine.explanations import TieSearch, optimal_face, with_any_conflict
from affsolve.engine.number_places import span_advice
from affsolve.engine.strategy import decide
from affsolve.engine.tiny_numbers import without_dust_bounds_and_costs, without_dust_entries
from affsolve.engine.verdict import Verdict, stands
from affsolve.engine.warm_start import (
    WarmStart,
    start_from_result,
    start_from_values,
    start_from_vectors,
)
from affsolve.linalg.blas_memory import reserve_buffers
from affsolve.methods.monitor import IterateHook, Monitor, ProgressHook
from affsolve.options import SIMPLEX_METHODS, TEXTBOOK, Options, maximizes
from affsolve.problem import Problem, variant
from affsolve.result import VERDICTS, Exact, Iteration, Origin, Ranging, Result, Setup, later
from affsolve.textbook.strategy import TextbookStrategy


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
    # Negation is exact, so a check on this model is a check on the one given.
    minimisation = as_read = variant(
        problem, c=sense * problem.c, constant=sense * problem.constant, maximize=False
    )
    # Iterates overflow on a model with no optimum. The loop notices that by itself.
    with np.errstate(all="ignore"):
        minimisation = without_dust_entries(minimisation)
        verdict = _decided(minimisation, options, monitor, start)
        # A tiny bound or cost counts in an optimum, but rounding alone must not rule one out.
        if verdict.status in ("infeasible", "unbounded", "stalled"):
            clean = without_dust_bounds_and_costs(minimisation)
            if clean is not minimisation and not stands(clean, verdict, options.tol):
                minimisation, verdict = clean, _decided(clean, options, monitor, start)
        interior = verdict.answer
        wants_vertex = options.vertex or options.ranging or options.exact
        if (wants_vertex or options.method in SIMPLEX_METHODS) and verdict.status == "optimal":
            if not counts_crossover:
                monitor.iteration_limit = None
            verdict = at_vertex(minimisation, verdict, options, monitor)
        if explains and verdict.status == "infeasible":
            verdict = with_any_conflict(minimisation, verdict, options, monitor)
        if options.exact:
            verdict = _with_proof(as_read, verdict, options, monitor)
            if verdict.exact:
                minimisation, interior = as_read, verdict.answer
        if options.ranging and verdict.status == "optimal" and verdict.simplex:
            verdict = with_ranges(verdict, verdict.simplex, monitor)
        elif options.ranging and verdict.exact_basis:
            verdict = verdict.warned(
                "There are no ranges: in doubles, the exact basis is singular."
            )
    if verdict.status == "stalled" and (advice := span_advice(problem)):
        verdict = replace(verdict, message=f"{verdict.message} {advice}")
    ranges = verdict.ranging
    if ranges is not None:
        ranges = Ranging(np.sort(sense * ranges.costs) + 0.0, ranges.rhs + 0.0)
    answer, penalized = verdict.answer, verdict.penalized_objective
    priced = answer if verdict.status != "unbounded" else None
    ties = None
    if verdict.status == "optimal" and interior and answer:
        face = optimal_face(minimisation, answer) if verdict.exact else minimisation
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
        warnings=[*minimisation.warnings, *verdict.warnings],
        basis=verdict.exact_basis or (verdict.simplex.basis() if verdict.simplex else None),
        ranging=ranges,
        slacks=answer.slacks(problem) if answer else None,
        unique=later(ties.unique) if ties else None,
        movable=later(ties.movable) if ties else (),
        conflict=verdict.conflict,
        penalized_objective=None if penalized is None else sense * penalized + 0.0,
        reused=tuple(dict.fromkeys(monitor.reused)),
        exact=_negated(verdict.exact) if verdict.exact and sense < 0 else verdict.exact,
        solve_seconds=monitor.seconds,
    )
    structure, scaled = (
        (None, verdict.simplex.scaled) if verdict.simplex else (monitor.structure, None)
    )
    vars(result)["_origin"] = Origin(problem.col_names, problem.row_names, structure, scaled)
    return result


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
    if options.method == TEXTBOOK:
        return TextbookStrategy(problem, options, monitor).decide()
    return decide(problem, options, monitor, start)
