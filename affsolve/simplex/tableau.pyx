"""A basis of `M x = 0`, with its values, its reduced costs, and its rows and columns on demand."""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy, memset

import numpy as np

# Entries of the tableau under this are rounding.
cdef double ZERO = 1e-13
# In a scaled basis, a smaller pivot means that its column depends on the others. Where there is a
# choice of columns, a weak one is left out long before that.
cdef double SMALLEST_PIVOT = 1e-9
cdef double SMALLEST_CHOSEN_PIVOT = 0.1
# A pivot worked out from its row and from its column must agree this well.
cdef double PIVOT_AGREEMENT = 1e-7
# Stands for an entry of a row that has cancelled, so that it is not listed twice.
cdef double LISTED = 1e-300


cdef class Tableau:
    def __init__(self, Matrix M not None, lower, upper, x, const int[::1] candidates):
        cdef int j
        m, n = self.m, self.n = M.rows, M.columns
        if not len(lower) == len(upper) == len(x) == n >= max(m, candidates.shape[0]):
            raise ValueError("the vectors do not match the matrix")
        for j in candidates:
            if not 0 <= j < n:
                raise ValueError("a candidate does not exist")
        self.M, self.by_row, self.lu = M, M.transposed(), LU(M)
        self.lower, self.upper, self.x = lower.copy(), upper.copy(), x.copy()
        self.d, self.row = np.zeros((2, n))
        # One spare entry each, so that they have an address when there are no rows.
        self.y, self.column, self.inverse_row, self.part = np.zeros((4, m + 1))
        self.basic, self.column_nonzeros, self.candidates = np.zeros((3, m + 1), np.int32)
        self.place, self.row_nonzeros = np.full(n, -1, np.int32), np.empty(n + 1, np.int32)
        cdef int[::1] padded = np.append(candidates, np.int32(0))
        self.lu.elimination.smallest_pivot = SMALLEST_CHOSEN_PIVOT
        self.lu.factor(&padded[0], candidates.shape[0], &self.basic[0])
        self.lu.elimination.smallest_pivot = SMALLEST_PIVOT
        for j in range(m):
            self.place[self.basic[j]] = j

    def column_of(self, int j):
        if not 0 <= j < self.n:
            raise IndexError(j)
        self.load_column(j)
        return np.array(self.column[: self.m])

    def row_of(self, int i):
        if not 0 <= i < self.m:
            raise IndexError(i)
        self.load_row(i)
        return np.array(self.row)

    cdef int refactor(self) except -1 nogil:
        """A column that has become dependent leaves the basis, and keeps its value."""
        cdef int i
        memcpy(&self.candidates[0], &self.basic[0], self.m * sizeof(int))
        for i in range(self.m):
            self.place[self.basic[i]] = -1
        self.lu.factor(&self.candidates[0], self.m, &self.basic[0])
        for i in range(self.m):
            self.place[self.basic[i]] = i
        return 0

    cdef void solve_values(self) noexcept nogil:
        """Band by band, so that the rounding of huge values does not drown the small ones."""
        cdef int i, j
        cdef double top = 0, bottom
        for j in range(self.n):
            if self.place[j] >= 0:
                self.x[j] = 0
            top = max(top, fabs(self.x[j]))
        while top > 0:
            bottom = top / BAND if BAND < top < INFINITY else 0
            self.solve_band(bottom, top)
            for i in range(self.m):
                if not (bottom and fabs(self.part[i]) <= ZERO * top):
                    self.x[self.basic[i]] += self.part[i]
            top = 0
            for j in range(self.n):
                if self.place[j] < 0 and fabs(self.x[j]) <= bottom:
                    top = max(top, fabs(self.x[j]))

    cdef void solve_band(self, double bottom, double top) noexcept nogil:
        """The `part` of the basic values that is due to the nonbasic ones of this size.

        From nothing, so that whole numbers stay whole; then once more, to refine.
        """
        cdef int i, j, p
        cdef double value
        memset(&self.part[0], 0, self.m * sizeof(double))
        for _ in range(2):
            memset(&self.column[0], 0, self.m * sizeof(double))
            for j in range(self.n):
                value = self.x[j] if self.place[j] < 0 else self.part[self.place[j]]
                if value != 0 and (self.place[j] >= 0 or bottom < fabs(value) <= top):
                    for p in range(self.M.start[j], self.M.start[j + 1]):
                        self.column[self.M.index[p]] -= self.M.value[p] * value
            self.lu.solve(&self.column[0])
            for i in range(self.m):
                self.part[i] += self.column[i]

    cdef void solve_duals(self, const double[::1] costs) noexcept nogil:
        cdef int i, j, p
        cdef double total
        for i in range(self.m):
            self.y[i] = costs[self.basic[i]]
        self.lu.solve_transposed(&self.y[0])
        for j in range(self.n):
            total = 0
            if self.place[j] < 0:
                total = costs[j]
                for p in range(self.M.start[j], self.M.start[j + 1]):
                    total -= self.M.value[p] * self.y[self.M.index[p]]
            self.d[j] = total

    cdef void load_column(self, int j) noexcept nogil:
        cdef int i, p, count = 0
        cdef double* column = &self.column[0]
        cdef int* nonzeros = &self.column_nonzeros[0]
        memset(column, 0, self.m * sizeof(double))
        for p in range(self.M.start[j], self.M.start[j + 1]):
            column[self.M.index[p]] = self.M.value[p]
        self.lu.solve(column)
        for i in range(self.m):
            nonzeros[count] = i
            count += fabs(column[i]) > ZERO
        self.column_count = count

    cdef void load_row(self, int i) noexcept nogil:
        cdef int j, k, p, count = 0
        cdef double* row = &self.row[0]
        cdef double* inverse = &self.inverse_row[0]
        cdef int* nonzeros = &self.row_nonzeros[0]
        cdef double before, after
        for k in range(self.row_count):
            row[nonzeros[k]] = 0
        memset(inverse, 0, self.m * sizeof(double))
        inverse[i] = 1
        self.lu.solve_transposed(inverse)
        for k in range(self.m):
            if fabs(inverse[k]) > ZERO:
                for p in range(self.by_row.start[k], self.by_row.start[k + 1]):
                    j = self.by_row.index[p]
                    before = row[j]
                    after = before + inverse[k] * self.by_row.value[p]
                    row[j] = after if after != 0 else LISTED
                    nonzeros[count] = j
                    count += before == 0
        self.row_count = count

    cdef bint pivot_agrees(self, int i, int j) noexcept nogil:
        return fabs(self.column[i] - self.row[j]) <= PIVOT_AGREEMENT * fabs(self.column[i])

    cdef int exchange(self, int i, int j) except -1 nogil:
        """Column j, which is loaded, takes place i."""
        self.lu.replace(i, &self.column[0], &self.column_nonzeros[0], self.column_count)
        self.place[self.basic[i]] = -1
        self.basic[i], self.place[j] = j, i
        return 0
