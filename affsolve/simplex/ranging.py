"""How far each cost and each right-hand side can move while an optimal basis stays optimal."""

import numpy as np

from affsolve.linalg.arrays import Poll
from affsolve.problem import Vector
from affsolve.result import Ranging
from affsolve.simplex.method import Simplex

# A smaller entry of the scaled tableau is rounding.
SMALLEST_RATE = 1e-9


def ranging(simplex: Simplex, poll: Poll) -> Ranging:
    return Ranging(_cost_ranges(simplex, poll), _bound_ranges(simplex, poll))


def _cost_ranges(simplex: Simplex, poll: Poll) -> Vector:
    tableau = simplex.tableau
    x, d, place = np.asarray(tableau.x), np.asarray(tableau.d), np.asarray(tableau.place)
    # The interval that each reduced cost must stay in.
    least = np.where((place < 0) & (x < simplex.upper), 0, -np.inf)
    most = np.where((place < 0) & (x > simplex.lower), 0, np.inf)
    changes: Vector = np.column_stack([np.minimum(least - d, 0), np.maximum(most - d, 0)])
    changes = changes[: simplex.columns]
    for j in np.flatnonzero(place[: simplex.columns] >= 0):
        poll()
        changes[j] = _reach(d, -tableau.row_of(place[j]), least, most)
    changes *= simplex.cost_unit[: simplex.columns, None]
    changes += simplex.problem.c[:, None]
    return changes


def _bound_ranges(simplex: Simplex, poll: Poll) -> Vector:
    """A row's right-hand side is the bound that it rests on or, if it is basic, the nearer one."""
    tableau = simplex.tableau
    x, basic = np.asarray(tableau.x), np.asarray(tableau.basic)[: simplex.rows]
    values, lower, upper = x[basic], simplex.lower[basic], simplex.upper[basic]
    ranges = np.empty((simplex.rows, 2))
    for j in range(simplex.columns, x.size):
        own_lower, own_upper = simplex.lower[j], simplex.upper[j]
        is_upper = own_upper - x[j] < x[j] - own_lower
        if np.isinf(own_lower) and np.isinf(own_upper):
            span = -np.inf, np.inf
        elif tableau.place[j] < 0:
            poll()
            down, up = _reach(values, -tableau.column_of(j), lower, upper)
            span = x[j] + down, x[j] + up
            if own_lower < own_upper:  # one bound cannot pass the other
                span = (
                    (max(span[0], own_lower), span[1])
                    if is_upper
                    else (span[0], min(span[1], own_upper))
                )
        elif own_lower == own_upper:
            span = own_lower, own_upper
        else:
            span = (min(x[j], own_upper), np.inf) if is_upper else (-np.inf, max(x[j], own_lower))
        ranges[j - simplex.columns] = span
    return ranges * simplex.x_unit[simplex.columns :, None]


def _reach(values: Vector, rates: Vector, lower: Vector, upper: Vector) -> tuple[float, float]:
    """The least and the greatest t for which `values + t * rates` keeps within its bounds."""
    moving = np.flatnonzero(np.abs(rates) > SMALLEST_RATE)
    ends = (np.array([lower[moving], upper[moving]]) - values[moving]) / rates[moving]
    return min(ends.min(0).max(initial=-np.inf), 0), max(ends.max(0).min(initial=np.inf), 0)
