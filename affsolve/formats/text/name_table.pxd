cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef struct Slot:
    uint64_t code
    uint32_t number  # the index + 1; 0 if the slot is free
    uint32_t length


@cython.final
cdef class NameTable:
    cdef readonly int size
    cdef uint64_t seed
    cdef unsigned char[::1] text  # the names, end to end
    cdef int64_t[::1] starts  # where each begins in `text`; one more for the end
    cdef Slot[::1] slots

    cdef int find(self, const char* name, Py_ssize_t length) except -2
    cdef void prefetch(self, const char* name, Py_ssize_t length) noexcept
    cdef int add(self, const char* name, Py_ssize_t length) except -1
    cdef bint holds_at(self, int index, const char* name, Py_ssize_t length) except -1
    cdef uint64_t hash_of(self, const char* name, Py_ssize_t length) noexcept
    cdef int place(self, Slot slot) except -1


cdef object enlarged(object array, Py_ssize_t needed)
