"""Solves small random LPs whose answer is known by construction, and counts the misses.

    python benchmarks/random_lps.py --count 20000 --first-seed 0

Each is built from small integers. Then each row, each column and the objective get a unit from
1e-9 to 1e9, and half of the models a box of up to 1e19. The answer is judged in the first units.
"""

import argparse
import sys
from collections import Counter
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from referee import VERDICTS, answer_fault
from scipy import sparse
from units import Units, boxed

import affsolve
from affsolve.options import ROBUST_METHODS
from affsolve.problem import Problem, Vector
from affsolve.result import Result

Case = tuple[Problem, str, float | None]

INF = np.inf
# Rows and columns are rescaled by up to 2 to this power: usually, and in a tenth of the models.
USUAL_POWER, WIDE_POWER = 6, 15
# A margin of about 1e-3. Wide scaling would take it under the solver's tolerance.
BARELY = 2.0**-10
# Powers of ten.
WIDEST_UNIT, BOX_POWERS = 9, (9, 19)


@dataclass
class Draft:
    """A minimisation with a feasible point `x`. The bounds hold the rows, then the columns."""

    A: Vector
    x: Vector
    lower: Vector
    upper: Vector

    def problem(self, c: Vector) -> Problem:
        m = len(self.A)
        return Problem(c, self.A, self.lower[:m], self.upper[:m], self.lower[m:], self.upper[m:])

    def press(self, multipliers: Vector) -> None:
        """Moves the bound that each multiplier presses on to the point."""
        values = np.r_[self.A @ self.x, self.x]
        self.lower = np.where(multipliers > 0, values, self.lower)
        self.upper = np.where(multipliers < 0, values, self.upper)


def random_lp(seed: int, rescaled: bool = True) -> Case:
    """A model, its status, and its objective if it has one."""
    rng = np.random.default_rng(seed)
    status = str(rng.choice(VERDICTS, p=[0.5, 0.25, 0.25]))
    wide = rng.random() < 0.1
    margin = BARELY if not wide and rng.random() < 0.25 else float(rng.integers(1, 5))
    A, objective = _matrix(rng), None
    if status == "optimal":
        problem, objective = _optimal(rng, A)
    else:
        problem = (_infeasible if status == "infeasible" else _unbounded)(rng, A, margin)

    sense, constant = int(rng.choice([1, 1, -1])), float(rng.choice([0, 0, 2.5, -100]))
    problem = replace(
        problem, c=sense * problem.c, constant=constant, maximize=sense < 0, name=f"seed {seed}"
    )
    power = rescaled * (WIDE_POWER if wide else rng.choice([0, 2, USUAL_POWER]))
    factors = (np.ldexp(np.ones(n), rng.integers(-power, power + 1, n)) for n in problem.A.shape)
    problem = disguised(problem, rng, *factors)
    return problem, status, None if objective is None else sense * objective + constant


def fault_in_units(seed: int, **options: Any) -> tuple[Result, str | None]:
    """Solves a random model in random units, half of the time in a huge box, and judges that."""
    (plain, status, objective), units, problem = random_lp_in_units(seed)
    result = affsolve.solve(problem, **options)
    return result, answer_fault(*units.undone(plain, problem, result), status, objective)


def random_lp_in_units(seed: int) -> tuple[Case, Units, Problem]:
    plain, status, objective = random_lp(seed, rescaled=False)
    rng = np.random.default_rng([seed, 1])
    units = replace(
        Units.drawn(plain, rng, int(rng.choice([0, 3, WIDEST_UNIT, WIDEST_UNIT]))),
        objective=10.0 ** rng.integers(-WIDEST_UNIT, WIDEST_UNIT + 1),
    )
    problem = units.applied(plain)
    if rng.random() < 0.5:
        # The box holds the point that the model was built round, and ends any ray.
        size = np.maximum(10.0 ** rng.integers(*BOX_POWERS, endpoint=True), 100 / units.columns)
        problem, status = boxed(problem, size), "optimal" if status == "unbounded" else status
    return (plain, status, objective), units, problem


def disguised(
    problem: Problem, rng: np.random.Generator, row_factors: Vector, column_factors: Vector
) -> Problem:
    """The same model with each row and column multiplied by its factor, in a random order."""
    rows, columns = (rng.permutation(size) for size in problem.A.shape)
    A = sparse.diags_array(row_factors) @ problem.A @ sparse.diags_array(column_factors)
    return Problem(
        (problem.c * column_factors)[columns],
        sparse.csc_array(A)[rows][:, columns],
        *((bound * row_factors)[rows] for bound in (problem.row_lower, problem.row_upper)),
        *((bound / column_factors)[columns] for bound in (problem.col_lower, problem.col_upper)),
        constant=problem.constant,
        maximize=problem.maximize,
        name=problem.name,
    )


def _optimal(rng: np.random.Generator, A: Vector) -> tuple[Problem, float]:
    rows, columns = A.shape
    draft = _draft(rng, A)
    share = rng.choice([0, 0.2, 0.5, 0.9], p=[0.06, 0.24, 0.4, 0.3])
    multipliers = _integers(rng, rows + columns, share)
    if rng.random() < 0.7:
        # Keeps free rows and columns free.
        multipliers *= np.isfinite(np.where(multipliers > 0, draft.lower, draft.upper))
    draft.press(multipliers)
    c = A.T @ multipliers[:rows] + multipliers[rows:]
    return draft.problem(c), float(c @ draft.x)


def _infeasible(rng: np.random.Generator, A: Vector, margin: float) -> Problem:
    y, pivot = _cancelling_vector(rng, A.T)
    dual_infeasible = rng.random() < 0.25
    if dual_infeasible:
        # Two opposite columns that the proof does not use: together they are a ray.
        column = _integers(rng, len(A), 0.5)
        column[pivot] -= y[pivot] * (column @ y)
        A = np.c_[A, column, -column]
    draft = _draft(rng, A)
    draft.press(np.r_[y, -A.T @ y])
    draft.lower[pivot] += margin * y[pivot]
    draft.upper[pivot] += margin * y[pivot]
    c = _integers(rng, A.shape[1], rng.choice([0, 0.5, 1, 1]))
    if dual_infeasible:
        draft.upper[-2:], c[-1] = INF, -c[-2] - 1
    return draft.problem(c)


def _unbounded(rng: np.random.Generator, A: Vector, margin: float) -> Problem:
    ray, pivot = _cancelling_vector(rng, A)
    draft = _draft(rng, A)
    motion = np.r_[A @ ray, ray]
    draft.lower[motion < 0], draft.upper[motion > 0] = -INF, INF
    if rng.random() < 0.6:
        # Nearly dual feasible, so that few directions improve.
        weights = _integers(rng, motion.size, 0.7) * (motion == 0)
        draft.press(weights)
        c = A.T @ weights[: len(A)] + weights[len(A) :]
    else:
        c = _integers(rng, ray.size, 0.7)
    c[pivot] -= ray[pivot] * (c @ ray + margin)
    return draft.problem(c)


def _cancelling_vector(rng: np.random.Generator, M: Vector) -> tuple[Vector, int]:
    """A vector v and an index where it is 1 or -1. Changes M so that some of `M @ v` is zero."""
    v = _integers(rng, M.shape[1], rng.choice([0.15, 0.5, 1]))
    pivot = int(rng.integers(v.size))
    v[pivot] = rng.choice([-1, 1])
    M[:, pivot] -= v[pivot] * (M @ v) * (rng.random(len(M)) < rng.choice([0, 0.5, 0.9, 1]))
    return v, pivot


def _integers(rng: np.random.Generator, shape: int | tuple[int, int], share: float) -> Vector:
    """Small integers, of which about `share` are not zero."""
    largest = rng.choice([1, 3, 9])
    values = rng.integers(1, largest + 1, shape) * rng.choice([-1.0, 1.0], shape)
    return np.where(rng.random(shape) < share, values, 0.0)


def _matrix(rng: np.random.Generator) -> Vector:
    rows, columns = map(int, rng.integers(1, rng.choice([5, 12, 25, 25]) + 1, 2))
    A = _integers(rng, (rows, columns), rng.choice([2.5 / max(rows, columns), 0.3, 0.6, 1]))
    for lines in (A, A.T):
        for _ in range(rng.choice([0, 0, 1, 2, 4])):
            target, *sources = rng.integers(len(lines), size=3)
            # An empty line, a copy, a multiple, or a combination of two.
            weights = rng.choice(np.array([[0, 0], [1, 0], [-1, 0], [2, 0], [1, 1], [2, -1]]))
            lines[target] = weights @ lines[sources]
    return A


def _draft(rng: np.random.Generator, A: Vector) -> Draft:
    rows, columns = A.shape
    homogeneous = rng.random() < 0.08
    x = _integers(rng, columns, 0 if homogeneous else rng.choice([0.3, 0.7, 1]))
    row_room, column_room = _room(rng, rows), _room(rng, columns)
    if homogeneous:
        row_room[np.isfinite(row_room)] = 0
    if rng.random() < 0.2:
        row_room[:] = 0
    if rng.random() < 0.3:
        x = abs(x)
        column_room = np.array([x, np.full(columns, INF)])
    values, (below, above) = np.r_[A @ x, x], np.c_[row_room, column_room]
    return Draft(A, x, values - below, values + above)


def _room(rng: np.random.Generator, size: int) -> Vector:
    """The distances to the lower and upper bounds, in a mix of kinds drawn for each model."""
    fixed, boxed, lower_only, upper_only, free = (0, 0), (1, 1), (1, INF), (INF, 1), (INF, INF)
    mix = rng.dirichlet([0.4, 0.7, 1, 0.7, 0.4])
    kinds = rng.choice(np.array([fixed, boxed, lower_only, upper_only, free]), size, p=mix).T
    distances = abs(_integers(rng, (2, size), rng.choice([0.4, 0.8, 1, 1])))
    return np.where(kinds == 1, distances, kinds)


def _solve_and_count(seed: int, method: str, presolve: bool, tally: Counter[str]) -> None:
    fault: str | None
    try:
        result, fault = fault_in_units(seed, method=method, presolve=presolve)
    except Exception as error:  # noqa: BLE001 - one model must not cost the rest of the run
        outcome, fault = "wrong", repr(error)
    else:
        outcome = "stalled" if result.status not in VERDICTS else "wrong" if fault else "right"
        tally["handed over"] += result.finished_by not in (method, "presolve")
    tally[outcome] += 1
    if fault:
        print(f"{outcome}: seed {seed}, {method}, presolve={presolve}: {fault}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=20000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--method", choices=ROBUST_METHODS, action="append", help="default: all")
    arguments = parser.parse_args()
    tallies: dict[tuple[str, bool], Counter[str]] = {
        setting: Counter() for setting in product(arguments.method or ROBUST_METHODS, (True, False))
    }
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        for (method, presolve), tally in tallies.items():
            _solve_and_count(seed, method, presolve, tally)

    total = sum(tallies.values(), Counter[str]())
    lines = {f"{method}, presolve={on}": tally for (method, on), tally in tallies.items()}
    for label, tally in (lines | {"all": total}).items():
        counts = (f"{tally[key]} {key}" for key in ("right", "wrong", "stalled", "handed over"))
        print(f"{label}: {', '.join(counts)}")
    return 1 if total["wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
