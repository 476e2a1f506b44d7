"""A Problem as one triplet table, or as the three files A, b and c."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from affsolve.formats.tables.triplet_lines import RESERVED_COLUMNS, RESERVED_ROWS
from affsolve.formats.text.formulas import in_quotes, without_formulas
from affsolve.formats.text.writing import Unwritable, Written, fitted_names, identical, spelled
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import counted, quoted

# Reading changes line ends and drops byte order marks; NUL and lone surrogates are not text.
_NOT_IN_NAMES = re.compile(r"[\r\n\x00\ufeff\ud800-\udfff]")
# Whatever some reader takes for a separator, a quote, padding or a comment.
_NEEDS_QUOTES = re.compile(r'[,;|"#\s]')


def write_table(problem: Problem) -> Written:
    """Raises Unwritable for a model without columns."""
    if not problem.c.size:
        raise Unwritable("a table needs a column at least")
    losses = _losses(problem)
    rows = _labels(problem.row_names, "row", RESERVED_ROWS, losses)
    columns = _labels(problem.col_names, "column", RESERVED_COLUMNS, losses)
    return Written([_table(problem, rows, columns)], losses)


def write_three_files(problem: Problem) -> Written:
    """Raises Unwritable unless the model is `min c'x, Ax = b, x >= 0`."""
    if obstacle := _beyond_standard_form(problem):
        raise Unwritable(
            f"three CSV files hold only min c'x, Ax = b, x >= 0, but {obstacle}; "
            "add --standard-form"
        )
    if 0 in problem.A.shape:
        raise Unwritable("three CSV files need a row and a column at least")
    losses = _losses(problem)
    rows = _labels(problem.row_names, "row", (), losses)
    columns = _labels(problem.col_names, "column", (), losses)
    files = [
        _triplets(problem, rows, columns),
        _vector(rows, problem.row_lower),
        _vector(columns, problem.c),
    ]
    return Written(files, losses)


def _beyond_standard_form(problem: Problem) -> str | None:
    if problem.maximize:
        return "the model is maximized"
    if problem.constant:
        return "the objective has a constant"
    unequal = (problem.row_lower != problem.row_upper) | np.isinf(problem.row_lower)
    if unequal.any():
        return f"the row {quoted(problem.row_names[int(unequal.argmax())])} is not an equation"
    bounded = (problem.col_lower != 0) | (problem.col_upper != np.inf)
    if bounded.any():
        return f"the column {quoted(problem.col_names[int(bounded.argmax())])} has other bounds"
    return None


def _losses(problem: Problem) -> list[str]:
    losses, titles = [], []
    if problem.name:
        titles.append(f"the model's name '{quoted(problem.name)}'")
    if problem.objective_name != "obj":
        titles.append(f"the objective's name '{quoted(problem.objective_name)}'")
    if titles:
        losses.append(f"CSV has no place for {' or '.join(titles)}.")
    if integers := int(problem.integer.sum()):
        losses.append(f"CSV has no integrality: {counted(integers, 'column')} lost it.")
    return losses


def _labels(
    names: Sequence[str], kind: str, reserved: Collection[str], losses: list[str]
) -> list[str]:
    return list(map(as_cell, cell_names(names, kind, reserved, losses)))


def cell_names(
    names: Sequence[str], kind: str, reserved: Collection[str], losses: list[str]
) -> list[str]:
    """Names that cells can hold. Quotes stop neither a formula nor a reserved word."""
    for repair, reason in (
        (lambda name: _NOT_IN_NAMES.sub("_", name) or "_", "a name in CSV is one line of text"),
        (lambda name: without_formulas(name, "_"), "a spreadsheet would run it"),
        (
            lambda name: f"_{name}" if name.lower() in reserved else name,
            "the word is reserved in the table",
        ),
    ):
        names = fitted_names(names, repair, kind, reason, losses)
    return list(names)


def as_cell(name: str) -> str:
    return in_quotes(name) if _NEEDS_QUOTES.search(name) else name


def _table(problem: Problem, rows: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
    yield "row,column,value\n"
    yield f"obj,sense,{'max' if problem.maximize else 'min'}\n"
    if problem.constant:
        yield f"obj,rhs,{spelled(-problem.constant)}\n"
    # Zero costs too: the order of first appearance is the order of the columns.
    for column, cost in zip(columns, problem.c.tolist(), strict=True):
        yield f"obj,{column},{spelled(cost)}\n"
    sides = problem.row_lower.tolist(), problem.row_upper.tolist()
    for row, entries, lower, upper in zip(
        rows, _row_entries(problem, rows, columns), *sides, strict=True
    ):
        yield entries
        yield _row_bounds(row, lower, upper)
    bounds = problem.col_lower.tolist(), problem.col_upper.tolist()
    for column, lower, upper in zip(columns, *bounds, strict=True):
        if not identical(lower, 0.0) or upper < 0:
            yield f"lower,{column},{spelled(lower)}\n"
        if upper != math.inf:
            yield f"upper,{column},{spelled(upper)}\n"


def _row_bounds(row: str, lower: float, upper: float) -> str:
    if identical(lower, upper) and _can_be_rhs(lower):
        return f"{row},sense,E\n{row},rhs,{spelled(lower)}\n"
    if lower == -math.inf and _can_be_rhs(upper):
        return f"{row},sense,<=\n{row},rhs,{spelled(upper)}\n"
    if upper == math.inf and _can_be_rhs(lower):
        return f"{row},sense,>=\n{row},rhs,{spelled(lower)}\n"
    return f"{row},lower,{spelled(lower)}\n{row},upper,{spelled(upper)}\n"


def _can_be_rhs(bound: float) -> bool:
    """A zero there only declares the row, and so has no sign."""
    return math.isfinite(bound) and not identical(bound, -0.0)


def _row_entries(problem: Problem, rows: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
    """For each row, its lines of A."""
    A = problem.A.tocsr()
    for row, start, end in zip(rows, A.indptr[:-1].tolist(), A.indptr[1:].tolist(), strict=True):
        entries = zip(A.indices[start:end].tolist(), A.data[start:end].tolist(), strict=True)
        yield "".join(f"{row},{columns[j]},{spelled(value)}\n" for j, value in entries)


def _triplets(problem: Problem, rows: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
    yield "row,col,value\n"
    yield from _row_entries(problem, rows, columns)


def _vector(labels: Sequence[str], values: Vector) -> Iterator[str]:
    yield "name,value\n"
    for label, value in zip(labels, values.tolist(), strict=True):
        yield f"{label},{spelled(value)}\n"
