"""The ratio tests of ranging. Each visits only the nonzeros of a row or column of the tableau."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t

from affsolve.simplex.tableau cimport Tableau

import numpy as np

# A smaller entry of the scaled tableau is rounding.
cdef double SMALLEST_RATE = 1e-9
# Progress is reported after about this many entries, of which a solve counts as this many more.
cdef int WORK_BETWEEN_REPORTS = 100_000, WORK_OF_A_SOLVE = 100


def cost_reaches(
    Tableau t not None, const int[::1] basic, const double[::1] least, const double[::1] most,
    progress,
):
    cdef int j, k, p
    cdef int64_t work = WORK_BETWEEN_REPORTS
    cdef double[:, ::1] found = _unlimited(t, basic, least, most, True)
    for k in range(basic.shape[0]):
        if work >= WORK_BETWEEN_REPORTS:
            progress(k / <double>basic.shape[0])
            work = 0
        t.load_row(t.place[basic[k]])
        for p in range(t.row.count):
            j = t.row.index[p]
            _narrow(&found[k, 0], t.d[j], -t.row.value[j], least[j], most[j])
        work += WORK_OF_A_SOLVE + t.row.count + t.inverse_row.count
    return np.asarray(found)


def value_reaches(
    Tableau t not None, const int[::1] held, const double[::1] lower, const double[::1] upper,
    progress,
):
    cdef int i, j, k, p
    cdef int64_t work = WORK_BETWEEN_REPORTS
    cdef double[:, ::1] found = _unlimited(t, held, lower, upper, False)
    for k in range(held.shape[0]):
        if work >= WORK_BETWEEN_REPORTS:
            progress(k / <double>held.shape[0])
            work = 0
        t.load_column(held[k])
        for p in range(t.column.count):
            i = t.column.index[p]
            j = t.basic[i]
            _narrow(&found[k, 0], t.x[j], -t.column.value[i], lower[j], upper[j])
        work += WORK_OF_A_SOLVE + t.column.count
    return np.asarray(found)


cdef _unlimited(
    Tableau t, const int[::1] chosen, const double[::1] lower, const double[::1] upper,
    bint are_basic,
):
    cdef int j
    if not lower.shape[0] == upper.shape[0] == t.n:
        raise ValueError("the bounds do not match the tableau")
    for j in chosen:
        if not 0 <= j < t.n or (t.place[j] >= 0) != are_basic:
            raise ValueError("a variable does not exist, or is on the wrong side of the basis")
    return np.tile([-INFINITY, INFINITY], (chosen.shape[0], 1))


cdef inline void _narrow(
    double* ends, double value, double rate, double lower, double upper
) noexcept nogil:
    """To the steps t for which `value + t * rate` keeps within its bounds. 0 is always one."""
    if fabs(rate) > SMALLEST_RATE:
        ends[0] = max(ends[0], min(((lower if rate > 0 else upper) - value) / rate, 0.0))
        ends[1] = min(ends[1], max(((upper if rate > 0 else lower) - value) / rate, 0.0))
