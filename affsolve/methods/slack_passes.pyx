"""Passes between vectors by column and vectors by slack, fused to spare NumPy's temporaries."""

from libc.math cimport INFINITY, fabs

import numpy as np


def rates_of(form, const double[:, ::1] dx, const double[::1] factors):
    cdef int j, k, bounded = len(form.lower), boxed = len(form.u)
    if dx.shape[1] < bounded or factors.shape[0] != bounded + boxed:
        raise ValueError("the vectors do not match the problem")
    result = np.empty((dx.shape[0], bounded + boxed))
    cdef double[:, ::1] rates = result
    for k in range(dx.shape[0]):
        for j in range(bounded):
            rates[k, j] = dx[k, j] * factors[j]
        for j in range(boxed):
            rates[k, bounded + j] = -dx[k, j] * factors[bounded + j]
    return result


def by_column(form, const double[::1] values, const double[::1] factors, double upper_sign):
    cdef int j, bounded = len(form.lower), boxed = len(form.u)
    if not values.shape[0] == factors.shape[0] == bounded + boxed:
        raise ValueError("the vectors do not match the problem")
    result = np.empty(len(form.c))
    cdef double[::1] total = result
    for j in range(boxed):
        total[j] = values[j] * factors[j] + upper_sign * values[bounded + j] * factors[bounded + j]
    for j in range(boxed, bounded):
        total[j] = values[j] * factors[j]
    for j in range(bounded, total.shape[0]):
        total[j] = 0
    return result


def advance(
    form, const double[::1] x, const double[::1] slacks, double length, const double[::1] dx
):
    cdef const double[::1] lower = form.lower, u = form.u
    cdef int j, bounded = lower.shape[0], boxed = u.shape[0]
    if not bounded <= x.shape[0] == dx.shape[0] or slacks.shape[0] != bounded + boxed:
        raise ValueError("the point does not match the problem")
    moved, moved_slacks = np.empty(x.shape[0]), np.empty(slacks.shape[0])
    cdef double[::1] new_x = moved, new_slacks = moved_slacks
    cdef double value, below, above
    # Of a value and its slacks, the smallest has the most exact digits, and the others follow it.
    for j in range(bounded):
        value, below = x[j] + length * dx[j], slacks[j] + length * dx[j]
        above = slacks[bounded + j] - length * dx[j] if j < boxed else INFINITY
        if above < min(below, fabs(value)):
            value = u[j] - above
            below = value - lower[j]
        else:
            if below <= fabs(value):
                value = lower[j] + below
            else:
                below = value - lower[j]
            above = u[j] - value if j < boxed else INFINITY
        new_x[j], new_slacks[j] = value, below
        if j < boxed:
            new_slacks[bounded + j] = above
    for j in range(bounded, x.shape[0]):
        new_x[j] = x[j] + length * dx[j]
    return moved, moved_slacks
