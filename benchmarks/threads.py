"""Solve time with two threads against one. The best of interleaved runs.

python benchmarks/threads.py FILE...
"""

import sys
from pathlib import Path

import affsolve
from affsolve.bench.finding import model_name

# Quick problems are run again until they have had this long.
SECONDS = 3.0


def compare(path: Path) -> None:
    problem = affsolve.read(path)
    times: dict[int, list[float]] = {1: [], 2: []}
    while sum(times[1]) < SECONDS:
        for threads, seconds in times.items():
            seconds.append(affsolve.solve(problem, threads=threads).solve_seconds)
    one, two = map(min, times.values())
    print(f"| {model_name(path)} | {one:.4f} | {two:.4f} | {one / two:.2f} |", flush=True)


if __name__ == "__main__":
    print("| Problem | One thread, s | Two, s | Speed-up |\n|---|---|---|---|")
    for argument in sys.argv[1:]:
        compare(Path(argument))
