"""SciPy's tolerances, which are absolute, on top of our verdicts, which know no units.

A model that fails by no more than the tolerance is loosened, as little as will do, and re-solved.
An optimum that misses a row by more is refined, or found to be none.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from affsolve import judge
from affsolve.interfaces.linprog.settings import Settings
from affsolve.linalg.sparse import matrix_of
from affsolve.options import Options
from affsolve.problem import Problem, Vector, variant
from affsolve.result import Basis, Result

# Shares of the tolerance, in the order tried. The columns' bounds move last: users count on x >= 0.
ROW_AND_COLUMN_SHARES = ((0, 0), (1e-5, 0), (0.01, 0), (0.2, 0), (0.99, 0), (0.99, 0.99))
COST_SHARES = (0, 1e-5, 0.01, 0.99)
# Under this share of its terms, no x could make a row's miss smaller.
ROUNDING = 1e-15
# SciPy ignores entries up to this size. We do so only if they keep us from an answer.
NEGLIGIBLE_ENTRY = 1e-9

Solve = Callable[[Problem, Options], Result]


def within_tolerances(problem: Problem, settings: Settings, first: Result, solve: Solve) -> Result:
    """`first` is the result for `problem` itself."""
    return _Search(problem, settings, first, solve).result()


class _Search:
    def __init__(self, problem: Problem, settings: Settings, first: Result, solve: Solve) -> None:
        self.problem, self.settings, self.solve = problem, settings, solve
        self.last, self.seconds, self.iterations = first, first.solve_seconds, first.iterations
        self.width = self.penalty = 0  # indices into the shares
        self.origin: Vector | None = None  # of a refinement
        self.A = problem.A
        self.stuck: Result | None = None  # before `A` lost its negligible entries

    def result(self) -> Result:
        while self._moves_on():
            self._solve()
        if self.stuck and self.last.status in ("infeasible", "unbounded"):
            return self.stuck  # that was proved of another matrix
        if self._misses():
            message = "The answer misses a constraint by more than primal_feasibility_tolerance."
            return replace(self.last, status="stalled", message=message)
        return self.last

    def _moves_on(self) -> bool:
        """Chooses the next model, if one could change the outcome."""
        last = self.last
        if last.status == "unbounded":
            shares = range(self.penalty + 1, len(COST_SHARES))
            self.penalty = next(filter(self._stops_ray, shares), 0)
            return bool(self.penalty)
        if self._misses() and self.origin is None:
            self.origin = last.x
            return True
        if last.status == "infeasible" or self._misses():
            shares = range(self.width + 1, len(ROW_AND_COLUMN_SHARES))
            self.width = next(filter(self._lifts_conflict, shares), 0)
            return bool(self.width)
        return self._is_stuck() and self._tries_another_way()

    def _is_stuck(self) -> bool:
        last, options = self.last, self.settings.options
        lacks_vertex = last.status == "optimal" and last.basis is None and options.vertex
        is_late = options.time_limit is not None and self.seconds >= options.time_limit
        return last.status == "stalled" or (lacks_vertex and not is_late)

    def _tries_another_way(self) -> bool:
        is_negligible = np.abs(self.A.data) <= NEGLIGIBLE_ENTRY
        if is_negligible.any():
            self.stuck, self.A = self.last, self.A.copy()
            self.A.data[is_negligible] = 0
            self.A.eliminate_zeros()
            return True
        if self.width < len(ROW_AND_COLUMN_SHARES) - 1:
            self.width = len(ROW_AND_COLUMN_SHARES) - 1
            return True
        return False

    def _misses(self) -> bool:
        problem, x = self.problem, self.last.x
        if self.last.status != "optimal" or x is None:
            return False
        A = matrix_of(problem.A)
        activities, tolerance = A.times(x), self.settings.primal_tolerance
        excess = np.maximum(problem.row_lower - activities, activities - problem.row_upper)
        if excess.max(initial=0) <= tolerance:
            return False
        return bool((excess > tolerance + 4 * ROUNDING * A.times(x, True)).any())

    def _lifts_conflict(self, width: int) -> bool:
        loose, y = self._widened(width), self.last.certificate
        if (loose.col_lower > loose.col_upper).any() or np.isposinf(loose.col_lower).any():
            return False
        return y is None or not judge.infeasibility_proof(loose, y).holds

    def _stops_ray(self, penalty: int) -> bool:
        problem, ray = self.problem, self.last.certificate
        assert ray is not None
        length = np.abs(ray).sum() + np.abs(matrix_of(problem.A).times(ray)).sum()
        return bool(
            problem.c @ ray + COST_SHARES[penalty] * self.settings.dual_tolerance * length > 0
        )

    def _widened(self, width: int) -> Problem:
        """Measured from the origin, if there is one: so a small miss is not lost in large terms."""
        problem, tolerance, origin = self.problem, self.settings.primal_tolerance, self.origin
        rows, columns = (share * tolerance for share in ROW_AND_COLUMN_SHARES[width])
        lower, upper = problem.col_lower, problem.col_upper
        with np.errstate(invalid="ignore"):
            meet = (lower > upper) & (lower - upper <= tolerance)
            middle = (lower + upper) / 2
        lower, upper = (
            np.where(meet, middle, lower - columns),
            np.where(meet, middle, upper + columns),
        )
        row_lower, row_upper = problem.row_lower, problem.row_upper
        if origin is not None:
            A = matrix_of(problem.A)
            activities, noise = A.times(origin), ROUNDING * A.times(origin, True) * bool(width)
            row_lower, row_upper = row_lower - activities - noise, row_upper - activities + noise
            lower, upper = lower - origin, upper - origin
        return variant(
            problem,
            A=self.A,
            row_lower=row_lower - rows,
            row_upper=row_upper + rows,
            col_lower=lower,
            col_upper=upper,
        )

    def _solve(self) -> None:
        options, loose = self.settings.options, self._widened(self.width)
        if options.time_limit is not None:
            options = replace(options, time_limit=max(options.time_limit - self.seconds, 1e-9))
        if options.max_iter is not None:
            options = replace(options, max_iter=max(options.max_iter - self.iterations, 0))
        if self.penalty:
            price = COST_SHARES[self.penalty] * self.settings.dual_tolerance
            result = _solve_penalised(loose, price, options, self.solve)
        else:
            result = self.solve(loose, options)
        self.seconds += result.solve_seconds
        self.iterations += result.iterations
        x = result.x
        if x is not None and self.origin is not None:
            columns = ROW_AND_COLUMN_SHARES[self.width][1] * self.settings.primal_tolerance
            bounds = self.problem.col_lower - columns, self.problem.col_upper + columns
            x = np.clip(x + self.origin, *bounds)
        self.last = replace(result, x=x, solve_seconds=self.seconds)


def _solve_penalised(problem: Problem, price: float, options: Options, solve: Solve) -> Result:
    """With a price on each unit of distance from a lone bound, and from 0 for a free column."""

    def pull(lower: Vector, upper: Vector) -> Vector:
        return np.where(np.isinf(upper), 1.0, 0.0) - np.isinf(lower)

    n, lower, upper = problem.c.size, problem.col_lower, problem.col_upper
    is_free = np.isinf(lower) & np.isinf(upper)
    free, lower = np.flatnonzero(is_free), np.where(is_free, 0, lower)
    costs = problem.c + price * (problem.A.T @ pull(problem.row_lower, problem.row_upper))
    split = Problem(
        np.r_[costs + price * pull(lower, upper), price - costs[free]],
        sparse.hstack([problem.A, -problem.A[:, free]]),
        problem.row_lower,
        problem.row_upper,
        np.r_[lower, np.zeros(free.size)],
        np.r_[upper, upper[free]],
    )
    result = solve(split, options)

    def joined(vector: Vector | None) -> Vector | None:
        if vector is None:
            return None
        whole = vector[:n].copy()
        whole[free] -= vector[n:]
        return whole

    return replace(
        result,
        x=joined(result.x),
        certificate=joined(result.certificate)
        if result.status == "unbounded"
        else result.certificate,
        reduced_costs=None if result.reduced_costs is None else result.reduced_costs[:n],
        basis=result.basis and Basis(result.basis.columns[:n], result.basis.rows),
    )
