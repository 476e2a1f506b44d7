from affsolve.linalg.cholesky.factor cimport Factor
from affsolve.linalg.sparse cimport Matrix


cdef class Refiner:
    cdef Factor factor
    cdef Matrix A
    cdef const int[::1] node_of_column, node_of_row
    cdef double[:, ::1] work
    cdef int[::1] runs
    cdef const double[::1] weights
    cdef double shift

    cdef void project(self, double* g) noexcept nogil
