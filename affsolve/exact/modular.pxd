from libc.stdint cimport int64_t

from affsolve.simplex.factor.lists cimport Pool

cdef enum:
    # A constant makes `%` quick. Two products fit in 63 bits, and no model has a reason to hold it.
    PRIME = 2071723369


cdef class ModularLU:
    cdef readonly int size, rank
    cdef readonly int[::1] pivot_rows, pivot_columns
    cdef Pool* rows
    cdef Pool* columns
    cdef Pool multipliers
    cdef int64_t[::1] starts, inverses, spread
    cdef int[::1] marks
    cdef list singles

    cdef int eliminate_all(self, poll) except -1
    cdef int64_t cost_of(self, int column, int* row) noexcept
    cdef int eliminate(self, int row, int column) except -1
    cdef int subtract(self, int target, int source, int64_t factor) except -1
    cdef void solve(self, int64_t* b, int64_t* x) noexcept
    cdef void solve_transposed(self, int64_t* b, int64_t* x) noexcept
