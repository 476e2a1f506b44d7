"""Keeps, for exact arithmetic, the decimals of a file that no double can tell.

A decimal of up to 15 digits is the shortest one for its double. Each longer one, and each such sum,
gets a double of its own: the nearest that is not yet spoken for. So readers only handle doubles.
"""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal, InvalidOperation
from fractions import Fraction

import numpy as np

from affsolve.formats.messages import LineError
from affsolve.forms.rational_form import Decimals, decimal_of
from affsolve.problem import Vector
from affsolve.words.phrasing import quoted

# A few letters, such as 1e-999999999, could spell a fraction that fills the memory.
LEAST_EXPONENT = -10_000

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
    return _double_for(decimal_of(a, decimals) + decimal_of(b, decimals), decimals)


def sums(a: Vector, b: Vector) -> Vector:
    if KEPT.get() is None:
        return a + b
    return np.array(list(map(plus, a.tolist(), b.tolist())), np.float64)


def _double_for(number: Fraction, decimals: Decimals) -> float:
    size = abs(number)
    double = float(size)
    if not (_is_short(double) and decimal_of(double, {}) == size):
        double = max(double, sys.float_info.min)
        # Away from the owner, to keep their order; but never out of the range of doubles.
        is_above = size > decimal_of(double, decimals)
        way = math.inf if double < 1e-300 or (is_above and double < 1e300) else 0.0
        while _is_short(double) or decimals.setdefault(double, size) != size:
            double = math.nextafter(double, way)
    return -double if number < 0 else double


def _is_short(double: float) -> bool:
    return float(f"{double:.{sys.float_info.dig}g}") == double
