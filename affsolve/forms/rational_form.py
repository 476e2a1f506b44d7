"""A model's numbers as the fractions that their decimals spell."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from affsolve.linalg.arrays import Poll, never_stop
from affsolve.problem import LongNumbers, Problem

# Only an infinite bound is a float.
Limit = Fraction | float


class RationalForm(NamedTuple):
    """The bounds are those of the columns, and then of the rows."""

    costs: list[Fraction]
    constant: Fraction
    maximize: bool
    columns: list[list[tuple[int, Fraction]]]
    lower: list[Limit]
    upper: list[Limit]


def shortest_decimal(double: float) -> Fraction:
    return Fraction(Decimal(repr(double)))


def doubts_on_decimals(problem: Problem) -> tuple[str, ...]:
    if vars(problem).get("_long_numbers", {}) is not None:
        return ()
    return (
        "The file was read in floating point, so its sums, ranges and numbers of over 15 digits "
        "are rounded. Only affsolve's own reader keeps them, and in Python only with exact=True.",
    )


def rational_form(problem: Problem, poll: Poll = never_stop) -> RationalForm:
    kept: LongNumbers = vars(problem).get("_long_numbers") or {}

    @cache
    def short(double: float) -> Fraction:
        poll()
        return shortest_decimal(double)

    def number(double: float, *place: str) -> Fraction:
        # A solve negates the costs of a maximisation, and drops bounds.
        if place in kept and float(size := abs(kept[place])) == abs(double):
            return size * int(math.copysign(1, double))
        return short(double)

    def bounds(side: str) -> list[Limit]:
        return [
            double if math.isinf(double) else number(double, field, name)
            for field, names in ((f"col_{side}", col_names), (f"row_{side}", row_names))
            for name, double in zip(names, getattr(problem, field).tolist(), strict=True)
        ]

    A, row_names, col_names = problem.A, problem.row_names[:], problem.col_names[:]
    entries = list(zip(A.indices.tolist(), map(short, A.data.tolist()), strict=True))
    columns = [dict(entries[start:end]) for start, end in pairwise(A.indptr.tolist())]
    if kept:
        row_of, column_of = ({n: k for k, n in enumerate(each)} for each in (row_names, col_names))
        for (field, *names), entry in kept.items():
            if field == "A":
                columns[column_of[names[1]]][row_of[names[0]]] = entry
    return RationalForm(
        [number(cost, "c", name) for name, cost in zip(col_names, problem.c.tolist(), strict=True)],
        number(float(problem.constant), "constant"),
        problem.maximize,
        [list(column.items()) for column in columns],
        bounds("lower"),
        bounds("upper"),
    )
