"""Solves small ill-conditioned LPs, and compares each verdict with that of `--exact`.

    python benchmarks/conditioning.py --count 20000 [--no-presolve] [--vertex] [--method NAME]

A verdict is right if it is the exact one, with a true `bound` and the objective to 1e-6 of itself,
or of 1 if it is 0.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from referee import TOL, VERDICTS
from scipy.linalg import hilbert

import affsolve
from affsolve.forms.variables import all_bounds
from affsolve.options import ROBUST_METHODS
from affsolve.problem import Problem, Vector
from affsolve.result import Result

INF = np.inf
# A model that is infeasible only by this share of its certificate's parts is `eased` to optimal.
ROUNDING = 1e-12
Generator = np.random.Generator


def big_m(rng: Generator) -> Problem:
    """Rows that an indicator switches off, and a row that ties the indicators together."""
    n, gates = rng.integers(2, 7), rng.integers(2, 6)
    M, A = 10.0 ** rng.integers(6, 11), _integers(rng, (gates, n), 0.6)
    limits = A @ rng.integers(0, 8, n) + rng.integers(-25, 10, gates)
    rows = np.r_[np.c_[A, M * np.eye(gates)], [np.r_[np.zeros(n), np.ones(gates)]]]
    needed = gates - rng.choice([0, 0, 0, 1])
    lower = np.r_[np.full(gates, -INF), needed]
    upper = np.r_[limits + M, rng.choice([needed, INF])]
    c = np.r_[_integers(rng, n, 0.8) * 7, _integers(rng, gates, 0.5)]
    low = np.r_[np.where(rng.random(n) < 0.15, -INF, 0), np.zeros(gates)]
    return Problem(c, rows, lower, upper, low, np.r_[_limits(rng, n), np.ones(gates)])


def fixed_charge(rng: Generator) -> Problem:
    """Flows that need an open gate, `x <= M y`, with hardly any gate to spare."""
    n, M = rng.integers(2, 7), 10.0 ** rng.integers(6, 11)
    demand, budget = rng.integers(1, 60), rng.choice([0, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1])
    A = np.r_[np.c_[np.eye(n), -M * np.eye(n)], np.kron(np.eye(2), np.ones(n))]
    c = np.r_[rng.integers(1, 20, n), rng.integers(1, 10, n) * 10.0 ** rng.integers(0, 8)]
    lower, upper = np.r_[np.full(n, -INF), demand, -INF], np.r_[np.zeros(n), INF, budget]
    return Problem(c, A, lower, upper, 0, np.r_[_limits(rng, n) * 4, np.ones(n)])


def polynomial_fit(rng: Generator) -> Problem:
    """The least sum, or the least maximum, of the misses at points far from 0."""
    degree = rng.integers(2, 5)
    count = degree + rng.integers(3, 12)
    V = np.vander(
        rng.choice([10, 100, 1000, 1990, 2000]) + np.arange(count, dtype=float), degree + 1
    )
    b = rng.integers(0, 200, count) / rng.choice([1, 10])
    spread = np.eye(count) if rng.random() < 0.6 else np.ones((count, 1))
    A = np.r_[np.c_[V, spread], np.c_[-V, spread]]
    c = np.r_[np.zeros(degree + 1), np.ones(spread.shape[1])]
    return Problem(c, A, np.r_[b, -b], None, np.where(c, 0, -INF))


def small_gain(rng: Generator) -> Problem:
    """An edge along which the objective hardly changes, and which ends far away or never."""
    m, n = rng.integers(1, 6), rng.integers(2, 7)
    A, edge = _integers(rng, (m, n), 0.7), np.r_[rng.integers(0, 4, n - 1), 1]
    A[:, -1] -= A @ edge
    c = A.T @ -rng.integers(0, 9, m) + (edge == 0) * rng.integers(0, 9, n)
    c[-1] = round(c[-1] + rng.choice([-1, -1, 1]) * 10.0 ** -rng.integers(5, 11), 11)
    upper = np.r_[np.full(n - 1, INF), rng.choice([1e6, 1e9, 1e12, INF])]
    return Problem(c, A, None, A @ rng.integers(0, 9, n) + rng.integers(0, 5, m), 0, upper)


def currency_cycle(rng: Generator) -> Problem:
    """Exchanges at rates that would be fair, but for their rounding."""
    count, digits = rng.integers(3, 6), rng.integers(4, 12)
    worth = 10 ** rng.uniform(-2, 1, count)
    pairs = [(i, j) for i in range(count) for j in range(count) if i != j and rng.random() < 0.8]
    A = np.zeros((count, len(pairs) + 1))
    for k, (i, j) in enumerate(pairs):
        A[i, k], A[j, k] = 1, -float(f"{worth[i] / worth[j]:.{digits}g}")
    A[0, -1] = 1
    upper = np.r_[np.full(len(pairs), rng.choice([1e6, 1e9, INF, INF])), INF]
    c, held = np.eye(len(pairs) + 1)[-1], 100 * np.eye(count)[0]
    return Problem(c, A, None, held, 0, upper, maximize=True)


def nearly_parallel(rng: Generator) -> Problem:
    """Rows with a copy that differs in the fifth to ninth digit."""
    m, n = rng.integers(1, 5), rng.integers(2, 8)
    A, x = _integers(rng, (m, n), 0.7), rng.integers(0, 9, n) * (rng.random(n) < 0.6)
    twins = A * (1 + _integers(rng, (m, n), 0.4) * 10.0 ** -rng.integers(5, 10))
    b = np.tile(A @ x, 2) + (rng.random(2 * m) < 0.1) * rng.integers(-2, 3, 2 * m)
    rows = np.r_[A, twins.round(10)]
    return Problem(_integers(rng, n, 0.8), rows, *_sides(rng, b), 0, x + _limits(rng, n))


def hilbert_rows(rng: Generator) -> Problem:
    n = rng.integers(4, 13)
    # The least common multiple of 1 to 23 makes every entry a whole number.
    A = (hilbert(n) * 5354228880).round()[: rng.integers(n - 2, n + 1)]
    b = A @ rng.integers(0, 4, n)
    sides = (b, b) if rng.random() < 0.6 else _sides(rng, b)
    return Problem(_integers(rng, n, 0.9), A, *sides, rng.choice([0, 0, -INF]), _limits(rng, n) * 9)


def tiny_entries(rng: Generator) -> Problem:
    """An ordinary model with entries of 1e-12 to 1e-17 where it had zeros."""
    m, n = rng.integers(2, 8), rng.integers(2, 9)
    A = _integers(rng, (m, n), 0.5)
    A[np.arange(m), rng.integers(n, size=m)] = rng.integers(1, 10, m)
    b = A @ rng.integers(1, 6, n) + rng.integers(1, 9, m)
    tiny = _integers(rng, (m, n), 0.6) * 10.0 ** -rng.integers(12, 18, (m, n))
    return Problem(_integers(rng, n, 0.9), np.where(A, A, tiny), None, b, 0, 6 + _limits(rng, n))


def compound_growth(rng: Generator) -> Problem:
    """Each stock is a multiple of the last, so the first one's last digits decide the end."""
    n, rate = rng.integers(6, 16), rng.choice([2, 3, 5, 10])
    A = np.eye(n - 1, n, 1) - rate * np.eye(n - 1, n)
    b = np.full(n - 1, 1.0 - rate) * rng.integers(1, 5)
    lower = np.r_[b[0] / (1 - rate) * rng.integers(2), np.zeros(n - 1)]
    upper = np.r_[np.full(n - 1, INF), rng.choice([2, 10, 1000, INF])]
    return Problem(_integers(rng, n, 0.5), A, *_sides(rng, b), lower, upper)


def thin_slab(rng: Generator) -> Problem:
    """Totals of up to 1e11 that leave a few units of room, or lack them."""
    m, n = rng.integers(2, 5, 2)
    table = rng.integers(1, 10, (m, n)) * 10.0 ** rng.integers(5, 10)
    A = np.r_[np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))]
    demand = table.sum(axis=0) + np.eye(n)[0] * rng.integers(-3, 4)
    lower, upper = np.r_[np.full(m, -INF), demand], np.r_[table.sum(axis=1), np.full(n, INF)]
    return Problem(rng.integers(0, 9, m * n), A, lower, upper)


FAMILIES: tuple[Callable[[Generator], Problem], ...] = (
    big_m,
    fixed_charge,
    polynomial_fit,
    small_gain,
    currency_cycle,
    nearly_parallel,
    hilbert_rows,
    tiny_entries,
    compound_growth,
    thin_slab,
)


def _integers(rng: Generator, shape: Any, share: float) -> Vector:
    return rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape) * (rng.random(shape) < share)


def _limits(rng: Generator, count: int) -> Vector:
    return np.where(rng.random(count) < 0.7, rng.integers(1, 13, count), INF)


def _sides(rng: Generator, b: Vector) -> tuple[Vector, Vector]:
    kinds = rng.integers(3, size=b.size)
    return np.where(kinds == 0, -INF, b), np.where(kinds == 1, INF, b)


def model(seed: int) -> Problem:
    family = FAMILIES[seed % len(FAMILIES)]
    return replace(family(np.random.default_rng(seed)), name=family.__name__)


def compared(problem: Problem, **options: Any) -> tuple[Result, str]:
    """The result, and `right`, `eased`, `unsolved` or what is wrong."""
    result, truth = affsolve.solve(problem, **options), affsolve.solve(problem, exact=True)
    assert truth.exact, f"no exact answer: {truth.message}"
    if result.status not in VERDICTS:
        return result, "unsolved"
    if (result.status, truth.status) == ("optimal", "infeasible") and _margin(
        problem, truth
    ) <= ROUNDING:
        return result, "eased"
    if result.status != truth.status:
        return result, f"{result.status} for {truth.status}"
    if (optimum := truth.exact.objective) is None:
        return result, "right"
    sense = -1 if problem.maximize else 1
    if result.bound is not None and sense * Fraction(result.bound) > sense * optimum:
        return result, f"a bound of {result.bound!r} for {truth.objective!r}"
    if not abs(result.objective - optimum) <= (TOL * abs(optimum) or TOL):
        return result, f"{result.objective!r} for {truth.objective!r}"
    return result, "right"


def _margin(problem: Problem, truth: Result) -> float:
    """Of the certificate, as a share of its parts."""
    weights = np.r_[-problem.A.T @ truth.certificate, truth.certificate]
    bounds = np.where(weights > 0, *all_bounds(problem))
    parts = weights * np.where(np.isfinite(bounds), bounds, 0)
    return abs(parts.sum()) / abs(parts).sum()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=20000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--method", choices=ROBUST_METHODS, default="primal")
    parser.add_argument("--no-presolve", action="store_true")
    parser.add_argument("--vertex", action="store_true")
    given = parser.parse_args()
    options = {"method": given.method, "presolve": not given.no_presolve, "vertex": given.vertex}
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for seed in range(given.first_seed, given.first_seed + given.count):
        problem = model(seed)
        result, outcome = compared(problem, **options)
        if outcome != "right":
            print(f"seed {seed}, {problem.name}, {result.proof}: {outcome}", flush=True)
        kind = outcome if outcome in ("right", "eased", "unsolved") else "wrong"
        tallies[problem.name].update([kind, str(result.proof)])
    total = sum(tallies.values(), Counter[str]())
    for name, tally in (tallies | {"all": total}).items():
        keys = "right", "eased", "wrong", "unsolved", "rounding", "exact", "tolerance"
        print(f"{name}: {', '.join(f'{tally[key]} {key}' for key in keys)}")
    return 1 if total["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
