"""The solution of `B x = b` as a series in powers of the prime, digit by digit (Dixon, 1982)."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from affsolve.exact.modular cimport PRIME, ModularLU


@cython.final
cdef class Expansion:
    cdef ModularLU lu
    cdef bint is_transposed
    cdef const int[::1] rows, columns, powers, values
    cdef const int[:, ::1] b
    # What is left of b is `low + PRIME * high`, since a row's sum may not fit in 64 bits.
    cdef int64_t[::1] low, high, residues, x
    cdef readonly int count

    def __init__(self, ModularLU lu not None, entries, b, bint is_transposed):
        self.lu, self.b, self.is_transposed = lu, b, is_transposed
        self.rows, self.columns, self.powers, self.values = entries
        if not lu.rank == lu.size == self.b.shape[1]:
            raise ValueError("the system is singular, or does not match")
        if is_transposed:
            self.rows, self.columns = self.columns, self.rows
        self.low, self.high, self.residues, self.x = np.zeros((4, lu.size + 1), np.int64)

    def advance(self, int[:, ::1] digits):
        cdef int i, k = self.count, size = self.lu.size
        if digits.shape[0] <= k or digits.shape[1] != size:
            raise ValueError("there is no room for the digits")
        for i in range(size):
            if k < self.b.shape[0]:
                self.low[i] += self.b[k, i]
        self.subtract(digits, 1, k)
        for i in range(size):
            self.residues[i] = self.low[i] % PRIME
        if self.is_transposed:
            self.lu.solve_transposed(&self.residues[0], &self.x[0])
        else:
            self.lu.solve(&self.residues[0], &self.x[0])
        for i in range(size):
            digits[k, i] = <int>self.x[i]
        self.subtract(digits, 0, 0)
        for i in range(size):
            self.low[i], self.high[i] = self.high[i] + self.low[i] // PRIME, 0
        self.count += 1

    cdef void subtract(self, int[:, ::1] digits, int least, int most) noexcept:
        """The terms of `B x` at the power in hand, from B's digits at these powers."""
        cdef Py_ssize_t k
        cdef int64_t term
        for k in range(self.rows.shape[0]):
            if least <= self.powers[k] <= most:
                term = <int64_t>self.values[k] * digits[self.count - self.powers[k], self.columns[k]]
                self.low[self.rows[k]] -= term % PRIME
                self.high[self.rows[k]] -= term // PRIME
