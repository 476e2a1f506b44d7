from libc.stdint cimport int64_t

from affsolve.linalg.sparse cimport Matrix
from affsolve.simplex.factor.lists cimport Pool


cdef struct Line:
    # A row or a column of the active matrix, linked to the others of its length.
    int64_t start
    int length
    int room
    int previous
    int next
    int pivot  # its number among the pivots; negative until then


cdef struct Step:
    int row
    int column  # among the candidates
    double pivot
    int64_t lower_end
    int64_t upper_end


cdef class Elimination:
    cdef Matrix M
    cdef int rank, count
    cdef double smallest_pivot  # a column with nothing above it counts as dependent
    cdef double work  # of the last run, in entries of a solve
    cdef Step* steps
    cdef Pool lower, upper, by_row, by_column
    cdef Line* rows
    cdef Line* columns
    cdef int* row_head
    cdef int* column_head
    cdef int* stack
    cdef int* mark
    cdef double* multiplier
    cdef object memory

    cdef int run(self, const int* candidates, int count) except -1 nogil
