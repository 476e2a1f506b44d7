"""A basis of `M x = 0`, with its values, its reduced costs, and its rows and columns on demand."""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy, memset

from affsolve.simplex.factor.lists cimport clear
from affsolve.simplex.factor.lu cimport add_to_place, add_to_row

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
# A row is summed column by column once the rows in it hold this share of the matrix.
cdef double BY_COLUMN_SHARE = 0.4


cdef class Tableau:
    def __init__(
        self, Matrix M not None, lower, upper, x, const int[::1] candidates, bint is_choosy=True
    ):
        cdef int j
        m, n = self.m, self.n = M.rows, M.columns
        if not len(lower) == len(upper) == len(x) == n >= max(m, candidates.shape[0]):
            raise ValueError("the vectors do not match the matrix")
        for j in candidates:
            if not 0 <= j < n:
                raise ValueError("a candidate does not exist")
        self.M, self.by_row, self.lu = M, M.transposed(), LU(M)
        self.lower, self.upper, self.x = lower.copy(), upper.copy(), x.copy()
        self.d, self.place = np.zeros(n), np.full(n, -1, np.int32)
        # One spare entry each, so that they have an address when there are no rows.
        self.y, self.part, self.sums = np.zeros((3, m + 1))
        self.basic, self.candidates = np.zeros((2, m + 1), np.int32)
        self.memory = (
            np.zeros((3, m + 1)), np.empty((3, m + 1), np.int32),
            np.zeros(n + 1), np.empty(n + 1, np.int32),
        )
        self.column = _sparse(self.memory[0][0], self.memory[1][0])
        self.inverse_row = _sparse(self.memory[0][1], self.memory[1][1])
        self.solved = _sparse(self.memory[0][2], self.memory[1][2])
        self.row = _sparse(self.memory[2], self.memory[3])
        cdef int[::1] padded = np.append(candidates, np.int32(0))
        self.lu.elimination.smallest_pivot = SMALLEST_CHOSEN_PIVOT if is_choosy else SMALLEST_PIVOT
        self.lu.factor(&padded[0], candidates.shape[0], &self.basic[0])
        self.lu.elimination.smallest_pivot = SMALLEST_PIVOT
        for j in range(m):
            self.place[self.basic[j]] = j

    def faults(self, const double[::1] costs, double tolerance):
        cdef int j, violations = 0, wrong_signs = 0
        if costs.shape[0] != self.n:
            raise ValueError("the costs do not match the tableau")
        self.solve_values()
        self.solve_duals(costs)
        for j in range(self.n):
            violations += max(self.lower[j] - self.x[j], self.x[j] - self.upper[j]) > tolerance
            wrong_signs += self.d[j] < -tolerance and self.x[j] < self.upper[j]
            wrong_signs += self.d[j] > tolerance and self.x[j] > self.lower[j]
        return violations, wrong_signs

    def solve(self, const double[::1] b, bint transposed=False):
        cdef int i
        if b.shape[0] != self.m:
            raise ValueError("the vector does not match the tableau")
        # The factor takes tiny entries for rounding, and a residual has no others.
        cdef double size = np.abs(b).max(initial=0)
        for i in range(self.m):
            if b[i] != 0 and transposed:
                add_to_place(self.lu, i, b[i] / size)
            elif b[i] != 0:
                add_to_row(self.lu, i, b[i] / size)
        if transposed:
            self.lu.solve_transposed(&self.solved, 0, -1)
        else:
            self.lu.solve(&self.solved, 0, False)
        return size * self.memory[0][2, : self.m]

    def column_of(self, int j):
        if not 0 <= j < self.n:
            raise IndexError(j)
        self.load_column(j)
        return np.array(self.memory[0][0, : self.m])

    def row_of(self, int i):
        if not 0 <= i < self.m:
            raise IndexError(i)
        self.load_row(i)
        return np.array(self.memory[2][: self.n])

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
            memset(&self.sums[0], 0, self.m * sizeof(double))
            for j in range(self.n):
                value = self.x[j] if self.place[j] < 0 else self.part[self.place[j]]
                if value != 0 and (self.place[j] >= 0 or bottom < fabs(value) <= top):
                    for p in range(self.M.start[j], self.M.start[j + 1]):
                        self.sums[self.M.index[p]] -= self.M.value[p] * value
            for i in range(self.m):
                if self.sums[i] != 0:
                    add_to_row(self.lu, i, self.sums[i])
            self.lu.solve(&self.solved, 0, False)
            for i in range(self.m):
                self.part[i] += self.solved.value[i]

    cdef void solve_duals(self, const double[::1] costs) noexcept nogil:
        cdef int i, j
        for i in range(self.m):
            if costs[self.basic[i]] != 0:
                add_to_place(self.lu, i, costs[self.basic[i]])
        self.lu.solve_transposed(&self.solved, 0, -1)
        memcpy(&self.y[0], self.solved.value, self.m * sizeof(double))
        for j in range(self.n):
            self.d[j] = costs[j] - _product(self.M, j, &self.y[0]) if self.place[j] < 0 else 0

    cdef void add_column(self, int j, double factor) noexcept nogil:
        """To the right-hand side of the factor's next solve."""
        cdef int p
        for p in range(self.M.start[j], self.M.start[j + 1]):
            add_to_row(self.lu, self.M.index[p], factor * self.M.value[p])

    cdef void load_column(self, int j) noexcept nogil:
        self.add_column(j, 1)
        self.lu.solve(&self.column, ZERO, True)

    cdef void load_row(self, int i) noexcept nogil:
        """The entries of the other basic variables may be rounding, not zero."""
        cdef int j, k, p, row, entries = 0, count = 0
        cdef double* values = self.row.value
        cdef int* nonzeros = self.row.index
        cdef const int* index = self.by_row.index
        cdef const double* value = self.by_row.value
        cdef double before, after, factor
        add_to_place(self.lu, i, 1)
        self.lu.solve_transposed(&self.inverse_row, ZERO, i)
        for k in range(self.inverse_row.count):
            row = self.inverse_row.index[k]
            entries += self.by_row.start[row + 1] - self.by_row.start[row]
        if entries > BY_COLUMN_SHARE * self.M.start[self.n]:
            for j in range(self.n):
                if self.place[j] < 0:
                    values[j] = _product(self.M, j, self.inverse_row.value)
                else:
                    values[j] = self.place[j] == i
                nonzeros[count] = j
                count += values[j] != 0
        else:
            clear(&self.row)
            for k in range(self.inverse_row.count):
                row = self.inverse_row.index[k]
                factor = self.inverse_row.value[row]
                for p in range(self.by_row.start[row], self.by_row.start[row + 1]):
                    j = index[p]
                    before = values[j]
                    after = before + factor * value[p]
                    values[j] = after if after != 0 else LISTED
                    nonzeros[count] = j
                    count += before == 0
        self.row.count = count

    cdef bint pivot_agrees(self, int i, int j) noexcept nogil:
        cdef double pivot = self.column.value[i]
        return pivot != 0 and fabs(pivot - self.row.value[j]) <= PIVOT_AGREEMENT * fabs(pivot)

    cdef int exchange(self, int i, int j) except -1 nogil:
        """Column j, which is loaded, takes place i."""
        self.lu.replace(i, self.column.value[i])
        self.place[self.basic[i]] = -1
        self.basic[i], self.place[j] = j, i
        return 0


cdef Sparse _sparse(double[::1] values, int[::1] indices):
    return Sparse(&values[0], &indices[0], 0)


cdef inline double _product(Matrix M, int j, const double* y) noexcept nogil:
    cdef double total = 0
    cdef int p
    for p in range(M.start[j], M.start[j + 1]):
        total += M.value[p] * y[M.index[p]]
    return total
