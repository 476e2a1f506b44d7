"""Systems of integers, solved exactly."""

import math
import random

import numpy as np
import pytest

from affsolve.exact import lifting
from affsolve.exact.modular import MODULUS
from affsolve.linalg.arrays import never_stop


def system_of(matrix):
    rows, columns = np.nonzero(matrix)
    digits = lifting.digits_of(matrix[rows, columns].tolist())
    powers, which = digits.nonzero()
    entries = np.array([rows[which], columns[which], powers, digits[powers, which]], np.int32)
    return lifting.IntegerSystem(len(matrix), entries, never_stop)


def test_the_modulus_is_prime():
    assert all(MODULUS % k for k in range(2, math.isqrt(MODULUS) + 1))


@pytest.mark.parametrize("big", [int, lifting.big])
@pytest.mark.parametrize(("size", "bits"), [(1, 3), (2, 400), (12, 2), (30, 31), (40, 130)])
def test_random_systems(size, bits, big, monkeypatch):
    monkeypatch.setattr(lifting, "big", big)
    rng = random.Random(size)
    draws = [rng.randint(-(2**bits), 2**bits) * (rng.random() < 0.3) for _ in range(size**2)]
    matrix = np.array(draws, object).reshape(size, size)
    matrix[range(size), range(size)] = 2**bits * size + 1
    matrix = matrix[rng.sample(range(size), size)]
    system = system_of(matrix)
    for transposed in (False, True):
        for b in ([0] * size, [rng.randint(-(10**40), 10**40) for _ in range(size)]):
            x, denominator = system.solve(b, transposed=transposed)
            sums = (matrix.T if transposed else matrix) @ np.array(x, object)
            assert denominator > 0
            assert sums.tolist() == [each * denominator for each in b]


def test_each_value_may_have_a_denominator_of_its_own():
    primes = [2, 3, 5, 7, 11, 13]
    x, denominator = system_of(np.diag(np.array(primes, object))).solve([1] * 6)
    assert (x, denominator) == ([30030 // prime for prime in primes], 30030)


def test_the_rank_of_a_singular_matrix():
    assert system_of(np.array([[1, 2, 3], [4, 5, 6], [7, 8, 9]], object)).lu.rank == 2
