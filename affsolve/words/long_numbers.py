"""Fractions as text. `Decimal` converts, since `int` and `str` refuse more than 4,300 digits."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

_FRACTION = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


def fraction_text(number: Fraction) -> str:
    if number.denominator == 1:
        return _digits(number.numerator)
    return f"{_digits(number.numerator)}/{_digits(number.denominator)}"


def fraction_in(text: object) -> Fraction | None:
    """None unless it is such as "-3/4" or "5"."""
    parts = _FRACTION.fullmatch(text) if isinstance(text, str) else None
    if not parts or not (denominator := _integer(parts[2] or "1")):
        return None
    return Fraction(_integer(parts[1]), denominator)


def nearest_double(number: Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


# The fractions of one vector share a few denominators.
@lru_cache(maxsize=32)
def _digits(whole: int) -> str:
    return str(Decimal(whole))


@lru_cache(maxsize=32)
def _integer(digits: str) -> int:
    return int(Decimal(digits))
