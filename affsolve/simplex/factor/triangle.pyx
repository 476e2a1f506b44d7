"""Triangular solves that cost only what their nonzeros do.

A sweep takes a vector with a bit in `marks` for each entry that may be nonzero. It solves in place,
lists the nonzeros, and clears the bits. Once keeping the bits has cost as much as a look at every
line that is left, it goes on without them.
"""

from libc.math cimport fabs
from libc.string cimport memset
from scipy.linalg.cython_blas cimport daxpy, ddot

from affsolve.simplex.factor.lists cimport reserve

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int lowest_bit(uint64_t w) { unsigned long k; _BitScanForward64(&k, w); return k; }
    static int highest_bit(uint64_t w) { unsigned long k; _BitScanReverse64(&k, w); return k; }
    #else
    #define lowest_bit(w) __builtin_ctzll(w)
    #define highest_bit(w) (63 - __builtin_clzll(w))
    #endif
    """
    int lowest_bit(uint64_t word) nogil
    int highest_bit(uint64_t word) nogil

# Less than this is rounding, and would only spread through the solves.
cdef double TINY = 1e-15

cdef enum:
    SHORTEST_RUN = 24  # that pays for a call of BLAS
    LINES_PER_MARK = 2  # that a plain loop passes in the time that it takes to set a bit


cdef void sweep_forward(Triangle t, int size, Sparse* x, uint64_t* marks) noexcept nogil:
    cdef int group, word, k, later, words = (size + 63) >> 6
    cdef int64_t spent = 0
    x.count = 0
    for group in range(((size - 1) >> GROUP_BITS) + 1):
        while marks[-1 - group]:
            word = (group << 6) + lowest_bit(marks[-1 - group])
            while marks[word]:
                k = (word << 6) + lowest_bit(marks[word])
                marks[word] &= marks[word] - 1
                spent += LINES_PER_MARK * (1 + t.stages[k].length)
                if spent > size - k:
                    memset(marks + word, 0, (words - word) * sizeof(uint64_t))
                    for later in range(k, size):
                        if x.value[later] != 0:
                            _settle(t, later, x, NULL)
                    return
                _settle(t, k, x, marks)
            marks[-1 - group] &= ~(<uint64_t>1 << (word & 63))


cdef void sweep_backward(Triangle t, int size, Sparse* x, uint64_t* marks) noexcept nogil:
    cdef int group, word, k, earlier
    cdef int64_t spent = 0
    x.count = 0
    for group in range((size - 1) >> GROUP_BITS, -1, -1):
        while marks[-1 - group]:
            word = (group << 6) + highest_bit(marks[-1 - group])
            while marks[word]:
                k = (word << 6) + highest_bit(marks[word])
                marks[word] ^= <uint64_t>1 << (k & 63)
                spent += LINES_PER_MARK * (1 + t.stages[k].length)
                if spent > k:
                    memset(marks, 0, (word + 1) * sizeof(uint64_t))
                    for earlier in range(k, -1, -1):
                        if x.value[earlier] != 0:
                            _settle(t, earlier, x, NULL)
                    return
                _settle(t, k, x, marks)
            marks[-1 - group] &= ~(<uint64_t>1 << (word & 63))


cdef inline void _settle(Triangle t, int k, Sparse* x, uint64_t* marks) noexcept nogil:
    cdef Stage* stage = t.stages + k
    cdef double known = x.value[k] * stage.inverse_pivot
    cdef int64_t p
    if not fabs(known) >= TINY:
        x.value[k] = 0
        return
    x.value[k], x.index[x.count] = known, k
    x.count += 1
    _spread(stage, t.pool, known, x.value)
    if marks:
        for p in range(stage.begin, stage.begin + stage.length):
            mark(marks, t.pool.index[p])


cdef inline void _spread(Stage* stage, Pool* pool, double known, double* x) noexcept nogil:
    cdef const int* index = pool.index + stage.begin
    cdef double* value = pool.value + stage.begin
    cdef int p, scattered = stage.length, step = 1
    cdef double factor
    if stage.run >= SHORTEST_RUN:
        scattered, factor = scattered - stage.run, -known
        daxpy(&stage.run, &factor, value + scattered, &step, x + index[scattered], &step)
    for p in range(scattered):
        x[index[p]] -= known * value[p]


cdef void spread(Stage* stage, Pool* pool, double known, double* x) noexcept nogil:
    """x loses `known` times the line."""
    _spread(stage, pool, known, x)


cdef double gather(Stage* stage, Pool* pool, double* x) noexcept nogil:
    """The product of the line with x."""
    cdef const int* index = pool.index + stage.begin
    cdef double* value = pool.value + stage.begin
    cdef int p, scattered = stage.length, step = 1
    cdef double total = 0, other = 0
    if stage.run >= SHORTEST_RUN:
        scattered -= stage.run
        total = ddot(&stage.run, value + scattered, &step, x + index[scattered], &step)
    for p in range(0, scattered - 1, 2):  # two sums, so that neither waits for the other
        total += value[p] * x[index[p]]
        other += value[p + 1] * x[index[p + 1]]
    if scattered & 1:
        total += value[scattered - 1] * x[index[scattered - 1]]
    return total + other


cdef void measure_run(Stage* stage, Pool* pool) noexcept nogil:
    cdef const int* index = pool.index + stage.begin
    cdef int first = stage.length - 1
    while first > 0 and index[first - 1] + 1 == index[first]:
        first -= 1
    stage.run = stage.length - max(first, 0)


cdef int transpose(Triangle t, int size, Triangle out) except -1 nogil:
    cdef int k
    cdef int64_t p, slot, total = 0
    cdef Stage* line
    for k in range(size):
        out.stages[k] = Stage(0, 0, 0, t.stages[k].inverse_pivot)
    for p in range(t.pool.size):
        out.stages[t.pool.index[p]].length += 1
    for k in range(size):
        line = out.stages + k
        line.begin, line.length, total = total, 0, total + line.length
    out.pool.size = 0
    reserve(out.pool, total)
    out.pool.size = total
    for k in range(size):
        for p in range(t.stages[k].begin, t.stages[k].begin + t.stages[k].length):
            line = out.stages + t.pool.index[p]
            slot = line.begin + line.length
            out.pool.index[slot], out.pool.value[slot] = k, t.pool.value[p]
            line.length += 1
    for k in range(size):
        if out.stages[k].length >= SHORTEST_RUN:
            measure_run(out.stages + k, out.pool)
    return 0
