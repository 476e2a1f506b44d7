# Sparse vectors packed one after another, in storage that grows.

from libc.stdint cimport int64_t
from libc.stdlib cimport free, realloc


cdef struct Pool:
    int* index
    double* value
    int64_t size
    int64_t capacity


cdef inline int reserve(Pool* pool, int64_t more) except -1 nogil:
    cdef int64_t capacity = 2 * (pool.size + more) + 16
    cdef void* moved
    if pool.size + more < pool.capacity:
        return 0
    moved = realloc(pool.index, capacity * sizeof(int))
    if moved:
        pool.index = <int*>moved
        moved = realloc(pool.value, capacity * sizeof(double))
    if not moved:
        with gil:
            raise MemoryError("the factor of the basis does not fit in memory")
    pool.value, pool.capacity = <double*>moved, capacity
    return 0


cdef inline void push(Pool* pool, int index, double value) noexcept nogil:
    pool.index[pool.size], pool.value[pool.size] = index, value
    pool.size += 1


cdef inline void release(Pool* pool) noexcept nogil:
    free(pool.index)
    free(pool.value)


cdef struct Sparse:
    # `value` is a full vector, which is zero but at the first `count` of `index`.
    double* value
    int* index
    int count


cdef inline void clear(Sparse* vector) noexcept nogil:
    cdef int k
    for k in range(vector.count):
        vector.value[vector.index[k]] = 0
    vector.count = 0
