from libc.stdint cimport int64_t


cdef struct Source:
    # The rows `top` and below of `panel` update a target; the first `columns` are its columns.
    int panel
    int top
    int columns


cdef class Schedule:
    cdef readonly int task_count
    cdef int64_t* source_start
    cdef Source* sources
    cdef int* task_start
    cdef int* task_of
    cdef object memory
