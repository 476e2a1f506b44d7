"""What a verdict leaves open: whether other plans tie, the ranges, or which bounds clash."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from affsolve.engine.ladder import within_budget
from affsolve.engine.verdict import INTERRUPTED, Verdict
from affsolve.forms.variables import all_bounds, with_bounds
from affsolve.judge.answer import Answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options
from affsolve.problem import Problem
from affsolve.simplex.ranging import ranging
from affsolve.simplex.ties import UNKNOWN, Ties, find_ties

# With at most this many rows and columns together, a conflict costs too little to have to ask.
SMALL_MODEL = 200


def with_any_conflict(
    problem: Problem, infeasible: Verdict, options: Options, monitor: Monitor
) -> Verdict:
    """Unless it is asked for, the search is on a budget, and only shortens the certificate."""
    from affsolve.engine.conflict import with_conflict

    is_listed = options.conflict or sum(problem.A.shape) <= SMALL_MODEL
    if not infeasible.conflict and (is_listed or infeasible.finished_by != "presolve"):
        search = monitor if options.conflict else within_budget(problem, monitor)
        found = with_conflict(problem, infeasible, search)
        infeasible = found if options.conflict else replace(found, warnings=infeasible.warnings)
    return infeasible if is_listed else replace(infeasible, conflict=None)


def with_ranges(optimal: Verdict, monitor: Monitor) -> Verdict:
    if not optimal.simplex:
        return optimal.warned("There are no ranges: in doubles, the exact basis is singular.")
    try:
        progress = partial(monitor.progress, "ranging")
        return replace(optimal, ranging=ranging(optimal.simplex, progress))
    except LimitReached as limit:
        return optimal.warned(f"{limit} There are no ranges.")
    except KeyboardInterrupt:
        return replace(optimal, status="interrupted", message=INTERRUPTED, proof=None)


def optimal_face(problem: Problem, answer: Answer) -> Problem:
    """Of an exact answer: each variable with a price, however small, is fixed where it is."""
    values = np.append(answer.x, answer.audit.activities)
    is_priced = np.append(answer.audit.reduced_costs, answer.y) != 0
    return with_bounds(problem, *(np.where(is_priced, values, b) for b in all_bounds(problem)))


class TieSearch:
    """Runs once, when first asked, in the time that the solve left: many scripts never ask."""

    def __init__(
        self, problem: Problem, interior: Answer, final: Answer, options: Options, seconds: float
    ) -> None:
        # Inside the optimal face most ties show at once. A vertex has the cleaner digits.
        self._answers = [interior] if final is interior else [interior, final]
        limit = options.time_limit
        self._options = replace(options, time_limit=limit and max(limit - seconds, 0))
        self._problem = problem
        self._found: Ties | None = None

    def unique(self) -> bool | None:
        return self._ties().unique

    def movable(self) -> tuple[str, ...]:
        return tuple(self._problem.col_names[j] for j in self._ties().movable)

    def _ties(self) -> Ties:
        if self._found is None:
            found, monitor = UNKNOWN, Monitor(self._options, 1.0, None, None, None)
            try:
                with suppress(LimitReached, MemoryError), np.errstate(all="ignore"):
                    for answer in self._answers:
                        if found.unique is None:
                            monitor.poll()
                            found = find_ties(self._problem, answer, monitor.poll)
            finally:
                self._found = found  # so that after Ctrl-C it is just not known
        return self._found
