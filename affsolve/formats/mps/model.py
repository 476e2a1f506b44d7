"""What the statements of an MPS file mean: from its tables to a Problem."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from affsolve.formats.messages import FormatError, relaxation_warning
from affsolve.formats.mps.statements import Tables
from affsolve.formats.text.decimals import sums
from affsolve.formats.text.name_table import NameTable
from affsolve.problem import INFINITE_BOUND, Problem, Vector
from affsolve.words.phrasing import counted, quoted

Mask = NDArray[np.bool_]


@dataclass
class Heading:
    """What NAME, OBJSENSE, OBJNAME and the opening comments say."""

    name: str = ""
    maximize: bool = False
    objective: str = ""
    objective_line: int = 0
    by_glpk: bool = False
    rhs_is_constant: bool = False
    is_negated: bool = False  # a maximization that is written as the minimum of its negative


def build_problem(tables: Tables, heading: Heading, warnings: list[str], file: str) -> Problem:
    """The model that `tables` state. Adds to `warnings`."""
    rows, columns, entries = tables.rows(), tables.columns(), tables.entries()
    row_names = tables.row_names.names()
    is_constraint = np.isin(rows["type"], list(b"LGE"))
    objective = _objective_row(rows, row_names, heading, file)

    costs = np.zeros(columns.size)
    constant = 0.0
    if objective is None:
        warnings.append("There is no N row, so the objective is zero.")
    else:
        in_objective = entries[entries["row"] == objective]
        costs[in_objective["column"]] = in_objective["value"]
        constant += rows["rhs"][objective] * (1 if heading.rhs_is_constant else -1)
        if abs(constant) >= INFINITE_BOUND:
            line = int(rows["rhs_line"][objective])
            raise FormatError(file, line, "the objective's constant is infinite")
        if constant and heading.by_glpk:
            warnings.append(
                f"The objective's constant is read as {constant:g}, minus its RHS entry; "
                f"GLPK, which seems to have written this file, means {-constant:g}."
            )
    if heading.is_negated:
        costs, constant = 0.0 - costs, 0.0 - constant
        warnings.append(
            "lp_solve wrote this maximization with its objective negated; it is turned back."
        )
    if which := _some((rows["type"] == ord("N")) & (rows["range_line"] > 0), tables.row_names):
        warnings.append(f"A range on an N row means nothing and is ignored: {which}.")

    row_lower, row_upper = _row_bounds(rows[is_constraint], file)
    col_lower, col_upper = _column_bounds(tables, warnings)
    _warn_about_columns(tables, warnings)
    return Problem(
        costs,
        _matrix(entries, is_constraint, columns.size),
        row_lower,
        row_upper,
        col_lower,
        col_upper,
        constant=constant,
        maximize=heading.maximize or heading.is_negated,
        integer=columns["integer"],
        name=heading.name,
        objective_name=_unused_name(tables) if objective is None else row_names[objective],
        row_names=compress(row_names, is_constraint.tolist()),
        col_names=tables.column_names.names(),
        warnings=warnings,
    )


def _objective_row(
    rows: NDArray[np.void], names: list[str], heading: Heading, file: str
) -> int | None:
    candidates: list[int] = np.flatnonzero(rows["type"] == ord("N")).tolist()
    if not heading.objective:
        return candidates[0] if candidates else None
    for row in candidates:
        if names[row] == heading.objective:
            return row
    cause = f"OBJNAME names {quoted(heading.objective)}, which ROWS does not declare as an N row"
    raise FormatError(file, heading.objective_line, cause)


def _unused_name(tables: Tables) -> str:
    name = "obj"
    while name in tables.row_names:
        name += "_"
    return name


def _matrix(
    entries: NDArray[np.void], is_constraint: Mask, column_count: int
) -> sparse.coo_array[np.float64, tuple[int, int]]:
    kept = is_constraint[entries["row"]]
    new_index = np.cumsum(is_constraint, dtype=np.int32) - 1
    places = new_index[entries["row"][kept]], entries["column"][kept]
    shape = int(is_constraint.sum()), column_count
    return sparse.coo_array((entries["value"][kept], places), shape=shape)


def _with_infinities(values: Vector) -> Vector:
    return np.where(np.abs(values) >= INFINITE_BOUND, np.copysign(np.inf, values), values)


def _row_bounds(rows: NDArray[np.void], file: str) -> tuple[Vector, Vector]:
    rhs, ranges = _with_infinities(rows["rhs"]), _with_infinities(rows["range"])
    is_less, is_greater = rows["type"] == ord("L"), rows["type"] == ord("G")
    has_range = rows["range_line"] > 0
    if (baseless := has_range & np.isinf(rhs) & np.isfinite(ranges)).any():
        line = int(rows["range_line"][baseless].min())
        raise FormatError(file, line, "a finite range starts from an infinite right-hand side")

    # Each row reaches from its right-hand side, down or up, by some width.
    width = np.where(has_range, np.abs(ranges), np.where(is_less | is_greater, np.inf, 0.0))
    downward = is_less | (~is_greater & (ranges < 0))
    far_end = sums(np.where(np.isinf(width), 0.0, rhs), np.where(downward, -width, width))
    return np.where(downward, far_end, rhs), np.where(downward, rhs, far_end)


def _column_bounds(tables: Tables, warnings: list[str]) -> tuple[Vector, Vector]:
    columns = tables.columns()
    lower, upper = columns["lower"].copy(), columns["upper"].copy()
    no_lower, no_upper = np.isnan(lower), np.isnan(upper)
    lower[no_lower] = 0.0
    upper[no_upper] = np.inf
    upper[no_lower & no_upper & (columns["integer"] != 0)] = 1.0
    opened = no_lower & (upper < 0)
    lower[opened] = -np.inf
    if which := _some(opened, tables.column_names):
        warnings.append(
            f"A negative upper bound with no lower bound makes the lower one -infinity: {which}."
        )
    return lower, upper


def _warn_about_columns(tables: Tables, warnings: list[str]) -> None:
    columns = tables.columns()
    if which := _some(columns["split"] != 0, tables.column_names):
        warnings.append(f"Entries of one column that come in separate runs are merged: {which}.")
    if which := _some(columns["overridden"] != 0, tables.column_names):
        warnings.append(f"A later BOUNDS entry replaces an earlier bound: {which}.")
    if integers := int(np.count_nonzero(columns["integer"])):
        warnings.append(relaxation_warning(integers))


def _some(chosen: Mask, names: NameTable) -> str:
    """'X', or 'X and 2 others'; empty if none is chosen."""
    indices = np.flatnonzero(chosen)
    if indices.size == 0:
        return ""
    first = quoted(names.name(int(indices[0])))
    return first if indices.size == 1 else f"{first} and {counted(indices.size - 1, 'other')}"
