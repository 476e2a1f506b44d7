"""Exact numbers on the screen: as fractions when they are short."""

from decimal import Context, Decimal
from fractions import Fraction

from affsolve.result import Exact
from affsolve.words.long_numbers import fraction_text
from affsolve.words.phrasing import counted

# The most letters of a fraction on a line of its own, and in a table.
LONGEST_ALONE, LONGEST_IN_TABLE = 64, 21
# Of a longer objective, and at most of a bound.
DIGITS = 32


def exact_summary(exact: Exact) -> str:
    number = exact.objective
    if number is None:
        return "Proved in rational arithmetic."
    if text := short_fraction(number, LONGEST_ALONE):
        return text
    above, below = Decimal(number.numerator), Decimal(number.denominator)
    lengths = f"{counted(above.adjusted() + 1, 'digit')} over {below.adjusted() + 1:,}"
    return f"about {decimal_text(number)}, a fraction of {lengths}"


def decimal_text(number: Fraction) -> str:
    return f"{Context(DIGITS).divide(Decimal(number.numerator), Decimal(number.denominator)):g}"


def short_fraction(number: Fraction, longest: int = LONGEST_IN_TABLE) -> str:
    """Empty if it is long."""
    if max(abs(number.numerator), number.denominator) >= 10**longest:
        return ""
    text = fraction_text(number)
    return text if len(text) <= longest else ""
