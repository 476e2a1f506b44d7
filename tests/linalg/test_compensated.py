"""Sums in twice the precision, and the corrections that are made from them."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from affsolve.linalg.arrays import never_stop
from affsolve.linalg.compensated import reduced_costs, row_sums
from affsolve.linalg.projection import relative_change
from affsolve.linalg.sparse import matrix_of

RNG = np.random.default_rng(0)
DENSE = RNG.normal(size=(6, 9))
A = matrix_of(sparse.csc_array(DENSE))


def exact_dot(a, b):
    return sum(Fraction(p) * Fraction(q) for p, q in zip(a, b, strict=True))


def test_terms_that_cancel_leave_their_exact_sum():
    x = np.linalg.svd(DENSE)[2][-1].copy()
    sums, terms = row_sums(A, x)
    assert sums == pytest.approx([float(exact_dot(row, x)) for row in DENSE], rel=1e-12, abs=0)
    assert terms == pytest.approx(abs(DENSE) @ abs(x))
    y = np.arange(6) / 7
    c = DENSE.T @ y
    exact = [float(Fraction(c[j]) - exact_dot(DENSE[:, j], y)) for j in range(9)]
    assert reduced_costs(A, c, y)[0] == pytest.approx(exact, rel=1e-12, abs=0)


@pytest.mark.parametrize("poll", [None, never_stop], ids=["conjugate gradients", "a factor"])
def test_relative_change_corrects_the_held_sums_and_keeps_zeros(poll):
    y, is_held = np.array([1, 0, -2, 1e-9, 3, 5]), np.arange(9) < 3
    c = DENSE.T @ y + 1e-10
    shares = relative_change(A, is_held, y, *reduced_costs(A, c, y), poll)
    assert np.abs(reduced_costs(A, c, y + y * shares)[0][is_held]).max() < 1e-14
    assert (shares[1], np.abs(shares).max() < 1e-8) == (0, True)
