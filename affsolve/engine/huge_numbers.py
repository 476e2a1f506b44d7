"""Sets huge bounds and costs aside, until it turns out that the optimum touches them.

People write 1e12 for "no limit", and a huge cost for "not allowed". Left in, such numbers set the
scale, hinder presolve and swamp the others in every sum.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.scaling import SPAN, largest_ordinary
from affsolve.forms.variables import all_bounds, variables_of
from affsolve.problem import Problem, Vector, variant

# As written, a number from here up stands for "no limit" if the others are this many times less.
HUGE, HUGE_GAP = 1e9, 100.0


class Outliers:
    """`problem` is a minimisation whose bounds do not cross."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        lower, upper = all_bounds(problem)
        bounds, n = np.concatenate([-lower, upper]), problem.c.size
        self._far = np.zeros(bounds.size, bool)
        self._dear = np.zeros(n, bool)
        if _is_wide(bounds):
            self._bounds = bounds / np.tile(self._scale, 2)
            self._far = _outlying(bounds, self._bounds)
        if _is_wide(problem.c):
            lower, upper = np.split(np.where(self._far, np.inf, bounds), 2)
            self._cheap_end = np.where(problem.c > 0, -lower[:n], upper[:n])
            # A cost that pulls its column away from where it rests is paid, or earned.
            rests = self._cheap_end == np.clip(0, problem.col_lower, problem.col_upper)
            costs = np.where(rests, 1, -1) * np.abs(problem.c)
            self._costs = costs * self._scale[:n]
            self._dear = _outlying(costs, self._costs)

    @cached_property
    def _scale(self) -> Vector:
        return variables_of(self._problem).scale

    def any(self) -> bool:
        return bool(self._far.any() or self._dear.any())

    def relaxed(self) -> Problem:
        """The model without its far bounds, and with each dear column fixed at its cheap end."""
        problem, dear, n = self._problem, self._dear, self._problem.c.size
        lower, upper = all_bounds(problem)
        no_lower, no_upper = np.split(self._far, 2)
        lower[no_lower], upper[no_upper] = -np.inf, np.inf
        constant = problem.constant
        if dear.any():
            lower[:n][dear] = upper[:n][dear] = self._cheap_end[dear]
            constant += float(problem.c[dear] @ self._cheap_end[dear])
        return variant(
            problem,
            c=np.where(dear, 0.0, problem.c),
            constant=constant,
            col_lower=lower[:n],
            col_upper=upper[:n],
            row_lower=lower[n:],
            row_upper=upper[n:],
        )

    def put_back(self, *, costs_first: bool) -> None:
        """The smallest that are set aside of one kind, and all of a like size."""
        if self._dear.any() and (costs_first or not self._far.any()):
            self._dear &= self._costs > largest_ordinary(self._costs, self._costs[self._dear].min())
        else:
            self._far &= self._bounds > largest_ordinary(
                self._bounds, self._bounds[self._far].min()
            )


def _is_wide(values: Vector) -> bool:
    sizes = np.abs(values)
    sizes = sizes[(sizes > 0) & (sizes < np.inf)]
    return bool(sizes.size and sizes.max() >= min(SPAN * sizes.min(), HUGE))


def _outlying(written: Vector, scaled: Vector) -> NDArray[np.bool_]:
    """The signs are as for `largest_ordinary`."""
    optional = (scaled > 0) & (scaled < np.inf)
    huge = optional & (written >= HUGE)
    others = np.abs(written[np.isfinite(written) & ~huge]).max(initial=0)
    stands_out = HUGE_GAP * others <= written[huge].min(initial=np.inf)
    return np.where(huge & stands_out, True, optional & (scaled > largest_ordinary(scaled)))
