"""The passes of a projection on the optimal face, fused to spare NumPy's temporaries."""

from libc.math cimport INFINITY, fabs

from affsolve.linalg.compensated cimport add_product
from affsolve.linalg.sparse cimport Matrix

import numpy as np

# Stands for no weight at all, which an augmented system could not invert.
cdef double HELD = 1e-40
# What a projection leaves of a value that it removes: this share of it, or this much in all.
cdef double VANISHED = 1e-9, NOISE = 1e-15


def guess_face(form, before, point):
    cdef const double[::1] lower = form.lower, u = form.u
    cdef const double[::1] old_x = before.x, old_z = before.z, x = point.x, z = point.z
    cdef int j, n = x.shape[0], bounded = lower.shape[0], boxed = u.shape[0]
    if not bounded <= n == z.shape[0] == old_x.shape[0] == old_z.shape[0]:
        raise ValueError("the points do not match the problem")
    arrays = np.empty(n), np.zeros(n), np.empty(n)
    cdef double[::1] start = arrays[0], side = arrays[1], weights = arrays[2]
    cdef double way, bound, slack, slack_left, dual_left, doubt = 0
    for j in range(n):
        start[j], weights[j] = x[j], 1 + fabs(x[j])
        if j >= bounded:
            continue
        way = -1 if j < boxed and u[j] - x[j] < x[j] - lower[j] else 1
        bound = lower[j] if way > 0 else u[j]
        slack = fabs(x[j] - bound)
        slack_left, dual_left = _left(slack, old_x[j] - bound), _left(z[j], old_z[j])
        if slack == 0 or slack_left < dual_left and way * z[j] > 0:
            start[j], side[j], weights[j] = bound, way, HELD
            doubt = max(doubt, _left(slack_left, dual_left))
        else:
            weights[j] = min(weights[j], slack)
            doubt = max(doubt, _left(dual_left, slack_left))
    return *arrays, doubt


cdef inline double _left(double now, double before) noexcept nogil:
    return fabs(now / before) if now != 0 else 0


def face_residuals(form, const double[::1] side, const double[::1] x, const double[::1] y):
    cdef Matrix A = form.A
    if not side.shape[0] == x.shape[0] == A.columns or y.shape[0] != A.rows:
        raise ValueError("the point does not match the problem")
    cdef const double[::1] c = form.c, lower = form.lower, u = form.u
    arrays = np.zeros((2, A.columns)), np.zeros((2, A.rows))
    cdef double[:, ::1] g = arrays[0], r = arrays[1]
    cdef int i, j, p, bounded = lower.shape[0], boxed = u.shape[0]
    cdef double[::1] lost = np.zeros(A.rows)
    cdef double z, error, term, size, missed = 0, overstepped = 0
    arrays[1][0] = form.b
    with nogil:
        for j in range(A.columns):
            z, error, size = c[j], 0, 1 + fabs(c[j])
            for p in range(A.start[j], A.start[j + 1]):
                term = A.value[p] * y[A.index[p]]
                z, size = z - term, size + fabs(term)
            if x[j] != 0:
                for p in range(A.start[j], A.start[j + 1]):
                    add_product(&r[0, A.index[p]], &lost[A.index[p]], -A.value[p], x[j])
                    r[1, A.index[p]] += fabs(A.value[p] * x[j])
            if side[j]:
                overstepped = max(overstepped, -side[j] * z / size)
                continue
            z = c[j]
            for p in range(A.start[j], A.start[j + 1]):
                add_product(&z, &error, -A.value[p], y[A.index[p]])
            z += error
            g[1, j], missed = z, max(missed, fabs(z) / size)
            term = max(
                lower[j] - x[j] if j < bounded else 0, x[j] - u[j] if j < boxed else 0
            )
            overstepped = max(overstepped, term / (1 + fabs(x[j])))
            if z != z or x[j] != x[j]:
                overstepped = INFINITY
        for i in range(A.rows):
            r[0, i] += lost[i]
            missed, r[1, i] = max(missed, fabs(r[0, i]) / (1 + r[1, i])), 0
    return *arrays, missed, overstepped


def drop_vanished(double[::1] values, const double[::1] before):
    if values.shape[0] != before.shape[0]:
        raise ValueError("the vectors do not match")
    cdef Py_ssize_t k
    for k in range(values.shape[0]):
        if fabs(values[k]) <= max(VANISHED * fabs(before[k]), min(NOISE, fabs(before[k]) / 1000)):
            values[k] = 0
