from libc.math cimport fma


cdef inline void add_product(double* total, double* error, double a, double b) noexcept nogil:
    """Adds `a * b` to `total`, and what that loses to `error`."""
    cdef double term = a * b, before = total[0], after = before + term, added = after - before
    total[0] = after
    error[0] += fma(a, b, -term) + ((before - (after - added)) + (term - added))
