cdef class Matrix:
    cdef readonly int rows, columns
    cdef readonly object indptr, indices, data
    cdef const int* start
    cdef const int* index
    cdef const double* value
