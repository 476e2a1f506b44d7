"""Solving again after an edit: from a basis against a cold solve and HiGHS, and from a point.

    python benchmarks/warm_start.py FOLDER [SEEDS]

On the models of 4,000 to 40,000 nonzeros, 5 per cent of the costs and of the inequality bounds move
by about 2 per cent. One thread; each time is the least of the repeats, of the whole call. HiGHS
keeps its basis, and its factor, from the solve before the edit. The last two columns start from
the old answer with its entries shuffled, which is of no use.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.highs import highs_model, new_highs, timed_run
from affsolve.problem import Problem
from affsolve.result import Basis, Result

SHARE, SIZE, REPEATS = 0.05, 0.02, 3
# Seconds that need no repeat.
LONG = 0.5
COLUMNS = ("warm/cold", "warm/HiGHS", "iterations", "point time", "bad basis", "bad point")


def moved(problem: Problem, rng: np.random.Generator) -> Problem:
    def move(values: np.ndarray, may_move: Any = True) -> np.ndarray:
        chosen = (rng.random(values.size) < SHARE) & may_move
        return values * (1 + SIZE * rng.normal(size=values.size) * chosen)

    rows, columns = problem.row_lower < problem.row_upper, problem.col_lower < problem.col_upper
    return replace(
        problem,
        c=move(problem.c),
        **{side: move(getattr(problem, side), rows) for side in ("row_lower", "row_upper")},
        **{side: move(getattr(problem, side), columns) for side in ("col_lower", "col_upper")},
    )


def useless(result: Result, rng: np.random.Generator) -> Result:
    """The same numbers and statuses, given to the wrong rows and columns."""
    basis = result.basis and Basis(*map(rng.permutation, result.basis.values()))
    return replace(
        result, x=rng.permutation(result.x), duals=rng.permutation(result.duals), basis=basis
    )


def timed(problem: Problem, **keywords: Any) -> tuple[float, Result]:
    least = np.inf
    for _ in range(REPEATS):
        fresh = replace(problem)  # or its scales would be known from the last repeat
        started = perf_counter()
        result = affsolve.solve(fresh, threads=1, **keywords)
        least = min(least, perf_counter() - started)
        if least > LONG:
            break
    return least, result


def highs_seconds(old: Problem, new: Problem) -> float:
    # Its simplex method would take minutes over the first solve of some.
    highs = new_highs("ipx", 1, None)
    highs.setOptionValue("run_crossover", "on")
    highs.passModel(highs_model(old))
    highs.run()
    highs.setOptionValue("solver", "simplex")
    highs.run()
    basis, least = highs.getBasis(), np.inf
    edits: list[tuple[Callable[..., Any], list[str]]] = [
        (highs.changeColsCost, ["c"]),
        (highs.changeColsBounds, ["col_lower", "col_upper"]),
        (highs.changeRowsBounds, ["row_lower", "row_upper"]),
    ]
    for _ in range(REPEATS):
        for model in (new, old):
            for change, names in edits:
                vectors = [getattr(model, name) for name in names]
                change(vectors[0].size, np.arange(vectors[0].size, dtype=np.int32), *vectors)
            if model is old:
                highs.setBasis(basis)
            answer = timed_run(highs)
            assert answer.status == "optimal"
            least = min(least, answer.seconds) if model is new else least
        if least > LONG:
            break
    return least


def edits(folder: str, seeds: int) -> Iterator[tuple[str, Problem, Problem]]:
    """Only those that leave an optimum."""
    for path in find_models([Path(folder)]):
        problem = affsolve.read(path)
        for seed in range(seeds if 4000 <= problem.A.nnz <= 40_000 else 0):
            edited = moved(problem, np.random.default_rng(seed))
            if affsolve.solve(edited, threads=1).status == "optimal":
                yield model_name(path), problem, edited


def ratios(old: Problem, new: Problem) -> list[float]:
    rng = np.random.default_rng(0)
    vertex, interior = (affsolve.solve(old, vertex=each, threads=1) for each in (True, False))
    cold, expected = timed(new, vertex=True)
    warm, from_basis = timed(new, vertex=True, warm_start=vertex)
    plain, inside = timed(new)
    near, from_point = timed(new, warm_start=interior)
    bad_basis, one = timed(new, vertex=True, warm_start=useless(vertex, rng))
    bad_point, other = timed(new, warm_start=useless(interior, rng))
    for result in (from_basis, from_point, one, other):
        np.testing.assert_allclose(result.objective, expected.objective, rtol=1e-6)
    saved = max(from_point.iterations, 1) / inside.iterations
    against_highs = warm / highs_seconds(old, new)
    return [warm / cold, against_highs, saved, near / plain, bad_basis / cold, bad_point / plain]


def main(folder: str, seeds: str = "1") -> None:
    print(" " * 10, *(f"{title:>11}" for title in COLUMNS))
    runs = []
    for name, old, new in edits(folder, int(seeds)):
        runs.append(ratios(old, new))
        print(f"{name:10}", *(f"{ratio:11.2f}" for ratio in runs[-1]), flush=True)
    for label, summary in (("mean", geometric_mean), ("worst", max)):
        print(f"{label:10}", *(f"{summary(each):11.2f}" for each in zip(*runs, strict=True)))
    print(len(runs), "edits")


if __name__ == "__main__":
    main(*sys.argv[1:])
