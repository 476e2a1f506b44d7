from affsolve.linalg.sparse cimport Matrix
from affsolve.simplex.lu cimport LU

cdef enum:
    # Values this many times the unit, or one another, are not summed together.
    BAND = 1_000_000


cdef class Tableau:
    cdef Matrix M, by_row
    cdef LU lu
    cdef int m, n, column_count, row_count
    cdef readonly double[::1] x, y, d, lower, upper
    cdef readonly int[::1] basic, place
    cdef double[::1] column, row, inverse_row, part
    cdef int[::1] column_nonzeros, row_nonzeros, candidates

    cdef int refactor(self) except -1 nogil
    cdef void solve_values(self) noexcept nogil
    cdef void solve_band(self, double bottom, double top) noexcept nogil
    cdef void solve_duals(self, const double[::1] costs) noexcept nogil
    cdef void load_column(self, int j) noexcept nogil
    cdef void load_row(self, int i) noexcept nogil
    cdef bint pivot_agrees(self, int i, int j) noexcept nogil
    cdef int exchange(self, int i, int j) except -1 nogil
