from libc.stdint cimport int64_t, uint64_t

from affsolve.simplex.factor.elimination cimport Elimination
from affsolve.simplex.factor.lists cimport Pool, Sparse
from affsolve.simplex.factor.triangle cimport Stage, Triangle, mark


cdef class LU:
    cdef Elimination elimination
    cdef int size, updates, most_updates
    cdef Triangle lower_columns, lower_rows, upper_columns, upper_rows
    cdef Pool lower_by_row, upper_by_column, eta_pool
    cdef Stage* etas
    # By line: the row or place that it serves, its room in `upper_rows`, and the line it retired.
    cdef int* place_of
    cdef int* room
    cdef int* retired
    cdef int* line_of_row
    cdef int* line_of_place
    cdef Sparse work
    cdef uint64_t* marks
    # What the last kept solves left for an update: a column of U, and a row of its inverse.
    cdef Pool spike, inverse_row
    cdef int inverse_row_place
    cdef int64_t spike_entries
    cdef double factor_work, update_work
    cdef object memory

    cdef int factor(self, const int* candidates, int count, int* basic) except -1 nogil
    cdef void solve(self, Sparse* out, double least, bint may_enter) noexcept nogil
    cdef void solve_transposed(self, Sparse* out, double least, int unit_place) noexcept nogil
    cdef int replace(self, int place, double pivot) except -1 nogil
    cdef bint is_worn(self) noexcept nogil


cdef inline void add_to_row(LU lu, int row, double value) noexcept nogil:
    """Builds the right-hand side of the next `solve`."""
    lu.work.value[lu.line_of_row[row]] += value
    mark(lu.marks, lu.line_of_row[row])


cdef inline void add_to_place(LU lu, int place, double value) noexcept nogil:
    """Builds that of the next `solve_transposed`."""
    lu.work.value[lu.line_of_place[place]] += value
    mark(lu.marks, lu.line_of_place[place])
