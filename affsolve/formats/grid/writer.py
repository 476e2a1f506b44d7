"""A Problem as a grid, to edit in a spreadsheet."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from affsolve.formats.grid.layout import is_total_heading
from affsolve.formats.grid.page import is_mark
from affsolve.formats.tables.writer import as_cell, cell_names
from affsolve.formats.text.one_sided import one_sided_rows
from affsolve.formats.text.writing import Unwritable, Written, fitted_names, spelled
from affsolve.problem import Problem
from affsolve.words.phrasing import counted, quoted
from affsolve.words.renaming import FreshNames

Row = list[str | float]

# Well within what a spreadsheet opens, and more than anyone edits.
MOST_ROWS, MOST_COLUMNS = 2000, 1000


def write_grid(problem: Problem) -> Written:
    losses: list[str] = []
    rows = grid_rows(problem, losses)
    return Written([(",".join(map(_text, row)) + "\n" for row in rows)], losses)


def grid_rows(problem: Problem, losses: list[str]) -> Iterator[Row]:
    """Raises Unwritable for a model with no columns, or too large. Adds to `losses`."""
    height, width = problem.A.shape
    if not 0 < width <= MOST_COLUMNS or height > MOST_ROWS:
        raise Unwritable(
            f"a grid takes up to {MOST_ROWS:,} rows and 1 to {MOST_COLUMNS:,} columns, "
            f"but the model has {height:,} and {width:,}"
        )
    if problem.name:
        losses.append(f"A grid has no place for the model's name '{quoted(problem.name)}'.")
    if integers := int(problem.integer.sum()):
        losses.append(f"A grid has no integrality: {counted(integers, 'column')} lost it.")
    if problem.constant:
        problem = _with_constant_as_column(problem)
        losses.append(
            f"The constant is the cost of '{problem.col_names[-1]}', which is fixed at 1."
        )
    rows = one_sided_rows(problem, "a row of a grid has one limit", losses)
    names = [row.name for row in rows]
    objective, *names = _names(
        [FreshNames(names).like(problem.objective_name), *names], "row", losses
    )
    columns = _names(list(problem.col_names), "column", losses)

    def lines() -> Iterator[Row]:
        A = problem.A.toarray()
        yield ["", *columns, "", "limit"]
        yield [objective, *problem.c.tolist(), "max" if problem.maximize else "min", ""]
        for name, row in zip(names, rows, strict=True):
            coefficients = (
                _unless(0, A[row.source].tolist())
                if A[row.source].any()
                else A[row.source].tolist()
            )
            yield [name, *coefficients, row.sense, row.limit]
        yield ["lower", *_unless(0, problem.col_lower.tolist()), "", ""]
        yield ["upper", *_unless(math.inf, problem.col_upper.tolist()), "", ""]

    return lines()


def _with_constant_as_column(problem: Problem) -> Problem:
    return replace(
        problem,
        c=np.r_[problem.c, problem.constant],
        A=sparse.hstack([problem.A, sparse.csc_array((problem.A.shape[0], 1))]),
        col_lower=np.r_[problem.col_lower, 1],
        col_upper=np.r_[problem.col_upper, 1],
        constant=0.0,
        integer=np.append(problem.integer, False),
        col_names=[*problem.col_names, FreshNames(problem.col_names).like("constant")],
    )


def _names(names: list[str], kind: str, losses: list[str]) -> list[str]:
    def unmistakable(name: str) -> str:
        word = " ".join(name.lower().split())
        is_special = is_mark(word) or not any(map(str.isalpha, word))
        if kind == "column" and is_total_heading(word):
            return f"_{name}".replace(" ", "_")
        return f"{kind}_{name}" if is_special else name

    reserved = ("lower", "upper", "lb", "ub") if kind == "row" else ()
    reason = "a grid gives it another meaning"
    return fitted_names(
        cell_names(names, kind, reserved, losses), unmistakable, kind, reason, losses
    )


def _unless(default: float, values: Iterable[float]) -> Row:
    return ["" if value == default else value for value in values]


def _text(cell: str | float) -> str:
    return as_cell(cell) if isinstance(cell, str) else spelled(cell)
