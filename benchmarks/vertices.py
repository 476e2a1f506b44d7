"""What a vertex costs: crossover against the interior solve, and our simplex against HiGHS's.

    python benchmarks/vertices.py FOLDER [TIME_LIMIT]

One thread, with the five solves of a model in turn. A miss counts as the time limit, and so does
an answer that should be a vertex and is not.
"""

import sys
from pathlib import Path
from typing import Any

from referee import answer_fault, vertex_fault

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.highs import highs_model, new_highs, timed_run
from affsolve.bench.summary import shifted_geometric_mean
from affsolve.jobs.references import find_reference

ROUTES: dict[str, dict[str, Any]] = {
    "interior": {},
    "vertex": {"vertex": True},
    "simplex": {"method": "simplex", "handover": False},
    "dual-simplex": {"method": "dual-simplex", "handover": False},
}


def seconds_on(path: Path, limit: float) -> dict[str, float]:
    problem = affsolve.read(path)
    reference = find_reference(model_name(path), problem)
    assert reference is not None
    seconds = {}
    for name, route in ROUTES.items():
        result = affsolve.solve(problem, threads=1, time_limit=limit, **route)
        fault = answer_fault(problem, result, reference.status, reference.objective)
        missed = fault or (route and vertex_fault(problem, result))
        seconds[name] = limit if missed else result.solve_seconds
    highs = new_highs("simplex", 1, limit)
    highs.passModel(highs_model(problem))
    answer = timed_run(highs)
    return seconds | {"highs": answer.seconds if answer.status == reference.status else limit}


def main(folder: str, time_limit: str = "60") -> None:
    limit = float(time_limit)
    runs = [seconds_on(path, limit) for path in find_models([Path(folder)])]
    means = {name: shifted_geometric_mean([run[name] for run in runs]) for name in runs[0]}
    for name, mean in means.items():
        solved = sum(run[name] < limit for run in runs)
        print(f"{name:12} {solved} of {len(runs)}, SGM {mean:.4f} s")
    print(f"vertex / interior {means['vertex'] / means['interior']:.2f}")
    for name in ("simplex", "dual-simplex"):
        print(f"{name} / highs {means[name] / means['highs']:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
