"""Whole calls of `affsolve.linprog` against `scipy.optimize.linprog`, on the same arrays.

    python benchmarks/drop_in.py FOLDER [TIME_LIMIT]

Both end at a vertex, and ours keeps to one thread. A miss counts as the time limit.
"""

import sys
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from scipy import optimize, sparse

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.summary import shifted_geometric_mean
from affsolve.jobs.references import find_reference

CALLS = {
    "affsolve": (affsolve.linprog, "highs", {"threads": 1}),
    "highs": (optimize.linprog, "highs", {}),
    "highs-ipm": (optimize.linprog, "highs-ipm", {}),
}


def linprog_arguments(problem: affsolve.Problem) -> dict[str, Any]:
    """Of a minimisation, less its constant. A row with two sides becomes two rows."""
    A, lower, upper = problem.A.tocsr(), problem.row_lower, problem.row_upper
    equal = lower == upper
    capped, floored = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    return {
        "c": problem.c,
        "A_ub": sparse.vstack([A[capped], -A[floored]]),
        "b_ub": np.concatenate([upper[capped], -lower[floored]]),
        "A_eq": A[equal],
        "b_eq": upper[equal],
        "bounds": np.column_stack([problem.col_lower, problem.col_upper]),
    }


def seconds_on(path: Path, limit: float) -> dict[str, float]:
    problem = affsolve.read(path)
    reference = find_reference(model_name(path), problem)
    assert reference is not None
    assert reference.objective is not None
    arguments, seconds = linprog_arguments(problem), {}
    for name, (linprog, method, options) in CALLS.items():
        started = perf_counter()
        result = linprog(**arguments, method=method, options=options | {"time_limit": limit})
        spent = perf_counter() - started
        error = (
            abs(result.fun + problem.constant - reference.objective) if result.success else np.inf
        )
        seconds[name] = spent if error <= 1e-6 * (1 + abs(reference.objective)) else limit
    return seconds


def main(folder: str, time_limit: str = "60") -> None:
    limit = float(time_limit)
    runs = [seconds_on(path, limit) for path in find_models([Path(folder)])]
    means = {name: shifted_geometric_mean([run[name] for run in runs]) for name in CALLS}
    for name, mean in means.items():
        solved = sum(run[name] < limit for run in runs)
        wins = sum(run[name] < run["affsolve"] for run in runs)
        print(
            f"{name:10} {solved} of {len(runs)}, SGM {mean:.4f} s, "
            f"affsolve / this {means['affsolve'] / mean:.2f}, faster than affsolve on {wins}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
