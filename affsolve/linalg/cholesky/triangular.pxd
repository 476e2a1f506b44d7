from affsolve.linalg.cholesky.factor cimport Factor

# Several right-hand sides are solved together, interleaved. Each width is compiled on its own.
cdef enum:
    MOST_LANES = 3

cdef struct One:
    double lane[1]

cdef struct Two:
    double lane[2]

cdef struct Three:
    double lane[3]

ctypedef fused Lanes:
    One
    Two
    Three


cdef void substitute(Factor factor, Lanes* x) noexcept nogil
