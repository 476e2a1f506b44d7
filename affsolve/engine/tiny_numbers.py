"""Finds the numbers that a script's rounding left where it meant zero.

Small is not enough, since a model may be in any units. Dust is small beside its own neighbours.
Each function returns the problem itself if it has none, and else adds a warning to it.
"""

import numpy as np
from numpy.typing import NDArray

from affsolve.engine.huge_numbers import HUGE
from affsolve.engine.number_places import all_numbers, described
from affsolve.forms.scaling import matrix_scales
from affsolve.forms.variables import variables_of
from affsolve.judge.answer import VISIBLE
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector, variant

# An entry is dust under this share of the largest of its row, and of its column,
ENTRY_DUST = 1e-25
# if it is also this far under 1 in the balanced matrix, or under all the model's other entries.
APART = 1e-12
# A bound or a cost is dust under this share of the others.
NUMBER_DUST = 1e-14


def without_dust_entries(problem: Problem) -> Problem:
    A, sizes = problem.A, np.abs(problem.A.data)
    if not sizes.size or sizes.min() >= ENTRY_DUST * sizes.max():
        return problem
    rows, columns = A.tocoo().coords
    by_row, by_column = _largest_entries(problem)
    is_dust = sizes < ENTRY_DUST * np.minimum(by_row[rows], by_column[columns])
    row_scale, column_scale = matrix_scales(matrix_of(A))
    balanced = sizes * row_scale[rows] * column_scale[columns]
    is_dust &= (balanced < APART) | (sizes < APART * sizes[~is_dust].min())
    clean = A.copy()
    clean.data[is_dust] = 0
    clean.eliminate_zeros()
    return _cleaned(problem, np.flatnonzero(is_dust), A=clean)


def without_dust_bounds_and_costs(problem: Problem) -> Problem:
    sizes = np.abs(all_numbers(problem)[problem.A.nnz :])
    if not ((sizes > 0) & (sizes < VISIBLE)).any():
        return problem
    lower, upper, costs, _, scale = variables_of(problem)
    n, (by_row, by_column) = problem.c.size, _largest_entries(problem)
    by_row, by_column = (np.where(each > 0, each, 1) for each in (by_row, by_column))
    demand = np.abs(np.clip(0, lower, upper) / scale).max(initial=0)
    reach = np.tile(np.concatenate([1 / by_column, by_row]), 2)
    bounds = np.concatenate([lower, upper])
    dusty_bounds = _is_dust(
        bounds, bounds / np.tile(scale, 2), demand, NUMBER_DUST * np.minimum(reach, 1)
    )
    # A cost has two units in it, the column's and the objective's, so a real one can be tinier.
    dusty_costs = _is_dust(
        problem.c, (costs * scale)[:n], 0.0, ENTRY_DUST * np.minimum(by_column, 1)
    )
    lower, upper = np.split(np.where(dusty_bounds, 0, bounds), 2)
    return _cleaned(
        problem,
        problem.A.nnz + np.flatnonzero(np.concatenate([dusty_costs, dusty_bounds])),
        c=np.where(dusty_costs, 0, problem.c),
        col_lower=lower[:n],
        col_upper=upper[:n],
        row_lower=lower[n:],
        row_upper=upper[n:],
    )


def _is_dust(written: Vector, balanced: Vector, needed: float, shares: Vector) -> NDArray[np.bool_]:
    """Small in the balanced model, or under its share of the largest number as written."""
    sizes, balanced = np.abs(written), np.abs(balanced)
    ordinary = (sizes > 0) & (sizes < HUGE)
    if not ordinary.any():
        return ordinary
    usual = max(needed, float(np.median(balanced[ordinary])))
    # A part of the model whose only numbers are dust is balanced to them, so look as written too.
    as_written = sizes < shares * min(sizes[ordinary].max(), 1)
    return np.where(
        ordinary & (sizes < VISIBLE), (balanced < NUMBER_DUST * usual) | as_written, False
    )


def _largest_entries(problem: Problem) -> tuple[Vector, Vector]:
    """Of each row, and of each column."""
    entries = problem.A.tocoo()
    by_row, by_column = (np.zeros(count) for count in entries.shape)
    for largest, lines in zip((by_row, by_column), entries.coords, strict=True):
        np.maximum.at(largest, lines, np.abs(entries.data))
    return by_row, by_column


def _cleaned(problem: Problem, places: NDArray[np.intp], **changes: object) -> Problem:
    if not places.size:
        return problem
    others = f", and {places.size - 1:,} more like it" if places.size > 1 else ""
    warning = f"Taken for rounding, and so for zero: {described(problem, int(places[0]))}{others}."
    return variant(problem, warnings=(*problem.warnings, warning), **changes)
