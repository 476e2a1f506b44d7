from libc.stdint cimport int64_t, uint64_t

from affsolve.simplex.factor.lists cimport Pool, Sparse


cdef struct Stage:
    # One line of a triangle. The last `run` of its entries have consecutive indices.
    int64_t begin
    int length
    int run
    double inverse_pivot  # 0 for a line that an update has retired


cdef struct Triangle:
    Stage* stages
    Pool* pool


cdef enum:
    # Before the marks stands a bit for each word of them: a word for each group, the first last.
    GROUP_BITS = 12


cdef inline void mark(uint64_t* marks, int k) noexcept nogil:
    marks[k >> 6] |= <uint64_t>1 << (k & 63)
    marks[-1 - (k >> GROUP_BITS)] |= <uint64_t>1 << ((k >> 6) & 63)


cdef void sweep_forward(Triangle t, int size, Sparse* x, uint64_t* marks) noexcept nogil
cdef void sweep_backward(Triangle t, int size, Sparse* x, uint64_t* marks) noexcept nogil
cdef void spread(Stage* stage, Pool* pool, double known, double* x) noexcept nogil
cdef double gather(Stage* stage, Pool* pool, double* x) noexcept nogil
cdef void measure_run(Stage* stage, Pool* pool) noexcept nogil
cdef int transpose(Triangle t, int size, Triangle out) except -1 nogil
