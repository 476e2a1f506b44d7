"""The standard form of the textbooks, `min c'x, Ax = b, x >= 0`, and the way back from it.

Unlike the form that the methods solve, it is unscaled and has no upper bounds or free columns.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from affsolve.problem import INFINITE_BOUND, Problem, Vector
from affsolve.words.renaming import FreshNames

Positions = NDArray[np.intp]


@dataclass(frozen=True)
class PlainForm:
    """A model's equivalent `problem`, whose `row_lower` and `row_upper` are both b.

    Columns: the model's own, each in its place; the slacks, in row order; the negative parts of
    the free columns. Rows: the model's own but for free ones; one for each column with two
    bounds; one for each ranged row. Integrality is left out.
    """

    problem: Problem
    # -1 if the model is maximised. The model's objective is `sense` times that of `problem`.
    sense: float
    # The model's column j is `origin[j] + sign[j] * x[j]`, less its negative part if it is split.
    origin: Vector
    sign: Vector
    split: Positions
    # Which of the model's rows are the first rows of `problem`.
    kept_rows: NDArray[np.bool_]

    def model_direction(self, dx: Vector) -> Vector:
        direction = self.sign * dx[: self.sign.size]
        direction[self.split] -= dx[dx.size - self.split.size :]
        return direction

    def model_x(self, x: Vector) -> Vector:
        return self.origin + self.model_direction(x)

    def model_duals(self, y: Vector) -> Vector:
        """By the model's rows, and in its own sense."""
        duals = np.zeros(self.kept_rows.size)
        duals[self.kept_rows] = self.sense * y[: np.count_nonzero(self.kept_rows)]
        return duals


def plain_form(model: Problem) -> PlainForm:
    """Raises OverflowError if a right-hand side or the constant would count as infinite."""
    kept_rows = (model.row_lower > -np.inf) | (model.row_upper < np.inf)
    columns = _Measure.of(model.col_lower, model.col_upper)
    rows = _Measure.of(model.row_lower[kept_rows], model.row_upper[kept_rows])
    layout = _Layout(
        split=np.flatnonzero((model.col_lower == -np.inf) & (model.col_upper == np.inf)),
        boxed=np.flatnonzero(np.isfinite(columns.width)),
        inequalities=np.flatnonzero(rows.width),
        ranged=np.flatnonzero(np.isfinite(rows.width) & (rows.width != 0)),
    )
    A = model.A[np.flatnonzero(kept_rows)]
    sense = -1.0 if model.maximize else 1.0
    with np.errstate(over="ignore", invalid="ignore"):
        shifted = rows.origin - A @ columns.origin
        constant = sense * (model.constant + float(model.c @ columns.origin))
    b = np.concatenate([shifted, columns.width[layout.boxed], rows.width[layout.ranged]])
    if not (np.abs(b) < INFINITE_BOUND).all() or not np.isfinite(constant):
        raise OverflowError(
            "the standard form needs a right-hand side or a constant that counts as infinite"
        )

    # A fixed column's row is an equation as it stands.
    bound_slack_rows = shifted.size + np.flatnonzero(b[shifted.size :])
    slack_rows = np.concatenate([layout.inequalities, bound_slack_rows])
    costs = sense * model.c
    c = np.concatenate([costs * columns.sign, np.zeros(slack_rows.size), -costs[layout.split]])
    row_names, col_names = _names(model, kept_rows, columns, layout, slack_rows)
    # Adding zero turns -0.0 into 0.0.
    problem = Problem(
        c + 0.0,
        _matrix(A, columns, rows, layout, slack_rows),
        b + 0.0,
        b + 0.0,
        constant=constant + 0.0,
        name=model.name,
        objective_name=model.objective_name,
        row_names=row_names,
        col_names=col_names,
    )
    return PlainForm(problem, sense, columns.origin, columns.sign, layout.split, kept_rows)


@dataclass(frozen=True)
class _Measure:
    """Columns or rows, each as `origin + sign * t` with `0 <= t <= width`."""

    origin: Vector
    sign: Vector
    width: Vector

    @classmethod
    def of(cls, lower: Vector, upper: Vector) -> _Measure:
        # No number lies above infinity, and none between 0 and -1.
        impossible = (lower == np.inf) | (upper == -np.inf)
        lower, upper = np.where(impossible, 0.0, lower), np.where(impossible, -1.0, upper)
        # A shift to the bound nearer zero costs the fewest digits.
        downward = np.abs(upper) < np.abs(lower)
        origin = np.where(downward, upper, lower)
        origin[np.isinf(origin)] = 0.0
        return cls(origin, np.where(downward, -1.0, 1.0), upper - lower)


@dataclass(frozen=True)
class _Layout:
    """The columns, and the kept rows, that need something added."""

    split: Positions
    boxed: Positions
    inequalities: Positions
    ranged: Positions


def _matrix(
    A: sparse.csc_array[np.float64],
    columns: _Measure,
    rows: _Measure,
    layout: _Layout,
    slack_rows: Positions,
) -> sparse.coo_array[np.float64, tuple[int, int]]:
    m, n = A.shape
    own, negative = A.tocoo(), A[:, layout.split].tocoo()
    range_slacks = n + np.searchsorted(layout.inequalities, layout.ranged)
    limited = np.concatenate([layout.boxed, range_slacks])
    slack_signs = np.concatenate([-rows.sign, np.ones(limited.size)])[slack_rows]
    first_negative = n + slack_rows.size
    blocks = [
        (own.data * columns.sign[own.col], own.row, own.col),
        (np.ones(limited.size), m + np.arange(limited.size), limited),
        (slack_signs, slack_rows, np.arange(n, first_negative)),
        (-negative.data, negative.row, first_negative + negative.col),
    ]
    values, at_row, at_column = (np.concatenate(part) for part in zip(*blocks, strict=True))
    shape = m + limited.size, first_negative + layout.split.size
    return sparse.coo_array((values, (at_row, at_column)), shape=shape)


def _names(
    model: Problem,
    kept_rows: NDArray[np.bool_],
    columns: _Measure,
    layout: _Layout,
    slack_rows: Positions,
) -> tuple[list[str], list[str]]:
    """A column keeps its name only if it keeps its meaning."""
    own = model.col_names[:]
    fresh = FreshNames([model.objective_name, *model.row_names, *own])
    row_names = [model.row_names[i] for i in np.flatnonzero(kept_rows).tolist()]
    row_names += [fresh.like(f"{own[j]}_bound") for j in layout.boxed.tolist()]
    row_names += [fresh.like(f"{row_names[i]}_range") for i in layout.ranged.tolist()]

    endings = np.full(len(own), "", dtype=object)
    endings[columns.origin != 0] = "_above_lower"
    endings[columns.sign < 0] = "_below_upper"
    endings[layout.split] = "_plus"
    col_names = [
        fresh.like(name + ending) if ending else name
        for name, ending in zip(own, endings, strict=True)
    ]
    col_names += [fresh.like(f"{row_names[i]}_slack") for i in slack_rows.tolist()]
    col_names += [fresh.like(f"{own[j]}_minus") for j in layout.split.tolist()]
    return row_names, col_names
