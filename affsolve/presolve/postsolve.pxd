from libc.math cimport isinf

from affsolve.presolve.rounding cimport Interval, interval


cdef struct Term:
    double value
    int index

# A saved row or column: a run of the tape's terms.
cdef struct Span:
    Py_ssize_t start, stop

# An answer on its way back. While a step is undone, z = c - A'y holds for the model of that time.
cdef struct Point:
    double* x
    double* y
    double* z
    # 1 for a solution. 0 for a certificate, for which all costs and finite bounds count as zero.
    double weight
    const Term* terms

# On the way into the reduced model, an entry of x or y gains `factor` times another, or times 1.
cdef struct Carry:
    bint is_dual
    int target, source
    double factor

cdef enum:
    CONSTANT = -1

ctypedef void (*Undo)(const void* record, Point* point) noexcept


cdef class Tape:
    cdef char* records
    cdef Py_ssize_t used, room
    cdef Term* terms
    cdef Py_ssize_t term_count, term_room
    cdef Carry* carries
    cdef Py_ssize_t carry_count, carry_room
    cdef int row_count, col_count

    cdef void* push(self, Undo undo, Py_ssize_t size) except NULL
    cdef Span reserve(self, Py_ssize_t count) except *
    cdef int carry(self, bint is_dual, int target, int source, double factor) except -1
    cdef int rewind(self, x, y, z, double weight) except -1


cdef void* address(array) except? NULL
cdef void* zeroed(Py_ssize_t count, size_t size) except NULL
cdef double dot(const Point* point, Span span, const double* values, double start) noexcept


cdef inline Interval weighted(const Point* point, Interval bounds) noexcept:
    return interval(
        bounds.lower if isinf(bounds.lower) else bounds.lower * point.weight,
        bounds.upper if isinf(bounds.upper) else bounds.upper * point.weight,
    )
