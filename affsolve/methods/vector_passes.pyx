"""Passes over vectors that run several times an iteration, fused to spare NumPy's temporaries."""

from libc.math cimport INFINITY, fabs

from affsolve.linalg.sparse cimport Matrix

import numpy as np

# A reduced cost that presses on a bound this many times as far out as its column counts as one of
# the wrong sign. Times that distance, its last bits would keep the gap open.
cdef double FAR = 1e4


def reach(const double[::1] rates):
    cdef Py_ssize_t k, n = rates.shape[0]
    cdef double a = 0, b = 0, c = 0, d = 0
    for k in range(0, n - 3, 4):
        a, b = min(a, rates[k]), min(b, rates[k + 1])
        c, d = min(c, rates[k + 2]), min(d, rates[k + 3])
    for k in range(n & ~3, n):
        a = min(a, rates[k])
    return -min(a, b, c, d)


cdef inline double _scale(double terms, double datum) noexcept nogil:
    """What an error is measured against, in units where the data are near 1.

    Terms far beyond the data count little, or an iterate could hide an infeasibility just by
    running away.
    """
    return 1 + min(terms, 10 * (1 + fabs(datum)) + 1e-4 * terms)


cdef inline double _unless_rounding(double total, double terms) noexcept nogil:
    """The last bit of a huge sum would drown the small ones, and no step can remove it."""
    return 0 if fabs(total) < 2e-16 * terms else total


def measure_point(form, const double[::1] x, const double[::1] y):
    cdef Matrix A = form.A
    if x.shape[0] != A.columns or y.shape[0] != A.rows:
        raise ValueError("the point does not match the problem")
    cdef const double[::1] b = form.b, c = form.c, lower = form.lower, u = form.u
    cdef int i, j, p, bounded = lower.shape[0], boxed = u.shape[0]
    residual, reduced_costs = np.empty(A.rows), np.empty(A.columns)
    cdef double[::1] r = residual, z = reduced_costs
    cdef double[:, ::1] sums = np.zeros((A.rows, 2))
    cdef double term, total, size, pressed
    cdef double primal = 0, dual = 0, primal_error = 0, dual_error = 0
    cdef double products = 0, priced_residual = 0, norm = 0
    with nogil:
        for j in range(A.columns):
            total, size = c[j], fabs(c[j])
            for p in range(A.start[j], A.start[j + 1]):
                i = A.index[p]
                term = A.value[p] * y[i]
                total, size = total - term, size + fabs(term)
                term = A.value[p] * x[j]
                sums[i, 0] += term
                sums[i, 1] += fabs(term)
            z[j] = total = _unless_rounding(total, size)
            primal += c[j] * x[j]
            if total > 0:
                pressed = lower[j] if j < bounded else INFINITY
            else:
                pressed = u[j] if j < boxed else INFINITY
            if fabs(pressed) > FAR * (1 + fabs(x[j])):
                pressed, size = 0, _scale(size, c[j])
                if fabs(total) > dual_error * size:
                    dual_error = fabs(total) / size
            dual += total * pressed
            products += fabs(total * (x[j] - pressed))
        for i in range(A.rows):
            r[i] = _unless_rounding(b[i] - sums[i, 0], sums[i, 1])
            dual += b[i] * y[i]
            norm = max(norm, fabs(r[i]))
            priced_residual += r[i] * y[i]
            size = _scale(sums[i, 1], b[i])
            primal_error = max(primal_error, fabs(r[i]) / size)
    # The difference of the objectives is the sum of these terms, but there their signs can cancel.
    gap = products + fabs(priced_residual)
    return residual, reduced_costs, norm, primal, dual, primal_error, dual_error, gap


def dikin_summary(const double[:, ::1] rates):
    cdef Py_ssize_t k
    cdef double rate, squares = 0, total = 0, least = 0, centring = 0
    if rates.shape[0] < 2:
        raise ValueError("needs the rates of Dikin's direction and of centring")
    for k in range(rates.shape[1]):
        rate = rates[0, k]
        squares, total, least = squares + rate * rate, total + fabs(rate), min(least, rate)
        if rate > centring * (1 - rates[1, k]) and rates[1, k] < 0.99:
            centring = rate / (1 - rates[1, k])
    typical = squares / total if total else 0.0
    # Along a ray nothing shrinks, and the slacks that grow must set the scale.
    return typical, max(-least, typical / 10), centring


def damped_inverse(double[::1] curvature, const double[::1] x, double least, double rho):
    cdef Py_ssize_t j
    cdef double size
    if curvature.shape[0] != x.shape[0]:
        raise ValueError("the vectors do not match")
    for j in range(x.shape[0]):
        size = (1 + fabs(x[j])) * (1 + fabs(x[j]))
        curvature[j] = size / (max(curvature[j] * size, least) + rho)
