"""Keeps, for exact arithmetic, the decimals of a file that no double can tell.

A decimal of up to 15 digits is the shortest one for its double. Each longer one, and each such sum,
gets a double of its own: the nearest that is not yet spoken for. So readers only handle doubles.
Afterwards these stand-ins are put back to the nearest doubles, and their places are noted.
"""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np

from affsolve.formats.messages import LineError
from affsolve.forms.rational_form import shortest_decimal
from affsolve.problem import LongNumbers, Problem, Vector, variant
from affsolve.words.phrasing import quoted

# A few letters, such as 1e-999999999, could spell a fraction that fills the memory.
LEAST_EXPONENT = -10_000

# Each stand-in, and its decimal. Both are positive.
Decimals = dict[float, Fraction]
KEPT: ContextVar[Decimals | None] = ContextVar("kept", default=None)


@contextmanager
def keeping(decimals: Decimals | None) -> Iterator[None]:
    token = KEPT.set(decimals)
    try:
        yield
    finally:
        KEPT.reset(token)


def double_for_text(text: str, decimals: Decimals) -> float:
    """`text` is a number under the largest double, and not zero."""
    try:
        number = Decimal(text.lower().replace("d", "e"))
    except InvalidOperation:
        number = None
    if number is None or number.adjusted() < LEAST_EXPONENT:
        raise LineError(f"{quoted(text)} is too small for exact arithmetic")
    return _double_for(Fraction(number), decimals)


def plus(a: float, b: float) -> float:
    """A reader's sum."""
    decimals = KEPT.get()
    if decimals is None or not (a and b and abs(a + b) < sys.float_info.max):
        return a + b
    return _double_for(_decimal_of(a, decimals) + _decimal_of(b, decimals), decimals)


def sums(a: Vector, b: Vector) -> Vector:
    if KEPT.get() is None:
        return a + b
    return np.array(list(map(plus, a.tolist(), b.tolist())), np.float64)


def without_stand_ins(problem: Problem, decimals: Decimals | None) -> Problem:
    if not decimals:
        return variant(problem, _long_numbers=decimals)
    kept: LongNumbers = {}

    def nearest(doubles: Vector, place: Callable[[int], tuple[str, ...]]) -> Vector:
        doubles = doubles.copy()
        for k in np.flatnonzero(np.isin(np.abs(doubles), list(decimals))).tolist():
            number = _decimal_of(float(doubles[k]), decimals)
            doubles[k] = double = float(number)
            if number != shortest_decimal(double):
                kept[place(k)] = number
        return doubles

    def vector(field: str) -> Vector:
        names = problem.row_names if field.startswith("row") else problem.col_names
        return nearest(getattr(problem, field), lambda k: (field, names[k]))

    A = problem.A.tocoo()
    rows, columns = (each.tolist() for each in A.coords)
    A.data = nearest(
        A.data, lambda k: ("A", problem.row_names[rows[k]], problem.col_names[columns[k]])
    )
    fields = ("c", "row_lower", "row_upper", "col_lower", "col_upper")
    changes: dict[str, Any] = {"A": A} | {field: vector(field) for field in fields}
    changes["constant"] = nearest(np.array([problem.constant]), lambda _: ("constant",))[0]
    return variant(replace(problem, **changes), _long_numbers=kept)


def _decimal_of(double: float, decimals: Decimals) -> Fraction:
    size = decimals.get(abs(double)) or shortest_decimal(abs(double))
    return -size if double < 0 else size


def _double_for(number: Fraction, decimals: Decimals) -> float:
    size = abs(number)
    double = float(size)
    if not (_is_short(double) and shortest_decimal(double) == size):
        double = max(double, sys.float_info.min)
        # Away from the owner, to keep their order; but never out of the range of doubles.
        is_above = size > _decimal_of(double, decimals)
        way = math.inf if double < 1e-300 or (is_above and double < 1e300) else 0.0
        while _is_short(double) or decimals.setdefault(double, size) != size:
            double = math.nextafter(double, way)
    return -double if number < 0 else double


def _is_short(double: float) -> bool:
    return float(f"{double:.{sys.float_info.dig}g}") == double
