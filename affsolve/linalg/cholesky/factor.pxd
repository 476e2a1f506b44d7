from cpython.pythread cimport PyThread_type_lock

from affsolve.linalg.cholesky.schedule cimport Schedule
from affsolve.linalg.cholesky.supernodes cimport Layout


cdef class Workspace:
    cdef double* buffer
    cdef double* batch_columns
    cdef int* row_slot
    cdef int* update_slots
    cdef int* run_ends
    cdef int* task_seen
    cdef int weak_pivots
    cdef bint polls
    cdef double unpolled_flops
    cdef object memory


cdef class Factor:
    cdef readonly Layout layout
    cdef readonly int weak_pivots
    cdef Schedule schedule
    cdef Workspace workspace
    cdef double* values
    cdef double* inverse_pivot
    cdef double* pivot_scale
    cdef PyThread_type_lock* locks
    cdef int lock_count, next_task
    cdef bint is_cancelled
    cdef object poll, error
    cdef object memory
