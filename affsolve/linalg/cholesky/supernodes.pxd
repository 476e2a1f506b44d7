from libc.stdint cimport int64_t


cdef struct Panel:
    int first  # its first column
    int width
    int height  # its own columns, then the rows below them
    int sign  # of its pivots
    int* rows
    int64_t offset  # of its column-major block in the factor's storage


cdef class Layout:
    cdef readonly int size, panel_count, tallest
    cdef readonly int64_t entries
    cdef readonly object order
    cdef Panel* panels
    cdef int* panel_of
    cdef list memory
