"""How ranging grows with a plan's periods: the whole solve, and its part after the vertex.

    python benchmarks/ranging.py [PERIODS...]

One thread. Each time is the least of the repeats.
"""

import sys
from time import perf_counter

import numpy as np
from scipy import sparse

import affsolve
from affsolve.solver import run

REPEATS = 3


def multi_period_plan(periods: int) -> affsolve.Problem:
    """Make, within a capacity or in dearer overtime, and store, to meet a seasonal demand."""
    rng, eye = np.random.default_rng(0), sparse.eye_array(periods)
    demand = rng.uniform(50, 110, periods) * (1 + 0.4 * np.sin(np.arange(periods) / 2))
    stock = sparse.eye_array(periods, k=-1) - eye
    costs = [rng.uniform(*ends, periods) for ends in ((4, 6), (8, 9), (0.1, 0.5))]
    return affsolve.Problem(
        np.concatenate(costs),
        sparse.block_array([[eye, eye, stock], [eye, None, None]]),
        np.r_[demand, np.full(periods, -np.inf)],
        np.r_[demand, np.full(periods, 100.0)],
    )


def seconds_on(problem: affsolve.Problem) -> tuple[float, float]:
    reports: list[float] = []
    options, started = affsolve.Options(ranging=True, threads=1), perf_counter()
    result = run(problem, options, on_progress=lambda *_: reports.append(perf_counter()))
    ended = perf_counter()
    assert result.ranging is not None
    return ended - started, ended - reports[0]


def main(*sizes: str) -> None:
    print(
        "| Periods | Whole solve, s | Growth | Ranging alone, s | Growth |\n|---|---|---|---|---|"
    )
    first = None
    for periods in map(int, sizes or ("10000", "100000")):
        problem = multi_period_plan(periods)
        times = np.min([seconds_on(problem) for _ in range(REPEATS)], axis=0)
        first = times if first is None else first
        cells = (f"{now:.3f} | {now / then:.1f}" for now, then in zip(times, first, strict=True))
        print(f"| {periods:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
