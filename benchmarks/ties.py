"""Compares `unique` with HiGHS's least and greatest value of each variable on the optimal face.

    python benchmarks/ties.py [COUNT]

The models are those of random_lps.py that have an optimum. Every second one is in random units.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import count, product

import highspy
import numpy as np
from random_lps import WIDEST_UNIT, random_lp
from units import Units

import affsolve
from affsolve.bench.highs import highs_model, new_highs
from affsolve.problem import Problem

# The models are of small integers, so a variable moves by much more than this or not at all.
MOVES = 1e-5


def optimal_lps(wanted: int) -> Iterator[tuple[int, Problem, Problem]]:
    """The seed, the model in whole numbers, and the model to solve."""
    for seed in count():
        plain, status, _ = random_lp(seed, rescaled=False)
        if status == "optimal":
            units = Units.drawn(plain, np.random.default_rng(seed), WIDEST_UNIT * (wanted % 2))
            yield seed, plain, units.applied(plain)
            if not (wanted := wanted - 1):
                return


def has_one_optimum(problem: Problem) -> bool:
    highs, n = new_highs("simplex", None, None), problem.c.size
    highs.setOptionValue("presolve", "off")
    highs.passModel(highs_model(problem))
    highs.run()
    x, every = np.array(highs.getSolution().col_value), np.arange(n, dtype=np.int32)
    best = round(float(problem.c @ x), 7)
    highs.addRow(best, best, n, every, problem.c)
    for j, sign in product(range(n), (1.0, -1.0)):
        highs.changeColsCost(n, every, sign * (every == j))
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kUnbounded:
            return False
        if abs(highs.getSolution().col_value[j] - x[j]) > MOVES:
            return False
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return True


def verdicts(problem: Problem) -> dict[str, bool | None]:
    routes = {"default": {}, "vertex": {"vertex": True}, "no presolve": {"presolve": False}}
    return {name: affsolve.solve(problem, **route).unique for name, route in routes.items()}


def main(wanted: str = "2000") -> None:
    tally: Counter[tuple[str, str]] = Counter()
    for seed, plain, problem in optimal_lps(int(wanted)):
        truth = has_one_optimum(plain)
        tally["models", "unique" if truth else "tied"] += 1
        for route, said in verdicts(problem).items():
            outcome = "not known" if said is None else "right" if said == truth else "wrong"
            tally[route, outcome] += 1
            if outcome != "right":
                print(f"{outcome}: seed {seed}, {route}, which is {'unique' if truth else 'tied'}")
    for (route, outcome), number in sorted(tally.items()):
        print(f"{route}: {number} {outcome}")


if __name__ == "__main__":
    main(*sys.argv[1:])
