"""Solves the small models of a folder in eight disguises, none of which changes the optimum.

    python benchmarks/disguises.py FOLDER [--method NAME] [--no-presolve]

An answer is right if its plan, converted back, is feasible and costs what the reference does, to
1e-6 of that cost without its constant.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from referee import TOL, VERDICTS, point_fault
from units import Units, boxed

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.jobs.references import find_reference
from affsolve.options import ROBUST_METHODS
from affsolve.problem import Problem
from affsolve.result import Result

Disguise = tuple[str, Units, Problem]


def disguises(problem: Problem, seed: int = 0) -> Iterator[Disguise]:
    for name, units in {
        "costs times 1e-10": Units(objective=1e-10),
        "costs times 1e10": Units(objective=1e10),
        "amounts times 1e-10": Units(1e-10, 1e10, 1e-10),
        "amounts times 1e8": Units(1e8, 1e-8, 1e8),
        "each row and column times 1e-7 to 1e7": Units.drawn(
            problem, np.random.default_rng(seed), 7
        ),
    }.items():
        yield name, units, units.applied(problem)
    for size in ("1e12", "1e17"):
        limit = float(size)
        everywhere = replace(
            boxed(problem, limit),
            row_lower=np.maximum(problem.row_lower, -limit),
            row_upper=np.minimum(problem.row_upper, limit),
        )
        yield f"infinite bounds as {size}", Units(), everywhere
    yield "a constant of 1e13", Units(), replace(problem, constant=1e13)


def disguise_fault(
    plain: Problem, optimum: float, disguise: Disguise, **options: Any
) -> tuple[Result, str | None]:
    _, units, problem = disguise
    result = affsolve.solve(problem, **options)
    if result.status != "optimal":
        return result, result.status
    x = units.undone(plain, problem, result)[1].x
    cost, best = float(plain.c @ x), optimum - plain.constant
    if not abs(cost - best) <= TOL * abs(best):
        return result, f"objective {cost:.12g}, not {best:.12g}"
    return result, point_fault(plain, x)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="or model files")
    parser.add_argument("--nonzeros", type=int, default=4000, help="a model has fewer than this")
    parser.add_argument("--method", choices=ROBUST_METHODS, default="primal")
    parser.add_argument("--no-presolve", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    options = {"method": arguments.method, "presolve": not arguments.no_presolve}
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for path in find_models(arguments.paths):
        plain = affsolve.read(path)
        reference = find_reference(model_name(path), plain)
        if plain.A.nnz >= arguments.nonzeros or reference is None or reference.objective is None:
            continue
        for disguise in [("none", Units(), plain), *disguises(plain, arguments.seed)]:
            result, fault = disguise_fault(plain, reference.objective, disguise, **options)
            tally = tallies[disguise[0]]
            tally[
                "unsolved" if result.status not in VERDICTS else "wrong" if fault else "right"
            ] += 1
            tally["handed over"] += result.finished_by not in (arguments.method, "presolve")
            tally["iterations"] += result.iterations
            if fault:
                print(f"{model_name(path)}, {disguise[0]}: {fault}", flush=True)
    total = sum((tally for name, tally in tallies.items() if name != "none"), Counter[str]())
    for name, tally in (tallies | {"all eight": total}).items():
        keys = "right", "wrong", "unsolved", "handed over", "iterations"
        print(f"{name}: {', '.join(f'{tally[key]} {key}' for key in keys)}")
    return 1 if total["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
