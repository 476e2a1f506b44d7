"""`--conflict` against HiGHS's IIS, and `repair` against its feasibility relaxation.

    python benchmarks/conflicts.py FOLDER [TIME_LIMIT]

One thread. Both times of a conflict include the proof that the model is infeasible. A miss counts
as the time limit. The sizes count bounds, of rows and of columns.
"""

import sys
from pathlib import Path
from time import perf_counter

import highspy
import numpy as np
from highs_peer import simplex_answer

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.highs import highs_model, new_highs
from affsolve.bench.summary import shifted_geometric_mean
from affsolve.forms.variables import all_bounds, with_bounds
from affsolve.problem import Problem, variant
from affsolve.result import Bound

IRREDUCIBLE = int(highspy.IisStrategy.kIisStrategyIrreducible)
FROM_LP = int(highspy.IisStrategy.kIisStrategyFromLp)


def with_only(problem: Problem, bounds: list[Bound]) -> Problem:
    """The model with no objective, and with no other bound than these."""
    given = np.array(all_bounds(problem))
    kept = np.array([[-np.inf], [np.inf]]) * np.ones(given.shape)
    place = {("column", name): k for k, name in enumerate(problem.col_names)}
    place |= {("row", name): k for k, name in enumerate(problem.row_names, problem.c.size)}
    for bound in bounds:
        at = int(bound.side == "upper"), place[bound.kind, bound.name]
        kept[at] = given[at]
    return variant(with_bounds(problem, *kept), c=np.zeros(problem.c.size))


def needless_bounds(problem: Problem, bounds: list[Bound]) -> list[Bound]:
    """Those without which HiGHS still finds the others infeasible."""
    part = with_only(problem, bounds)
    rows = np.flatnonzero(np.isfinite(part.row_lower) | np.isfinite(part.row_upper))
    A = part.A[rows]
    used = np.diff(A.indptr) > 0
    columns = np.flatnonzero(used | np.isfinite(part.col_lower) | np.isfinite(part.col_upper))
    part = Problem(
        part.c[columns],
        A[:, columns],
        *(bound[rows] for bound in (part.row_lower, part.row_upper)),
        *(bound[columns] for bound in (part.col_lower, part.col_upper)),
        row_names=[part.row_names[i] for i in rows],
        col_names=[part.col_names[j] for j in columns],
    )
    rests = (with_only(part, bounds[:k] + bounds[k + 1 :]) for k in range(len(bounds)))
    statuses = [simplex_answer(rest, 60)[0] for rest in rests]
    return [bound for bound, status in zip(bounds, statuses, strict=True) if status == "infeasible"]


def highs_iis(problem: Problem, limit: float, strategy: int) -> tuple[int | None, float]:
    highs = new_highs("simplex", 1, limit)
    highs.setOptionValue("iis_strategy", strategy)
    highs.setOptionValue("iis_time_limit", limit)
    highs.passModel(highs_model(problem))
    started = perf_counter()
    _, iis = highs.getIis()
    seconds = perf_counter() - started
    if not iis.valid_ or not iis.row_index_ or seconds >= limit:
        return None, limit
    status = highspy.IisBoundStatus
    sides = {status.kIisBoundStatusBoxed: 2, status.kIisBoundStatusLower: 1}
    sides[status.kIisBoundStatusUpper] = 1
    return sum(sides.get(status(each), 0) for each in [*iis.row_bound_, *iis.col_bound_]), seconds


def highs_least_change(problem: Problem) -> float:
    """By HiGHS's own elastic program. A negative penalty holds a bound."""
    highs = new_highs("simplex", None, 60)
    for tolerance in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        highs.setOptionValue(tolerance, 1e-9)
    highs.passModel(highs_model(problem))
    held = (np.where(bound == 0, -1.0, 1.0) for bound in (problem.col_lower, problem.col_upper))
    status = highs.feasibilityRelaxation(1, 1, 1, *held, np.ones(problem.A.shape[0]))
    assert status == highspy.HighsStatus.kOk
    x = np.array(highs.getSolution().col_value)
    values, (lower, upper) = np.r_[x, problem.A @ x], all_bounds(problem)
    return float((np.maximum(lower - values, 0) + np.maximum(values - upper, 0)).sum())


def main(folder: str, time_limit: str = "60") -> None:
    limit, runs = float(time_limit), []
    print("model       bounds  seconds | HiGHS from LP   | HiGHS plain     | repair / HiGHS's")
    for path in find_models([Path(folder)]):
        problem = affsolve.read(path)
        result = affsolve.solve(problem, conflict=True, threads=1, time_limit=limit)
        ours: tuple[int | None, float] = None, limit
        if result.conflict and result.conflict.irreducible:
            ours = len(result.conflict.bounds), result.solve_seconds
        peers = (highs_iis(problem, limit, each) for each in (IRREDUCIBLE | FROM_LP, IRREDUCIBLE))
        runs.append([ours, *peers])
        cells = " | ".join(f"{size or '-':>6} {seconds:8.3f}" for size, seconds in runs[-1])
        mended = affsolve.repair(problem, threads=1, time_limit=limit)
        totals = f"{mended.status} {mended.total or 0:.8g} / {highs_least_change(problem):.8g}"
        print(f"{model_name(path):11} {cells} | {totals}", flush=True)
    common = [run for run in runs if all(size for size, _ in run)]
    for k, name in enumerate(("affsolve", "HiGHS from LP", "HiGHS plain")):
        mean = shifted_geometric_mean([run[k][1] for run in runs])
        size = np.exp(np.mean([np.log(run[k][0]) for run in common]))
        found = sum(run[k][0] is not None for run in runs)
        print(f"{name:14} {found} found, SGM {mean:.3f} s, {size:.1f} bounds on {len(common)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
