"""Row and column factors that bring the entries of a matrix near 1."""

from libc.math cimport fabs, frexp, ldexp, sqrt

from affsolve.linalg.sparse cimport Matrix

import numpy as np

# No factor goes further from 1 than this, so that products of a few of them cannot overflow.
cdef double WIDEST = 1e60


def equilibrate(Matrix A, int mean_rounds, int ruiz_rounds, start=None):
    row_factors, column_factors = np.ones(A.rows), np.ones(A.columns)
    if start is not None:
        column_factors[:] = start
    cdef double[::1] row = row_factors, column = column_factors
    cdef double[::1] size = np.zeros(A.rows + 1), count = np.zeros(A.rows)
    cdef int i, j, p, turn, rounds = mean_rounds + ruiz_rounds
    cdef double own
    cdef bint by_mean
    with nogil:
        for j in range(A.columns):
            for p in range(A.start[j], A.start[j + 1]):
                count[A.index[p]] += 1
            _gather_into_rows(A, j, column[j], &size[0], mean_rounds > 0)
        for turn in range(rounds):
            by_mean = turn < mean_rounds
            for i in range(A.rows):
                row[i], size[i] = _factor(row[i], size[i], count[i], by_mean), 0
            # A column feeds the next round's rows while it is still in cache.
            for j in range(A.columns):
                own = 0
                for p in range(A.start[j], A.start[j + 1]):
                    own = _gather(own, fabs(A.value[p]) * row[A.index[p]], by_mean)
                column[j] = _factor(column[j], own, A.start[j + 1] - A.start[j], by_mean)
                if turn + 1 < rounds:
                    _gather_into_rows(A, j, column[j], &size[0], turn + 1 < mean_rounds)
        for i in range(A.rows):
            row[i] = _power_of_two(row[i])
        for j in range(A.columns):
            column[j] = _power_of_two(column[j])
    return row_factors, column_factors


def geometric_column_factors(Matrix A, const double[::1] logs, int most_steps, double accuracy):
    if logs.shape[0] != A.start[A.columns]:
        raise ValueError("needs a logarithm for each entry")
    column_logs = np.zeros(A.columns)
    cdef double[::1] column = column_logs, count, residual, direction, image
    count, residual, direction, image = np.zeros((4, A.rows))
    cdef double[::1] means = np.zeros(A.columns)
    cdef double mean, square, before = 1, length, worst
    cdef int i, j, p
    with nogil:
        # Each column's best factor follows from those of its rows, which are the only unknowns.
        for j in range(A.columns):
            for p in range(A.start[j], A.start[j + 1]):
                column[j] -= logs[p] / (A.start[j + 1] - A.start[j])
            for p in range(A.start[j], A.start[j + 1]):
                count[A.index[p]] += 1
                residual[A.index[p]] -= logs[p] + column[j]
        for _ in range(most_steps):
            square = worst = length = 0
            for i in range(A.rows):
                mean = residual[i] / max(count[i], 1.0)
                square, worst = square + mean * residual[i], max(worst, fabs(mean))
            if worst <= accuracy:
                break
            for i in range(A.rows):
                direction[i] = residual[i] / max(count[i], 1.0) + square / before * direction[i]
                image[i] = count[i] * direction[i]
            for j in range(A.columns):
                mean = 0
                for p in range(A.start[j], A.start[j + 1]):
                    mean += direction[A.index[p]]
                mean = means[j] = mean / max(A.start[j + 1] - A.start[j], 1)
                for p in range(A.start[j], A.start[j + 1]):
                    image[A.index[p]] -= mean
            for i in range(A.rows):
                length += direction[i] * image[i]
            if not length > 0:
                break
            length, before = square / length, square
            for i in range(A.rows):
                residual[i] -= length * image[i]
            for j in range(A.columns):
                column[j] -= length * means[j]
    return np.clip(np.exp2(column_logs), 1 / WIDEST, WIDEST)


def blocks_of(Matrix A):
    labels = np.arange(A.rows + A.columns, dtype=np.int32)
    cdef int[::1] parent = labels
    cdef int j, k, p, root, other, count = 0
    with nogil:
        for j in range(A.columns):
            root = j
            for p in range(A.start[j], A.start[j + 1]):
                other = A.columns + A.index[p]
                while parent[other] != other:
                    parent[other] = parent[parent[other]]
                    other = parent[other]
                parent[max(root, other)] = min(root, other)
                root = min(root, other)
        # A parent comes before its children, so it already has its label.
        for k in range(parent.shape[0]):
            if parent[k] == k:
                parent[k], count = count, count + 1
            else:
                parent[k] = parent[parent[k]]
    return count, labels


cdef inline void _gather_into_rows(
    Matrix A, int j, double factor, double* size, bint by_mean
) noexcept nogil:
    cdef int p
    for p in range(A.start[j], A.start[j + 1]):
        size[A.index[p]] = _gather(size[A.index[p]], fabs(A.value[p]) * factor, by_mean)


cdef inline double _gather(double size, double entry, bint by_mean) noexcept nogil:
    return size + entry if by_mean else max(size, entry)


cdef inline double _factor(double old, double size, double count, bint by_mean) noexcept nogil:
    if size == 0:
        return old
    return min(max(count / size if by_mean else sqrt(old / size), 1 / WIDEST), WIDEST)


cdef inline double _power_of_two(double value) noexcept nogil:
    cdef int exponent
    frexp(value * sqrt(0.5), &exponent)
    return ldexp(1, exponent)
