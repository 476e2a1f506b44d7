"""The least change of bounds that makes a model feasible, and the best plan after it.

Each bound that may move gets an elastic column, and their weighted sum is minimised (Chinneck and
Dravnieks, 1991). A vertex of that program moves few of them.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from affsolve.engine.conflict import bound_of
from affsolve.formats.text.writing import examples
from affsolve.forms.variables import all_bounds, with_bounds
from affsolve.judge.digits import tidied
from affsolve.options import Options
from affsolve.problem import Problem, Vector
from affsolve.result import Change, Conflict, Repair, Result
from affsolve.solver import run
from affsolve.words.phrasing import counted, quoted

# A move under this share of the total, or of its own terms, is the rounding of a solve.
ROUNDING = 1e-13
# The mended model has no room inside. If that hides its plan, the total grows by these shares.
MARGINS = (0.0, 1e-5, 3e-4)
# A try with a margin after it gets this many iterations, and one for each row and column.
PATIENCE = 1000


class PatternError(ValueError):
    pass


def repair(
    problem: Problem,
    options: Options | None = None,
    *,
    keep: str | Iterable[str] = (),
    only: str | Iterable[str] | None = None,
    relative: bool = False,
    **keywords: Any,
) -> Repair:
    """Move bounds by the least total that makes the model feasible, and solve it.

    Row bounds, and column bounds other than 0, may move: those of the names that match `only`, if
    that is given, and none that match `keep`. In a pattern, * is any text and ? any letter. With
    `relative`, a move counts in per cent of its bound, so no bound of 0 moves. The other keywords
    are as for `solve`, and the time limit is for all the solves together.

    Raises:
        ValueError: If an option is bad, or a pattern matches no name.
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"repair takes a Problem, as affsolve.read gives, not {type(problem)}")
    weights = _weights(problem, keep, only, relative)
    solves = _Solves(replace(options or Options(), **keywords))
    result = solves.plan(problem)
    if result.status in ("optimal", "unbounded"):
        return _repaired(problem, problem, weights, result)
    if result.status not in ("infeasible", "stalled"):
        return Repair(status=result.status, message=result.message, problem=problem)
    least = solves.least(_elastic(problem, weights))
    if least.status == "infeasible":
        message = _why_not(problem, weights, relative, solves)
        return Repair(status="infeasible", message=message, problem=problem)
    if least.status != "optimal" or least.x is None:
        return Repair(status=least.status, message=least.message, problem=problem)
    for margin in MARGINS:
        mended = _mended(problem, weights, least.x, margin)
        result = solves.plan(mended, is_last=margin == MARGINS[-1])
        if result.status not in ("infeasible", "stalled", "iteration_limit"):
            break
    if result.status == "infeasible":
        message = "The least change is too small to tell from rounding."
        return Repair(status="stalled", message=message, problem=problem)
    return _repaired(problem, mended, weights, result)


class _Solves:
    def __init__(self, options: Options) -> None:
        if options.exact:
            raise ValueError("exact is not for repair, which moves bounds by rounded amounts")
        self._options, self._started = options, perf_counter()

    def plan(self, model: Problem, *, is_last: bool = True) -> Result:
        options = self._options
        if not is_last and options.max_iter is None:
            options = replace(options, max_iter=PATIENCE + sum(model.A.shape))
        return self._run(model, options)

    def least(self, elastic: Problem) -> Result:
        given = self._options
        options = Options(vertex=True, max_iter=given.max_iter, threads=given.threads)
        return self._run(elastic, options)

    def conflict(self, model: Problem) -> Conflict | None:
        return self._run(model, replace(self._options, conflict=True)).conflict

    def _run(self, model: Problem, options: Options) -> Result:
        limit = self._options.time_limit
        left = limit and max(limit - (perf_counter() - self._started), 0)
        result = run(model, replace(options, time_limit=left), explains=options.conflict)
        if result.status == "time_limit":
            return replace(result, message=f"The time limit of {limit:g} s was reached.")
        return result


def _why_not(problem: Problem, weights: Vector, relative: bool, solves: _Solves) -> str:
    lower, upper = np.where(weights > 0, [[-np.inf], [np.inf]], all_bounds(problem))
    conflict = solves.conflict(with_bounds(problem, lower, upper))
    named = [f"the {b.side} bound of {quoted(b.name)}" for b in conflict.bounds] if conflict else []
    clash = f": {examples(named, limit=5)}" if named else ""
    zeros = (
        "No bound of 0 can move by per cent" if relative else "A column's bound of 0 never moves"
    )
    return f"Bounds that may not move conflict{clash}. {zeros}."


def _weights(
    problem: Problem, keep: str | Iterable[str], only: str | Iterable[str] | None, relative: bool
) -> Vector:
    """What a unit of change counts, or 0 for a bound that stays: lower and upper, by variable."""
    bounds, n = np.array(all_bounds(problem)), problem.c.size
    names = [*problem.col_names, *problem.row_names]
    may_move = np.isfinite(bounds) & ~_matching(names, keep, "keep")
    if only is not None:
        may_move &= _matching(names, only, "only")
    may_move[:, : None if relative else n] &= bounds[:, : None if relative else n] != 0
    weights: Vector = may_move.astype(np.float64)
    if relative:
        weights[may_move] = 100 / np.abs(bounds[may_move])
    return weights


def _matching(names: Sequence[str], patterns: str | Iterable[str], label: str) -> NDArray[np.bool_]:
    """Brackets are no wildcards, since names such as x[1,2] have them."""
    matched = np.zeros(len(names), bool)
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        first, *others = (re.escape(part).replace(r"\?", ".") for part in str(pattern).split("*"))
        # Taking each middle part where it first fits is enough, and never backtracks.
        rest = "".join(f"(?>.*?{part})" for part in others[:-1]) + ".*".join(["", *others[-1:]])
        fits = re.compile(first + rest, re.DOTALL).fullmatch
        hits = np.array([fits(name) is not None for name in names], bool)
        if not hits.any():
            hint = "; give each name by itself" if "," in str(pattern) else ""
            raise PatternError(f"{label} '{quoted(str(pattern))}' matches no row or column{hint}")
        matched |= hits
    return matched


def _elastic(problem: Problem, weights: Vector) -> Problem:
    """Its columns are the model's, then one for each lower and each upper bound that may move."""
    n, (lower, upper), (may_fall, may_rise) = problem.c.size, all_bounds(problem), weights > 0
    is_row = np.arange(lower.size) >= n
    # A column's bound becomes a row if it may move. Sides that cross need a row each.
    floor = np.where(is_row | may_fall, lower, -np.inf)
    ceiling = np.where(is_row | may_rise, upper, np.inf)
    stated, crossed = np.flatnonzero(is_row | may_fall | may_rise), np.flatnonzero(floor > ceiling)
    lines = np.concatenate([stated, crossed])
    row_of_lower = np.searchsorted(stated, np.arange(lower.size))
    row_of_upper = row_of_lower.copy()
    row_of_upper[crossed] = stated.size + np.arange(crossed.size)
    rows = np.concatenate([row_of_lower[may_fall], row_of_upper[may_rise]])
    signs = np.repeat([1.0, -1.0], [may_fall.sum(), may_rise.sum()])
    stretch = sparse.csc_array((signs, (rows, np.arange(rows.size))), (lines.size, rows.size))
    variables: Any = sparse.vstack([sparse.eye_array(n), problem.A], format="csr")
    return Problem(
        np.concatenate([np.zeros(n), weights[weights > 0]]),
        sparse.hstack([variables[lines], stretch]),
        np.concatenate([floor[stated], np.full(crossed.size, -np.inf)]),
        np.concatenate([np.where(floor > ceiling, np.inf, ceiling)[stated], ceiling[crossed]]),
        np.concatenate([np.where(may_fall, -np.inf, lower)[:n], np.zeros(rows.size)]),
        np.concatenate([np.where(may_rise, np.inf, upper)[:n], np.full(rows.size, np.inf)]),
    )


def _mended(problem: Problem, weights: Vector, elastic_x: Vector, margin: float) -> Problem:
    x, stretched = np.split(elastic_x, [problem.c.size])
    moves = np.zeros(weights.shape)
    moves[weights > 0] = stretched
    terms = np.concatenate([np.abs(x), abs(problem.A) @ np.abs(x)])
    counts = weights * moves
    moved = (moves > ROUNDING * terms) & (counts > ROUNDING * counts.sum())
    moves[moved] += margin * counts.sum() / max(moved.sum(), 1) / weights[moved]
    bounds = np.array(all_bounds(problem))
    bounds[moved] = tidied((bounds + np.array([[-1], [1]]) * moves)[moved])
    return with_bounds(problem, *bounds)


def _repaired(problem: Problem, mended: Problem, weights: Vector, result: Result) -> Repair:
    old, new = np.array(all_bounds(problem)), np.array(all_bounds(mended))
    moved = old != new
    order = sorted(np.argwhere(moved.T).tolist(), key=lambda place: place[0] < problem.c.size)
    changes = tuple(
        Change(
            **bound_of(problem, k, bool(side)), from_=old[side, k].item(), to=new[side, k].item()
        )
        for k, side in order
    )
    message = f"Moving {counted(len(changes), 'bound')} makes the model feasible."
    if not changes:
        message = "The model is feasible as it is."
    if result.status != "optimal":
        message = f"{message} {result.message}"
    return Repair(
        status=result.status,
        message=message,
        changes=changes,
        total=float(tidied(np.array([weights[moved] @ np.abs(new[moved] - old[moved])]))[0]),
        objective=result.objective,
        x=result.x,
        problem=mended,
        result=result,
    )
