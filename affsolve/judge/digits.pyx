"""Takes the last bits of rounding off values that are short decimals."""

from libc.math cimport fabs, floor, log10, pow, rint

import numpy as np

cdef int SHORT = 10
# Some twenty units in the last place.
cdef double NEAR = 4e-15
# The largest power of ten that floating point holds exactly.
cdef int EXACT_POWER = 22


def tidied(const double[::1] values):
    result = np.array(values)
    cdef double[::1] out = result
    cdef double value, power, rounded, places
    cdef Py_ssize_t k
    for k in range(out.shape[0]):
        value = out[k]
        if value == rint(value):
            continue
        places = max(SHORT - 1 - floor(log10(fabs(value))), 0)
        if places <= EXACT_POWER:
            power = pow(10, places)
            rounded = rint(value * power) / power
            if fabs(rounded - value) <= NEAR * fabs(value):
                out[k] = rounded
    return result
