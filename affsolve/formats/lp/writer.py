"""A Problem in LP format, within what CPLEX, Gurobi, HiGHS and GLPK all read."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from affsolve.formats.lp.sections import KEYWORDS
from affsolve.formats.text.one_sided import OneSided, one_sided_rows
from affsolve.formats.text.writing import Unwritable, Written, fitted_names, identical, spelled
from affsolve.problem import Problem
from affsolve.words.phrasing import escaped
from affsolve.words.renaming import FreshNames

_LINE_WIDTH = 100
# Readers take 255 bytes. The rest is room for a number that keeps the name apart.
_LONGEST_NAME = 240
# More readers know this than know the word.
_INFINITY = "1e30"

_ROUND_BRACKETS = str.maketrans("[]", "()")
_NOT_IN_NAMES = re.compile(r"[\s\x00-\x1f\x7f+\-<>=:*^\\/;\u2212\u2264\u2265\ufeff\ud800-\udfff]")
# Starts that some reader takes for a number, and the words of the format.
_BAD_START = re.compile(r"[\d.,(%\u2013]|e[\de]|e$|inf|nan|$", re.IGNORECASE | re.ASCII)
_RESERVED = {"free", *(keyword.split()[0] for keyword in KEYWORDS)}


def write_lp(problem: Problem) -> Written:
    """Raises Unwritable for a model without columns."""
    if not problem.c.size:
        raise Unwritable("LP format needs a column at least")
    losses: list[str] = []
    rows = one_sided_rows(problem, "few readers of LP format take two bounds on a row", losses)
    names = [row.name for row in rows]
    reason = "LP format does not allow the name"
    objective, *names = fitted_names(
        [FreshNames(names).like(problem.objective_name), *names], _fitted, "row", reason, losses
    )
    rows = [row._replace(name=name) for row, name in zip(rows, names, strict=True)]
    columns = fitted_names(problem.col_names, _fitted, "column", reason, losses)
    if problem.constant:
        losses.append("The objective has a constant, which GLPK does not read in LP format.")
    return Written([_lines(problem, objective, rows, columns)], losses)


def _fitted(name: str) -> str:
    name = _NOT_IN_NAMES.sub("_", name.translate(_ROUND_BRACKETS))
    if _BAD_START.match(name) or name.lower() in _RESERVED:
        name = f"_{name}"
    return name.encode()[:_LONGEST_NAME].decode(errors="ignore")


def _number(value: float) -> str:
    return spelled(value).replace("inf", _INFINITY)


def _term(value: float, name: str) -> str:
    size = "" if abs(value) == 1 and name else f" {spelled(abs(value))}"
    return f" {'-' if value < 0 else '+'}{size} {name}".rstrip()


def _wrapped(parts: Iterable[str]) -> str:
    lines = [""]
    for part in parts:
        if lines[-1] and len(lines[-1]) + len(part) > _LINE_WIDTH:
            lines.append("  ")
        lines[-1] += part
    return "\n".join(lines) + "\n"


def _lines(
    problem: Problem, objective: str, rows: Sequence[OneSided], columns: Sequence[str]
) -> Iterator[str]:
    if problem.name:
        yield f"\\Problem name: {escaped(problem.name[:_LONGEST_NAME])}\n"
    yield "Maximize\n" if problem.maximize else "Minimize\n"
    # Zero costs too: the order of first appearance is the order of the columns.
    constant = [_term(problem.constant, "")] if problem.constant else []
    yield _wrapped([f" {objective}:", *map(_term, problem.c.tolist(), columns), *constant])
    yield "Subject To\n"
    A = problem.A.tocsr()
    for row in rows:
        span = slice(A.indptr[row.source], A.indptr[row.source + 1])
        names = (columns[j] for j in A.indices[span].tolist())
        terms = list(map(_term, A.data[span].tolist(), names)) or [_term(0, columns[0])]
        yield _wrapped([f" {row.name}:", *terms, f" {row.sense} {_number(row.limit)}"])
    sides = problem.col_lower.tolist(), problem.col_upper.tolist()
    if bounds := list(filter(None, map(_bound, columns, *sides))):
        yield "Bounds\n"
        yield from bounds
    if problem.integer.any():
        yield "Generals\n"
        yield _wrapped(f" {columns[j]}" for j in problem.integer.nonzero()[0].tolist())
    yield "End\n"


def _bound(name: str, lower: float, upper: float) -> str:
    if identical(lower, upper):
        return f" {name} = {_number(lower)}\n"
    if upper == math.inf:
        if lower == -math.inf:
            return f" {name} free\n"
        return "" if identical(lower, 0.0) else f" {name} >= {_number(lower)}\n"
    return f" {'-inf' if lower == -math.inf else _number(lower)} <= {name} <= {_number(upper)}\n"
