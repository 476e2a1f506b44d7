"""Whole calls of `affsolve.linprog` against SciPy's two HiGHS engines, on generated workloads.

    python benchmarks/workloads.py [FAMILY...]

All end at a vertex, on one thread. Each time is the least of the repeats, which are interleaved.
"""

import argparse
from functools import partial
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np
from families import FAMILIES, Calls
from scipy import optimize
from threadpoolctl import threadpool_limits

import affsolve

TIME_LIMIT = 20
SOLVERS = {
    "affsolve": partial(affsolve.linprog, options={"time_limit": TIME_LIMIT, "threads": 1}),
    **{
        method: partial(optimize.linprog, method=method, options={"time_limit": TIME_LIMIT})
        for method in ("highs-ds", "highs-ipm")
    },
}


def timed(linprog: Any, calls: Calls) -> tuple[float, list[float]]:
    """The seconds and the objectives. A miss counts as the time limit."""
    started = perf_counter()
    results = [linprog(**arguments) for arguments in calls]
    seconds = perf_counter() - started
    if not all(result.success for result in results):
        return TIME_LIMIT, []
    return seconds, [result.fun for result in results]


def seconds_on(calls: Calls, repeats: int) -> dict[str, float]:
    least, objectives = dict.fromkeys(SOLVERS, np.inf), {}
    for _ in range(repeats):
        for name, linprog in SOLVERS.items():
            # A peer that is far behind the other will not catch up.
            if name == "affsolve" or not 2 * min(list(least.values())[1:]) < least[name] < np.inf:
                seconds, objectives[name] = timed(linprog, calls)
                least[name] = min(least[name], seconds)
    first, *others = filter(None, objectives.values())
    for other in others:
        np.testing.assert_allclose(first, other, rtol=1e-6)
    return least


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Workload |", " | ".join(f"`{name}`, s" for name in SOLVERS), "| Ratio |")
    print("|---" * (len(SOLVERS) + 2) + "|")
    ratios = []
    for name in arguments.families or FAMILIES:
        calls = FAMILIES[name](np.random.default_rng(arguments.seed))
        with threadpool_limits(1):
            ours, *peers = seconds_on(calls, arguments.repeats).values()
        ratios.append(ours / min(peers))
        times = " | ".join(f"{seconds:.3f}" for seconds in (ours, *peers))
        print(f"| {name.replace('_', ' ')} | {times} | {ratios[-1]:.2f} |", flush=True)
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
