"""Finite bounds that the rows imply for columns which have none."""

import numpy as np

from affsolve.forms.variables import all_bounds
from affsolve.problem import Problem, Vector

# Each round carries a bound through one more row.
MOST_ROUNDS = 50
# An implied bound is widened by this share of its terms: far more than any sum's rounding.
WIDENING = 1e-6


def implied_bounds(problem: Problem, cutoff: float) -> tuple[Vector, Vector]:
    """As `all_bounds`. They hold at every feasible point whose objective is at most `cutoff`."""
    (lower, upper), entries, (m, n) = all_bounds(problem), problem.A.tocoo(), problem.A.shape
    priced, (rows, columns) = np.flatnonzero(problem.c), entries.coords
    # Each side of a row is written as `a @ x <= limit`, and so is the objective.
    limits = np.concatenate([problem.row_upper, -problem.row_lower, [cutoff - problem.constant]])
    rows = np.concatenate([rows, rows + m, np.full(priced.size, 2 * m)])
    columns = np.concatenate([columns, columns, priced])
    values = np.concatenate([entries.data, -entries.data, problem.c[priced]])
    is_limited = limits[rows] < np.inf
    rows, columns, values = rows[is_limited], columns[is_limited], values[is_limited]
    sizes = np.abs(limits)
    sizes[-1] += abs(problem.constant)
    for _ in range(MOST_ROUNDS):
        least = values * np.where(values > 0, lower[columns], upper[columns])
        is_open = np.isinf(least)
        least[is_open] = 0
        opens, sums, terms = (
            np.bincount(rows, each, limits.size) for each in (is_open, least, np.abs(least))
        )
        is_new = np.isinf(np.where(values > 0, upper[columns], lower[columns]))
        is_new &= opens[rows] == is_open
        if not is_new.any():
            break
        implied = ((limits - sums + WIDENING * (sizes + terms))[rows] + least) / values
        np.fmin.at(upper[:n], columns[is_new & (values > 0)], implied[is_new & (values > 0)])
        np.fmax.at(lower[:n], columns[is_new & (values < 0)], implied[is_new & (values < 0)])
    return lower, upper
