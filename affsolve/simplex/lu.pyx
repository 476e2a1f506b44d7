"""The factor of a basis, with product-form updates.

The matrix ends in one column `-e_i` for each row. A basic column's place is its pivot row, so the
solves work in place.
"""

from libc.math cimport fabs

from affsolve.linalg.sparse cimport Matrix
from affsolve.simplex.elimination cimport Step
from affsolve.simplex.lists cimport push, release, reserve

import numpy as np

cdef int MOST_UPDATES = 250
# What a new factor costs for each of its entries, in applications of an update's entry.
cdef double FACTOR_COST = 12
# Less than this is rounding, and would only spread through the solves.
cdef double TINY = 1e-15


cdef class LU:
    def __init__(self, Matrix M not None):
        cdef int64_t stages = 3 * <int64_t>M.rows + MOST_UPDATES + 1
        cdef unsigned char[::1] memory = np.empty(stages * sizeof(Stage), np.uint8)
        self.elimination, self.size, self.memory = Elimination(M), M.rows, memory
        self.lower = <Stage*>&memory[0]
        self.upper_rows = self.lower + M.rows
        self.upper_columns = self.upper_rows + M.rows
        self.etas = self.upper_columns + M.rows

    def __dealloc__(self):
        release(&self.upper_by_row)
        release(&self.upper_by_column)
        release(&self.eta_pool)

    cdef int factor(self, const int* candidates, int count, int* basic) except -1 nogil:
        """Fill `basic` with independent candidates, and with unit columns for the rows left."""
        cdef int i, k, later, placed
        cdef int64_t p
        cdef Step* step
        self.elimination.run(candidates, count)
        self.lower_count = self.updates = 0
        self.upper_by_row.size = self.upper_by_column.size = self.eta_pool.size = 0
        reserve(&self.upper_by_row, self.elimination.upper.size)
        for k in range(self.size):
            self.upper_columns[k].end = 0
        for k in range(self.elimination.rank):
            step = self.elimination.steps + k
            basic[step.row] = candidates[step.column]
            if step.lower_end > (step - 1).lower_end:
                self.lower[self.lower_count] = Stage(
                    step.row, 1, (step - 1).lower_end, step.lower_end
                )
                self.lower_count += 1
            self.upper_rows[k] = Stage(step.row, step.pivot, self.upper_by_row.size, 0)
            for p in range((step - 1).upper_end, step.upper_end):
                later = self.elimination.columns[self.elimination.upper.index[p]].pivot
                if later >= 0:
                    i = self.elimination.steps[later].row
                    push(&self.upper_by_row, i, self.elimination.upper.value[p])
                    self.upper_columns[later].end += 1
            self.upper_rows[k].end = self.upper_by_row.size
        placed = self.elimination.rank
        for i in range(self.size):
            if self.elimination.rows[i].pivot < 0:
                basic[i] = self.elimination.M.columns - self.size + i
                self.upper_rows[placed] = Stage(i, -1, 0, 0)
                placed += 1
        _transpose_upper(self)
        self.update_work = 0
        self.factor_work = FACTOR_COST * (
            self.elimination.M.columns + 2 * (self.elimination.lower.size + self.upper_by_row.size)
        )
        return 0

    cdef void solve(self, double* x) noexcept nogil:
        cdef int k
        for k in range(self.lower_count):
            _spread(&self.lower[k], &self.elimination.lower, x)
        for k in range(self.size - 1, -1, -1):
            _spread(&self.upper_columns[k], &self.upper_by_column, x)
        for k in range(self.updates):
            _spread(&self.etas[k], &self.eta_pool, x)

    cdef void solve_transposed(self, double* x) noexcept nogil:
        cdef int k
        for k in range(self.updates - 1, -1, -1):
            _collect(&self.etas[k], &self.eta_pool, x)
        for k in range(self.size):
            _spread(&self.upper_rows[k], &self.upper_by_row, x)
        for k in range(self.lower_count - 1, -1, -1):
            _collect(&self.lower[k], &self.elimination.lower, x)

    cdef int replace(self, int row, double* column, int* nonzeros, int count) except -1 nogil:
        """`column` is the new column, solved. The factor must not be worn."""
        cdef int64_t begin = self.eta_pool.size
        cdef int k
        reserve(&self.eta_pool, count)
        for k in range(count):
            if nonzeros[k] != row:
                push(&self.eta_pool, nonzeros[k], column[nonzeros[k]])
        self.etas[self.updates] = Stage(row, column[row], begin, self.eta_pool.size)
        self.updates += 1
        self.update_work += self.eta_pool.size
        return 0

    cdef bint is_worn(self) noexcept nogil:
        return self.updates == MOST_UPDATES or self.update_work > self.factor_work


cdef int _transpose_upper(LU lu) except -1 nogil:
    cdef int k
    cdef int64_t p, length
    cdef Stage* column
    reserve(&lu.upper_by_column, lu.upper_by_row.size)
    for k in range(lu.size):
        p, length = lu.upper_by_column.size, lu.upper_columns[k].end
        lu.upper_columns[k] = Stage(lu.upper_rows[k].row, lu.upper_rows[k].pivot, p, p)
        lu.upper_by_column.size += length
    for k in range(lu.size):
        for p in range(lu.upper_rows[k].begin, lu.upper_rows[k].end):
            column = &lu.upper_columns[lu.elimination.rows[lu.upper_by_row.index[p]].pivot]
            lu.upper_by_column.index[column.end] = lu.upper_rows[k].row
            lu.upper_by_column.value[column.end] = lu.upper_by_row.value[p]
            column.end += 1
    return 0


cdef inline void _spread(Stage* stage, Pool* pool, double* x) noexcept nogil:
    cdef double known = x[stage.row]
    cdef int64_t p
    if known == 0:
        return
    if fabs(known) < TINY:
        x[stage.row] = 0
        return
    known /= stage.pivot
    x[stage.row] = known
    for p in range(stage.begin, stage.end):
        x[pool.index[p]] -= known * pool.value[p]


cdef inline void _collect(Stage* stage, Pool* pool, double* x) noexcept nogil:
    cdef double total = x[stage.row], other = 0
    cdef int64_t p = stage.begin
    while p + 1 < stage.end:  # two sums, so that neither waits for the other
        total -= pool.value[p] * x[pool.index[p]]
        other += pool.value[p + 1] * x[pool.index[p + 1]]
        p += 2
    if p < stage.end:
        total -= pool.value[p] * x[pool.index[p]]
    x[stage.row] = (total - other) / stage.pivot
