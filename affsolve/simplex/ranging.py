"""How far each cost and each right-hand side can move while an optimal basis stays optimal."""

from collections.abc import Callable

import numpy as np

from affsolve.problem import Vector
from affsolve.result import Ranging
from affsolve.simplex.method import Simplex
from affsolve.simplex.reaches import cost_reaches, value_reaches

# Gets the share of the work that is done, and may raise.
Progress = Callable[[float], None]


def ranging(simplex: Simplex, progress: Progress) -> Ranging:
    """One sparse solve for each basic column, and one for each row that is not basic."""
    costs = _cost_ranges(simplex, lambda share: progress(share / 2))
    return Ranging(costs, _bound_ranges(simplex, lambda share: progress((1 + share) / 2)))


def _cost_ranges(simplex: Simplex, progress: Progress) -> Vector:
    tableau = simplex.tableau
    x, d, place = np.asarray(tableau.x), np.asarray(tableau.d), np.asarray(tableau.place)
    # The interval that each reduced cost must stay in.
    least = np.where((place < 0) & (x < simplex.upper), 0, -np.inf)
    most = np.where((place < 0) & (x > simplex.lower), 0, np.inf)
    changes: Vector = np.column_stack([np.minimum(least - d, 0), np.maximum(most - d, 0)])
    changes = changes[: simplex.columns]
    # In the order of their rows, so that one solve leaves the next its data in the cache.
    basic = np.asarray(tableau.basic)[: simplex.rows]
    basic = basic[basic < simplex.columns]
    changes[basic] = cost_reaches(tableau, basic, least, most, progress)
    changes *= simplex.cost_unit[: simplex.columns, None]
    changes += simplex.problem.c[:, None]
    return changes


def _bound_ranges(simplex: Simplex, progress: Progress) -> Vector:
    """A row's right-hand side is the bound that it rests on or, if it is basic, the nearer one."""
    tableau, rows = simplex.tableau, slice(simplex.columns, None)
    x, lower, upper = np.asarray(tableau.x)[rows], simplex.lower[rows], simplex.upper[rows]
    is_upper, is_equation = upper - x < x - lower, lower == upper
    is_free = np.isinf(lower) & np.isinf(upper)
    start = np.where(is_equation, lower, np.where(is_upper, np.minimum(x, upper), -np.inf))
    end = np.where(is_equation | is_upper | is_free, upper, np.maximum(x, lower))
    end[is_upper & ~is_equation] = np.inf

    held = np.flatnonzero((np.asarray(tableau.place)[rows] < 0) & ~is_free).astype(np.int32)
    reaches = value_reaches(tableau, held + simplex.columns, simplex.lower, simplex.upper, progress)
    start[held], end[held] = x[held] + reaches.T
    # One bound cannot pass the other.
    np.maximum(start, lower, out=start, where=is_upper & ~is_equation)
    np.minimum(end, upper, out=end, where=~is_upper & ~is_equation)
    ranges: Vector = np.column_stack([start, end]) * simplex.x_unit[rows, None]
    return ranges
