"""A compressed-column matrix whose products cost a tenth of SciPy's per call."""

from libc.math cimport fabs

import numpy as np


cdef class Matrix:
    def __init__(self, int rows, indptr, indices, data):
        cdef const int[::1] start = indptr
        cdef const int[::1] index = indices
        cdef const double[::1] value = data
        cdef Py_ssize_t k
        cdef bint valid = start.shape[0] > 0 and start[0] == 0
        valid = valid and start[start.shape[0] - 1] == index.shape[0] == value.shape[0]
        for k in range(1, start.shape[0]):
            valid &= start[k - 1] <= start[k]
        for k in range(index.shape[0]):
            valid &= <unsigned>index[k] < <unsigned>rows
        if not valid or rows < 0:
            raise ValueError("not a compressed-column matrix")
        self.rows, self.columns = rows, start.shape[0] - 1
        self.indptr, self.indices, self.data = indptr, indices, data
        self.start = &start[0]
        if index.shape[0]:
            self.index, self.value = &index[0], &value[0]

    def times(self, const double[::1] x, bint absolute=False):
        if x.shape[0] != self.columns:
            raise ValueError("the vector does not match the columns")
        result = np.zeros(self.rows)
        cdef double[::1] out = result
        cdef int j, p
        cdef double factor
        with nogil:
            for j in range(self.columns):
                factor = x[j]
                if absolute:
                    for p in range(self.start[j], self.start[j + 1]):
                        out[self.index[p]] += fabs(self.value[p] * factor)
                else:
                    for p in range(self.start[j], self.start[j + 1]):
                        out[self.index[p]] += self.value[p] * factor
        return result

    def transposed_times(self, const double[::1] y, bint absolute=False):
        if y.shape[0] != self.rows:
            raise ValueError("the vector does not match the rows")
        result = np.empty(self.columns)
        cdef double[::1] out = result
        cdef int j, p
        cdef double total
        with nogil:
            for j in range(self.columns):
                total = 0
                if absolute:
                    for p in range(self.start[j], self.start[j + 1]):
                        total += fabs(self.value[p] * y[self.index[p]])
                else:
                    for p in range(self.start[j], self.start[j + 1]):
                        total += self.value[p] * y[self.index[p]]
                out[j] = total
        return result

    def transposed(self, const int[::1] order=None):
        cdef int count = self.columns if order is None else order.shape[0]
        cdef int i, j, k, p, slot
        indptr = np.zeros(self.rows + 2, np.int32)
        cdef int[::1] cursor = indptr
        for k in range(count):
            j = k if order is None else order[k]
            if j >= self.columns:
                raise ValueError("the order names a column that does not exist")
            if j >= 0:
                for p in range(self.start[j], self.start[j + 1]):
                    cursor[self.index[p] + 2] += 1
        for i in range(self.rows):
            cursor[i + 2] += cursor[i + 1]
        indices = np.empty(cursor[self.rows + 1], np.int32)
        data = np.empty(cursor[self.rows + 1])
        cdef int[::1] index = indices
        cdef double[::1] value = data
        for k in range(count):
            j = k if order is None else order[k]
            if j >= 0:
                for p in range(self.start[j], self.start[j + 1]):
                    slot = cursor[self.index[p] + 1]
                    cursor[self.index[p] + 1] = slot + 1
                    index[slot] = k
                    value[slot] = self.value[p]
        return Matrix(count, indptr[: self.rows + 1], indices, data)

    def scaled_columns(
        self, const int[::1] chosen, const double[::1] row_factor, const double[::1] column_factor
    ):
        if row_factor.shape[0] != self.rows or column_factor.shape[0] != chosen.shape[0]:
            raise ValueError("the factors do not match the matrix")
        cdef int k, p, slot = 0
        indptr = np.zeros(chosen.shape[0] + 1, np.int32)
        cdef int[::1] start = indptr
        for k in range(chosen.shape[0]):
            if not 0 <= chosen[k] < self.columns:
                raise ValueError("a chosen column does not exist")
            start[k + 1] = start[k] + self.start[chosen[k] + 1] - self.start[chosen[k]]
        indices, data = np.empty(start[chosen.shape[0]], np.int32), np.empty(start[chosen.shape[0]])
        cdef int[::1] index = indices
        cdef double[::1] value = data
        for k in range(chosen.shape[0]):
            for p in range(self.start[chosen[k]], self.start[chosen[k] + 1]):
                index[slot] = self.index[p]
                value[slot] = self.value[p] * row_factor[self.index[p]] * column_factor[k]
                slot += 1
        return Matrix(self.rows, indptr, indices, data)


def matrix_of(A):
    return Matrix(A.shape[0], A.indptr, A.indices, A.data)
