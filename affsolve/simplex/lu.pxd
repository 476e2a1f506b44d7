from libc.stdint cimport int64_t

from affsolve.simplex.elimination cimport Elimination
from affsolve.simplex.lists cimport Pool


cdef struct Stage:
    # One column of a triangular or an update matrix: its pivot, and its other entries in a pool.
    int row
    double pivot
    int64_t begin
    int64_t end


cdef class LU:
    cdef Elimination elimination
    cdef int size, lower_count, updates
    cdef Stage* lower
    cdef Stage* upper_rows
    cdef Stage* upper_columns
    cdef Stage* etas
    cdef Pool upper_by_row, upper_by_column, eta_pool
    cdef double factor_work, update_work
    cdef object memory

    cdef int factor(self, const int* candidates, int count, int* basic) except -1 nogil
    cdef void solve(self, double* x) noexcept nogil
    cdef void solve_transposed(self, double* x) noexcept nogil
    cdef int replace(self, int row, double* column, int* nonzeros, int count) except -1 nogil
    cdef bint is_worn(self) noexcept nogil
