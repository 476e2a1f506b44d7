from affsolve.linalg.sparse cimport Matrix
from affsolve.simplex.factor.lists cimport Sparse
from affsolve.simplex.factor.lu cimport LU

cdef enum:
    # Values this many times the unit, or one another, are not summed together.
    BAND = 1_000_000


cdef class Tableau:
    cdef Matrix M, by_row
    cdef LU lu
    cdef int m, n
    cdef readonly double[::1] x, y, d, lower, upper
    cdef readonly int[::1] basic, place
    # `inverse_row` is the row of the basis's inverse that gave `row`. `solved` is for any use.
    cdef Sparse column, row, inverse_row, solved
    cdef double[::1] part, sums
    cdef int[::1] candidates
    cdef object memory

    cdef int refactor(self) except -1 nogil
    cdef void solve_values(self) noexcept nogil
    cdef void solve_band(self, double bottom, double top) noexcept nogil
    cdef void solve_duals(self, const double[::1] costs) noexcept nogil
    cdef void add_column(self, int j, double factor) noexcept nogil
    cdef void load_column(self, int j) noexcept nogil
    cdef void load_row(self, int i) noexcept nogil
    cdef bint pivot_agrees(self, int i, int j) noexcept nogil
    cdef int exchange(self, int i, int j) except -1 nogil
