"""Reweights the centring, slack by slack, towards `slack * dual = product` after a move.

With `a` a slack's ratio after the move and `b` its dual's, a round takes the same cut from both, so
that their product is right, and projects the cuts. That is Douglas-Rachford splitting on the
barrier problem. The rounds here follow only the rates, with a solve that is not refined.
"""

from libc.math cimport sqrt

from affsolve.linalg.refinement cimport Refiner

import numpy as np


cdef class Corrector:
    cdef Refiner refiner
    cdef bint is_dual
    cdef int bounded, boxed
    cdef double[::1] room

    def __init__(self, form, Refiner refiner not None, bint is_dual):
        self.refiner, self.is_dual = refiner, is_dual
        self.bounded, self.boxed = form.bounded, form.boxed
        if not 0 <= self.boxed <= self.bounded <= refiner.A.columns:
            raise ValueError("the system does not match the problem")
        self.room = np.empty(refiner.A.columns)

    def rehearse(
        self,
        const double[::1] factors,
        double[::1] rates,
        double[::1] centring,
        double product,
        int rounds,
        double relaxation,
    ):
        cdef int j, bounded = self.bounded, slacks = self.bounded + self.boxed
        if not factors.shape[0] == rates.shape[0] == centring.shape[0] == slacks:
            raise ValueError("the vectors do not match the problem")
        if not slacks:
            return
        cdef double* g = &self.room[0]
        cdef double* r = &rates[0]
        cdef double* c = &centring[0]
        cdef const double* f = &factors[0]
        # The dual method's rates take a cut directly, and the projection's share of it back.
        cdef double cut, own = self.is_dual, sign = -1 if self.is_dual else 1
        with nogil:
            for _ in range(rounds):
                for j in range(bounded):
                    cut = relaxation * _cut(r[j], c[j], product)
                    c[j], r[j], g[j] = c[j] - cut, r[j] - own * cut, cut * f[j]
                for j in range(bounded, slacks):
                    cut = relaxation * _cut(r[j], c[j], product)
                    c[j], r[j] = c[j] - cut, r[j] - own * cut
                    g[j - bounded] -= cut * f[j]
                for j in range(bounded, self.room.shape[0]):
                    g[j] = 0
                self.refiner.project(g)
                for j in range(bounded):
                    r[j] += sign * g[j] * f[j]
                for j in range(bounded, slacks):
                    r[j] -= sign * g[j - bounded] * f[j]


def barrier_correction(const double[::1] rates, double[::1] centring, double product):
    if rates.shape[0] != centring.shape[0]:
        raise ValueError("the vectors do not match")
    result = np.empty(rates.shape[0])
    cdef double[::1] cut = result
    cdef Py_ssize_t k
    for k in range(rates.shape[0]):
        cut[k] = _cut(rates[k], centring[k], product)
        centring[k] -= cut[k]
    return result


cdef inline double _cut(double rate, double centring, double product) noexcept nogil:
    cdef double a = 1 + rate, b = centring - rate
    return (a + b - sqrt((a - b) * (a - b) + 4 * product)) / 2
