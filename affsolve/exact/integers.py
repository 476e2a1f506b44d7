"""Long integers: GMP's if gmpy2 is installed, and else Python's, which divide far more slowly."""

import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, cast

big: Callable[[int], int] = int
gcd: Callable[[int, int], int] = math.gcd
try:
    import gmpy2

    big, gcd = gmpy2.mpz, gmpy2.gcd
except ImportError:
    pass


class Ratios(NamedTuple):
    """A vector of fractions with one denominator, which is positive."""

    numerators: list[int]
    denominator: int


class _Reduced(NamedTuple):
    numerator: int
    denominator: int


Rational.register(_Reduced)


def fraction(numerator: int, denominator: int) -> Fraction:
    """Given two integers, Fraction would seek their common divisor again, and slowly."""
    common = gcd(numerator, denominator)
    return Fraction(cast(Any, _Reduced(int(numerator // common), int(denominator // common))))
