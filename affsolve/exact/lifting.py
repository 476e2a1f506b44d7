"""Solves a square system of integers exactly: a series in powers of a prime, made into fractions.

The work follows the length of the answer, not that of the numbers on the way to it. With a chance
of about one in a trillion an answer is wrong, and the judge then refuses it.
"""

from collections.abc import Sequence

import numpy as np

from affsolve.exact.expansion import Expansion
from affsolve.exact.integers import Ratios, big
from affsolve.exact.modular import MODULUS, ModularLU
from affsolve.linalg.arrays import Indices, Poll
from affsolve.system.memory import require_memory

# A fraction counts once it is this many bits shorter than the series. Chance does not do that.
SPARE_BITS = 56
DIGIT_BITS = MODULUS.bit_length() - 1
FIRST_DIGITS, GROWTH = 4, 1.4
# Of the sum that stands for the whole vector. A million terms of it fit in 64 bits.
LARGEST_WEIGHT = 2**12
# Euclid's algorithm works on this many leading bits at a time (Lehmer, 1938).
LEADING_BITS = 2000
# As a digit, as part of a long integer, and twice more on the way to the answer's text.
BYTES_PER_DIGIT = 24


def digits_of(numbers: Sequence[int]) -> Indices:
    """Row k holds the digits at power k of the prime, each of the least size."""
    rest, rows = np.array(numbers, object), list[Indices]()
    while not rows or rest.any():
        rest = rest + MODULUS // 2
        rows.append((rest % MODULUS).astype(np.int32) - MODULUS // 2)
        rest //= MODULUS
    return np.array(rows, np.int32)


class IntegerSystem:
    """`entries` has the rows, columns, powers and values of the matrix's digits."""

    def __init__(self, size: int, entries: Indices, poll: Poll) -> None:
        rows, columns, _, values = np.ascontiguousarray(entries[:, entries[2] == 0])
        self.lu = ModularLU(size, rows, columns, values, poll)
        self._entries, self._poll = np.ascontiguousarray(entries), poll
        self._weights = np.random.default_rng(0).integers(1, LARGEST_WEIGHT, size)
        # Nearly all of the determinant, once it is known. Every later solve has it too.
        self._denominator = big(1)

    def solve(self, b: Sequence[int], *, transposed: bool = False) -> Ratios:
        series = Expansion(self.lu, self._entries, digits_of(b), transposed)
        digits, sums = np.zeros((0, len(b)), np.int32), list[int]()
        while True:
            count = max(int(GROWTH * series.count), FIRST_DIGITS)
            require_memory(BYTES_PER_DIGIT * count * len(b))
            digits = np.concatenate([digits, np.empty((count - len(digits), len(b)), np.int32)])
            while series.count < count:
                self._poll()
                series.advance(digits)
                sums.append(int(digits[series.count - 1] @ self._weights))
            # A random sum of the values has nearly all of their common denominator.
            modulus, total = big(MODULUS) ** count, _summed(sums, MODULUS)
            for known in dict.fromkeys([big(1), self._denominator]):
                if probe := _fraction(total * known, modulus, self._poll):
                    enough = (probe[0].bit_length() + 2 * SPARE_BITS) // DIGIT_BITS + 1
                    for length in sorted({min(enough, count), count}):
                        if found := self._vector(digits[:length], probe[1] * known):
                            self._denominator = max(self._denominator, found.denominator)
                            return found

    def _vector(self, digits: Indices, denominator: int) -> Ratios | None:
        modulus, numerators = big(MODULUS) ** len(digits), list[int]()
        # Two digits still fit in 64 bits.
        pairs = digits[::2].astype(np.int64)
        pairs[: len(digits) // 2] += MODULUS * digits[1::2].astype(np.int64)
        for column in pairs.T:
            self._poll()
            residue = _summed(column.tolist(), MODULUS**2) * denominator
            found = _fraction(residue, modulus, self._poll)
            if found is None:
                return None
            if found[1] != 1:
                numerators = [each * found[1] for each in numerators]
                denominator *= found[1]
            numerators.append(found[0])
        return Ratios(numerators, denominator)


def _summed(terms: list[int], base: int) -> int:
    """The series' value, in pairs, so that long numbers only meet long ones."""
    base = big(base)
    while len(terms) > 1:
        pairs = zip(terms[::2], [*terms[1::2], 0], strict=False)
        terms = [low + base * high for low, high in pairs]
        base = base * base if len(terms) > 1 else base
    return big(terms[0])


def _fraction(residue: int, modulus: int, poll: Poll) -> tuple[int, int] | None:
    """A short numerator and denominator with that residue, by Euclid's algorithm."""
    room = modulus.bit_length() - SPARE_BITS
    before, remainder, factor_before, factor = modulus, residue % modulus, big(0), big(1)
    while remainder.bit_length() + factor.bit_length() > room:
        if not remainder or factor.bit_length() > room:
            return None
        a, b, c, d = _first_steps(before, remainder, poll)
        before, remainder = a * before + b * remainder, c * before + d * remainder
        factor_before, factor = a * factor_before + b * factor, c * factor_before + d * factor
    return (remainder, factor) if factor > 0 else (-remainder, -factor)


def _first_steps(larger: int, smaller: int, poll: Poll) -> tuple[int, int, int, int]:
    """One or more of Euclid's steps, as a matrix. It stops before a long quotient."""
    a, b, c, d = 1, 0, 0, 1
    if (cut := larger.bit_length() - LEADING_BITS) > 0:
        poll()
        u, v = larger >> cut, smaller >> cut
        while v.bit_length() > LEADING_BITS // 2 + SPARE_BITS:
            quotient, rest = divmod(u, v)
            # Under that length, the bits that were cut off could change the quotient.
            is_sure = min(rest, v - rest).bit_length() > LEADING_BITS // 2 + 2
            if not is_sure or quotient.bit_length() > SPARE_BITS // 2:
                break
            u, v, a, b, c, d = v, rest, c, d, a - quotient * c, b - quotient * d
    return (a, b, c, d) if b else (0, 1, 1, -(larger // smaller))
