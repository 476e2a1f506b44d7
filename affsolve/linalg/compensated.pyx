"""Sparse products as if in twice the precision, rounded once (Ogita, Rump and Oishi, 2005)."""

from libc.math cimport fabs

from affsolve.linalg.sparse cimport Matrix

import numpy as np


def row_sums(Matrix A not None, const double[::1] x):
    if x.shape[0] != A.columns:
        raise ValueError("the vector does not match the columns")
    result = np.zeros((3, A.rows))
    cdef double[:, ::1] out = result
    cdef int i, j, p
    with nogil:
        for j in range(A.columns):
            if x[j] != 0:
                for p in range(A.start[j], A.start[j + 1]):
                    i = A.index[p]
                    add_product(&out[0, i], &out[2, i], A.value[p], x[j])
                    out[1, i] += fabs(A.value[p] * x[j])
    return result[0] + result[2], result[1]


def reduced_costs(Matrix A not None, const double[::1] c, const double[::1] y):
    if c.shape[0] != A.columns or y.shape[0] != A.rows:
        raise ValueError("the vectors do not match the matrix")
    arrays = np.empty(A.columns), np.empty(A.columns)
    cdef double[::1] sums = arrays[0], terms = arrays[1]
    cdef double total, error, size
    cdef int j, p
    with nogil:
        for j in range(A.columns):
            total, error, size = c[j], 0, fabs(c[j])
            for p in range(A.start[j], A.start[j + 1]):
                if y[A.index[p]] != 0:
                    add_product(&total, &error, -A.value[p], y[A.index[p]])
                    size += fabs(A.value[p] * y[A.index[p]])
            sums[j], terms[j] = total + error, size
    return arrays
