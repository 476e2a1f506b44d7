"""A Problem as MPS.

Fields stand at the fixed positions, and a long one pushes the rest along. So the file is valid in
both layouts if all fields are short, and is free MPS otherwise.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain

import numpy as np

from affsolve.formats.mps.sides import Side, row_sides
from affsolve.formats.text.writing import Unwritable, Written, fitted_names, identical, spelled
from affsolve.problem import INFINITE_BOUND, Problem
from affsolve.words.phrasing import quoted
from affsolve.words.renaming import FreshNames

_NAME_WIDTH = 8
_NUMBER_WIDTH = 12
# More readers know this than know the word.
_INFINITY = "1e30"

# Blanks part the fields; NUL and Ctrl-Z are not text; a lone surrogate has no UTF-8.
_NOT_IN_NAMES = re.compile(r"[ \t-\r\x00\x1a\ud800-\udfff]")
# Words of ASCII. A later word that starts with $ would open a comment.
_FIXED_NAME = re.compile(r"[!-~]+( +[!-#%-~][!-~]*)*")
# Readers cut the NAME line at two blanks, a remark or the word FREE.
_NOT_IN_TITLE = re.compile(r"[^\S ]|[\x00\x1a\ud800-\udfff]|^ | (?=[ ($]|FREE$|$)")
# HiGHS takes a line that starts with one of these for a header, even if it is indented.
_HEADERS_WITH_VALUES = {"NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"}
_MARKER = "'MARKER'"


@dataclass(frozen=True)
class _Names:
    title: str
    objective: str
    rows: Sequence[str]
    columns: Sequence[str]


def write_mps(problem: Problem) -> Written:
    """Raises Unwritable for a model that MPS cannot state."""
    if abs(problem.constant) >= INFINITE_BOUND:
        raise Unwritable("the objective's constant is so large that it would count as infinite")
    losses = list(_disagreements(problem))
    sides = row_sides(problem, losses)
    return Written([_lines(problem, sides, _names(problem, sides, losses))], losses)


def _disagreements(problem: Problem) -> Iterator[str]:
    """What MPS has no way to say to every reader."""
    if problem.maximize:
        yield "MPS maximizes by OBJSENSE, which GLPK does not read; an .lp file suits all."
    if problem.constant:
        yield (
            "The objective's constant is written negated, as CPLEX, Gurobi and HiGHS read it; "
            "GLPK and lp_solve will take the opposite sign."
        )


def _names(problem: Problem, sides: Sequence[Side], losses: list[str]) -> _Names:
    objective = FreshNames(problem.row_names).like(problem.objective_name)
    if objective != problem.objective_name:
        losses.append(f"Renamed the objective to '{quoted(objective)}', as a row has its name.")
    rows: Sequence[str] = [objective, *problem.row_names]
    columns = problem.col_names[:]

    reason = "MPS readers would take it for a keyword"
    rows = fitted_names(rows, _unlike_marker, "row", reason, losses)
    columns = fitted_names(columns, _unlike_header, "column", reason, losses)
    if not _needs_and_fits_fixed_layout(problem, sides, rows, columns):
        reason = "the model needs free MPS, where a name is one word"
        rows = fitted_names(rows, _one_word, "row", reason, losses)
        columns = fitted_names(columns, _one_word, "column", reason, losses)
    title = _NOT_IN_TITLE.sub("_", problem.name)
    if title != problem.name:
        losses.append(f"Renamed the model to '{quoted(title)}', to fit the NAME line.")
    return _Names(title, rows[0], rows[1:], columns)


def _unlike_marker(name: str) -> str:
    return f"_{name}" if name.upper() == _MARKER else name


def _unlike_header(name: str) -> str:
    return f"_{name}" if name.upper() in _HEADERS_WITH_VALUES else name


def _one_word(name: str) -> str:
    return _NOT_IN_NAMES.sub("_", name) or "_"


def _needs_and_fits_fixed_layout(
    problem: Problem, sides: Sequence[Side], rows: Sequence[str], columns: Sequence[str]
) -> bool:
    names = [*rows, *columns]
    if not any(" " in name for name in names):
        return False
    if not all(len(name) <= _NAME_WIDTH and _FIXED_NAME.fullmatch(name) for name in names):
        return False
    # In the fixed layout, HiGHS ignores PL and FR on an integer column.
    if np.isinf(problem.col_upper[problem.integer]).any():
        return False
    # Readers try the free layout first, and some such lines would pass for it.
    row_set = set(rows)
    for first, *later in (name.split() for name in columns if " " in name):
        if first.upper() in _HEADERS_WITH_VALUES or later[0] in row_set:
            return False
    vectors = problem.c, problem.A.data, problem.col_lower, problem.col_upper
    numbers = chain(
        np.unique(np.concatenate(vectors)).tolist(),
        [-problem.constant],
        (side.rhs for side in sides),
        (side.range or 0.0 for side in sides),
    )
    return all(len(_number(value)) <= _NUMBER_WIDTH for value in numbers)


def _number(value: float) -> str:
    if math.isinf(value):
        return _INFINITY if value > 0 else f"-{_INFINITY}"
    text = spelled(value)
    # The terser spellings save a few characters at most, or a run of zeros.
    if len(text) > _NUMBER_WIDTH and len(terse := _terse(text)) <= _NUMBER_WIDTH:
        return terse
    return text


def _terse(text: str) -> str:
    """The shortest spelling of the same digits, as in .25 and 15e-8."""
    negative, digits, exponent = Decimal(text).normalize().as_tuple()
    whole = "".join(map(str, digits))
    plain = f"{Decimal(f'{whole}e{exponent}'):f}".removeprefix("0")
    return "-" * negative + min(plain, f"{whole}e{exponent}", key=len)


def _line(type: str, name: str, other: str, value: float) -> str:
    return f" {type:2} {name:8}  {other:8}  {_number(value):>12}\n"


def _lines(problem: Problem, sides: Sequence[Side], names: _Names) -> Iterator[str]:
    # A set named like a row or a column would look like a line without a set name.
    fresh = FreshNames([names.objective, *names.rows, *names.columns])
    rhs_set, range_set, bound_set = map(fresh.like, ("RHS", "RNG", "BND"))
    named_sides = list(zip(names.rows, sides, strict=True))

    yield f"NAME          {names.title}".rstrip() + "\n"
    if problem.maximize:
        # In the fixed layout, HiGHS looks for the word in column 3.
        yield "OBJSENSE\n  MAX\n"
    yield f"ROWS\n N  {names.objective}\n"
    yield from (f" {side.type}  {row}\n" for row, side in named_sides)
    yield "COLUMNS\n"
    yield from _columns(problem, names)
    yield "RHS\n"
    if problem.constant:
        yield _line("", rhs_set, names.objective, -problem.constant)
    for row, side in named_sides:
        if not identical(side.rhs, 0.0):
            yield _line("", rhs_set, row, side.rhs)
    if ranges := [(row, side.range) for row, side in named_sides if side.range is not None]:
        yield "RANGES\n"
        yield from (_line("", range_set, row, width) for row, width in ranges)
    bounds = _bounds(problem, names, bound_set)
    if first := next(bounds, None):
        yield "BOUNDS\n" + first
        yield from bounds
    yield "ENDATA\n"


def _columns(problem: Problem, names: _Names) -> Iterator[str]:
    A = problem.A
    starts, marked = A.indptr.tolist(), False
    for j, (name, cost, integer) in enumerate(
        zip(names.columns, problem.c.tolist(), problem.integer.tolist(), strict=True)
    ):
        if integer != marked:
            marked = integer
            yield _marker_line(marked)
        span = slice(starts[j], starts[j + 1])
        # A column exists only through its entries, so an empty one states its zero cost.
        if not identical(cost, 0.0) or span.start == span.stop:
            yield _line("", name, names.objective, cost)
        for i, value in zip(A.indices[span].tolist(), A.data[span].tolist(), strict=True):
            yield _line("", name, names.rows[i], value)
    if marked:
        yield _marker_line(False)


def _marker_line(opens: bool) -> str:
    return f"    MARKER    {_MARKER}                 '{'INTORG' if opens else 'INTEND'}'\n"


def _bounds(problem: Problem, names: _Names, bound_set: str) -> Iterator[str]:
    vectors = problem.col_lower.tolist(), problem.col_upper.tolist(), problem.integer.tolist()
    for name, lower, upper, integer in zip(names.columns, *vectors, strict=True):
        has_upper = upper < math.inf
        if identical(lower, upper) and math.isfinite(lower):
            yield _line("FX", bound_set, name, lower)
            continue
        if lower == -math.inf:
            yield f" {'MI' if has_upper else 'FR'} {bound_set:8}  {name}\n"
        elif integer and not has_upper:
            # Else some readers give an integer column the bound 1.
            yield f" PL {bound_set:8}  {name}\n"
        if has_upper:
            yield _line("UP", bound_set, name, upper)
        # Last, because a negative upper bound removes a lower bound of 0 in some readers.
        if lower > -math.inf and (upper < 0 or not identical(lower, 0.0)):
            yield _line("LO", bound_set, name, lower)
