"""Sparse LU of a square matrix modulo a prime. Any nonzero pivot will do, so only fill counts."""

import numpy as np

cimport cython
from libc.stdint cimport INT64_MAX
from libc.stdlib cimport calloc, free

from affsolve.simplex.factor.lists cimport push, release, reserve

MODULUS = PRIME

cdef enum:
    WORK_BETWEEN_POLLS = 1000000


@cython.final
cdef class ModularLU:
    def __init__(
        self, int size, const int[::1] rows, const int[::1] columns, const int[::1] values, poll
    ):
        cdef Py_ssize_t k
        if self.rows or not rows.shape[0] == columns.shape[0] == values.shape[0]:
            raise ValueError("the entries do not match")
        self.rows = <Pool*>calloc(2 * size + 1, sizeof(Pool))
        if not self.rows:
            raise MemoryError
        self.size, self.columns, self.singles = size, self.rows + size, []
        self.pivot_rows, self.pivot_columns, self.marks = np.zeros((3, size + 1), np.int32)
        self.starts, self.inverses, self.spread = np.zeros((3, size + 1), np.int64)
        for k in range(rows.shape[0]):
            if not (0 <= rows[k] < size and 0 <= columns[k] < size):
                raise ValueError("an entry is outside the matrix")
            if values[k] % PRIME:
                _append(&self.rows[rows[k]], columns[k], values[k] % PRIME)
                _append(&self.columns[columns[k]], rows[k], 0)
        self.eliminate_all(poll)

    def __dealloc__(self):
        cdef int k
        for k in range(2 * self.size):
            release(&self.rows[k])
        free(self.rows)
        release(&self.multipliers)

    cdef int eliminate_all(self, poll) except -1:
        """In sweeps, each of which takes the pivots that cost little more than the cheapest."""
        cdef int next_column, column, row = 0
        cdef int64_t cost, cheapest, allowed = 0, work = 0
        while True:
            cheapest = INT64_MAX
            for next_column in range(self.size):
                self.singles.append(next_column)
                while self.singles:
                    column = self.singles.pop()
                    if not self.columns[column].size:
                        continue
                    cost = self.cost_of(column, &row)
                    work += self.columns[column].size
                    if cost <= allowed:
                        work += cost + self.rows[row].size
                        self.eliminate(row, column)
                    cheapest = min(cheapest, cost if cost > allowed else cost + cost // 4)
                    if work > WORK_BETWEEN_POLLS:
                        work = 0
                        poll()
            if cheapest == INT64_MAX:
                return 0
            allowed = cheapest + cheapest // 4

    cdef int64_t cost_of(self, int column, int* row) noexcept:
        """Markowitz's count, for the shortest row."""
        cdef Pool* holders = &self.columns[column]
        cdef int64_t k
        row[0] = holders.index[0]
        for k in range(holders.size):
            if self.rows[holders.index[k]].size < self.rows[row[0]].size:
                row[0] = holders.index[k]
        return (holders.size - 1) * (self.rows[row[0]].size - 1)

    cdef int eliminate(self, int row, int column) except -1:
        """The pivot's row stays, without the pivot, as a row of U."""
        cdef Pool* source = &self.rows[row]
        cdef Pool* holders = &self.columns[column]
        cdef int64_t k, factor, inverse = _inverse(_take(source, column))
        cdef int target
        _take(holders, row)
        for k in range(source.size):
            _take(&self.columns[source.index[k]], row)
            self.spread[source.index[k]] = <int64_t>source.value[k]
        for k in range(holders.size):
            target = holders.index[k]
            factor = _take(&self.rows[target], column) * inverse % PRIME
            _append(&self.multipliers, target, factor)
            if source.size:
                self.subtract(target, row, factor)
            if self.rows[target].size == 1:
                self.singles.append(self.rows[target].index[0])
        holders.size = 0
        for k in range(source.size):
            self.spread[source.index[k]] = 0
            if self.columns[source.index[k]].size == 1:
                self.singles.append(source.index[k])
        self.pivot_rows[self.rank], self.pivot_columns[self.rank] = row, column
        self.inverses[self.rank] = inverse
        self.rank += 1
        self.starts[self.rank] = self.multipliers.size
        return 0

    cdef int subtract(self, int target, int source, int64_t factor) except -1:
        """The source row is also in `spread`."""
        cdef Pool* row = &self.rows[target]
        cdef int64_t k, value, kept = 0
        cdef int j
        for k in range(row.size):
            j, value = row.index[k], <int64_t>row.value[k]
            if self.spread[j]:
                self.marks[j], value = 1, (value - factor * self.spread[j]) % PRIME
            if value:
                row.index[kept], row.value[kept] = j, value
                kept += 1
            else:
                _take(&self.columns[j], target)
        row.size = kept
        for k in range(self.rows[source].size):
            j = self.rows[source].index[k]
            if not self.marks[j]:
                _append(row, j, -factor * self.spread[j] % PRIME)
                _append(&self.columns[j], target, 0)
            self.marks[j] = 0
        return 0

    cdef void solve(self, int64_t* b, int64_t* x) noexcept:
        """Both solves spoil b. Residues may be negative, and are less than the prime in size."""
        cdef int k
        for k in range(self.rank):
            _scatter(&self.multipliers, self.starts[k], self.starts[k + 1], b[self.pivot_rows[k]], b)
        for k in reversed(range(self.rank)):
            row = &self.rows[self.pivot_rows[k]]
            rest = b[self.pivot_rows[k]] - _dot(row, 0, row.size, x)
            x[self.pivot_columns[k]] = rest * self.inverses[k] % PRIME

    cdef void solve_transposed(self, int64_t* b, int64_t* x) noexcept:
        cdef int i, k
        for k in range(self.rank):
            i = self.pivot_rows[k]
            x[i] = b[self.pivot_columns[k]] * self.inverses[k] % PRIME
            _scatter(&self.rows[i], 0, self.rows[i].size, x[i], b)
        for k in reversed(range(self.rank)):
            i = self.pivot_rows[k]
            x[i] = (x[i] - _dot(&self.multipliers, self.starts[k], self.starts[k + 1], x)) % PRIME


cdef inline void _scatter(
    Pool* pool, int64_t start, int64_t end, int64_t factor, int64_t* b
) noexcept:
    cdef int64_t k
    if factor:
        for k in range(start, end):
            b[pool.index[k]] = (b[pool.index[k]] - factor * <int64_t>pool.value[k]) % PRIME


cdef inline int64_t _dot(Pool* pool, int64_t start, int64_t end, const int64_t* x) noexcept:
    cdef int64_t k, total = 0
    for k in range(start, end):
        total += <int64_t>pool.value[k] * x[pool.index[k]] % PRIME
    return total % PRIME


cdef inline int _append(Pool* pool, int index, int64_t value) except -1:
    reserve(pool, 1)
    push(pool, index, value)
    return 0


cdef inline int64_t _take(Pool* pool, int index) noexcept:
    """Removes an entry that is there, and returns its value."""
    cdef int64_t k = 0
    while pool.index[k] != index:
        k += 1
    cdef int64_t value = <int64_t>pool.value[k]
    pool.size -= 1
    pool.index[k], pool.value[k] = pool.index[pool.size], pool.value[pool.size]
    return value


cdef int64_t _inverse(int64_t value) noexcept:
    """By Fermat's little theorem."""
    cdef int64_t inverse = 1, power = PRIME - 2
    while power:
        if power & 1:
            inverse = inverse * value % PRIME
        value, power = value * value % PRIME, power >> 1
    return inverse
