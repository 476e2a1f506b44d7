"""Solves each model with its rows and columns shuffled and rescaled, against its reference.

    python benchmarks/invariance.py FOLDER [--skip NAME...]

A model's disguise depends on the seed alone, so a miss can be run again as a single file.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from random_lps import disguised
from referee import answer_fault

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.jobs.references import find_reference

LARGEST_FACTOR = 64.0


def miss(path: Path, seed: int, time_limit: float) -> str | None:
    original = affsolve.read(path)
    reference = find_reference(model_name(path), original)
    if reference is None:
        return "no reference"
    rng = np.random.default_rng(seed)
    factors = (LARGEST_FACTOR ** rng.uniform(-1, 1, size) for size in original.A.shape)
    problem = disguised(original, rng, *factors)
    result = affsolve.solve(problem, time_limit=time_limit)
    return answer_fault(problem, result, reference.status, reference.objective)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="or model files")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for each model")
    arguments = parser.parse_args()
    paths = [p for p in find_models(arguments.paths) if model_name(p) not in arguments.skip]
    solved = 0
    for path in paths:
        if fault := miss(path, arguments.seed, arguments.time_limit):
            print(f"{model_name(path)}: {fault}", flush=True)
        else:
            solved += 1
    print(f"{solved} of {len(paths)} solved")
    return 0 if solved == len(paths) else 1


if __name__ == "__main__":
    sys.exit(main())
