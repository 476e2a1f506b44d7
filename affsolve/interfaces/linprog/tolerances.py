"""SciPy's tolerances, which are absolute, on top of our verdicts, which know no units.

A model that fails by no more than the tolerance is loosened, as little as will do, and re-solved.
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
# SciPy ignores entries up to this size. We do so only if they keep us from an answer that fits.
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
        self.A, self.is_exact = problem.A, False
        self.with_negligible: Result | None = None

    def result(self) -> Result:
        while self._moves_on():
            self._solve()
        if self.with_negligible and self.last.status in ("infeasible", "unbounded"):
            self.last = self.with_negligible  # that was proved of another matrix
        if self._misses(2 * judge.ROUNDING):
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
        if last.status == "infeasible":
            shares = range(self.width + 1, len(ROW_AND_COLUMN_SHARES))
            self.width = next(filter(self._lifts_conflict, shares), 0)
            return bool(self.width)
        is_negligible = np.abs(self.A.data) <= NEGLIGIBLE_ENTRY
        if not (is_negligible.any() and (last.status == "stalled" or self._misses(0.0))):
            # What we take for rounding in large numbers may be over an absolute tolerance.
            was_exact, self.is_exact = self.is_exact, self._misses(2 * judge.ROUNDING)
            return self.is_exact and not was_exact
        self.with_negligible, self.A = last, self.A.copy()
        self.A.data[is_negligible] = 0
        self.A.eliminate_zeros()
        return True

    def _misses(self, share: float) -> bool:
        """By more than the tolerance and this share of a row's terms."""
        problem, x = self.problem, self.last.x
        if self.last.status != "optimal" or x is None:
            return False
        A = matrix_of(problem.A)
        activities, terms = A.times(x), A.times(x, True)
        excess = np.maximum(problem.row_lower - activities, activities - problem.row_upper)
        return bool((excess > self.settings.primal_tolerance + share * terms).any())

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
        problem, tolerance = self.problem, self.settings.primal_tolerance
        rows, columns = (share * tolerance for share in ROW_AND_COLUMN_SHARES[width])
        lower, upper = problem.col_lower, problem.col_upper
        with np.errstate(invalid="ignore"):
            meet = (lower > upper) & (lower - upper <= tolerance)
            middle = (lower + upper) / 2
        lower, upper = (
            np.where(meet, middle, lower - columns),
            np.where(meet, middle, upper + columns),
        )
        return variant(
            problem,
            A=self.A,
            row_lower=problem.row_lower - rows,
            row_upper=problem.row_upper + rows,
            col_lower=lower,
            col_upper=upper,
        )

    def _solve(self) -> None:
        options = replace(self.settings.options, exact=self.is_exact)
        loose = self._widened(self.width)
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
        self.last = replace(result, solve_seconds=self.seconds)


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
