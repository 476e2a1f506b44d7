"""A model's numbers as the fractions that their decimals spell."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from affsolve.forms.variables import all_bounds
from affsolve.linalg.arrays import Poll, never_stop
from affsolve.problem import Problem, variant

# A double that `read` chose for a longer decimal, and that decimal. Both are positive.
Decimals = dict[float, Fraction]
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


def decimal_of(double: float, decimals: Decimals) -> Fraction:
    """Unless it stands for another, the shortest decimal that rounds to it."""
    size = decimals.get(abs(double)) or Fraction(Decimal(repr(abs(double))))
    return -size if double < 0 else size


def with_decimals(problem: Problem, decimals: Decimals | None) -> Problem:
    """None is for a file whose decimals were not kept."""
    return variant(problem, _decimals=decimals)


def doubts_on_decimals(problem: Problem) -> tuple[str, ...]:
    if vars(problem).get("_decimals", {}) is not None:
        return ()
    return (
        "The file was read in floating point, so its sums, ranges and numbers of over 15 digits "
        "are rounded. affsolve's own reader keeps them, with exact=True.",
    )


def rational_form(problem: Problem, poll: Poll = never_stop) -> RationalForm:
    decimals = vars(problem).get("_decimals") or {}

    @cache
    def exact(double: float) -> Fraction:
        poll()
        return decimal_of(double, decimals)

    entries = list(
        zip(problem.A.indices.tolist(), map(exact, problem.A.data.tolist()), strict=True)
    )
    lower, upper = (
        [bound if math.isinf(bound) else exact(bound) for bound in side.tolist()]
        for side in all_bounds(problem)
    )
    return RationalForm(
        list(map(exact, problem.c.tolist())),
        exact(float(problem.constant)),
        problem.maximize,
        [entries[start:end] for start, end in pairwise(problem.A.indptr.tolist())],
        lower,
        upper,
    )
