"""Least squares with no factorization: conjugate gradients on the normal equations (CGLS)."""

from libc.math cimport fabs

from affsolve.linalg.sparse cimport Matrix

import numpy as np


def least_squares(Matrix A not None, const double[::1] b, double goal, int most_steps):
    if b.shape[0] != A.rows:
        raise ValueError("the vector does not match the rows")
    result, by_row = np.zeros((3, A.columns)), np.zeros((3, A.rows))
    by_row[0] = b
    cdef double[::1] x = result[0], gradient = result[1], direction = result[2]
    cdef double[::1] residual = by_row[0], weight = by_row[1], image = by_row[2]
    cdef double norm, earlier = 0, curvature, length, worst = 0, total
    cdef int i, j, p
    with nogil:
        for p in range(A.start[A.columns]):
            weight[A.index[p]] += A.value[p] * A.value[p]
        for i in range(A.rows):
            weight[i] = 1 / weight[i] if weight[i] > 0 else 0
            if weight[i]:
                worst = max(worst, fabs(residual[i]))
        for _ in range(most_steps):
            if not worst > goal:
                break
            norm = curvature = worst = 0
            for i in range(A.rows):
                image[i] = weight[i] * residual[i]
            for j in range(A.columns):
                total = 0
                for p in range(A.start[j], A.start[j + 1]):
                    total += A.value[p] * image[A.index[p]]
                gradient[j] = total
                norm += total * total
            image[:] = 0
            length = norm / earlier if earlier else 0
            for j in range(A.columns):
                total = direction[j] = gradient[j] + length * direction[j]
                for p in range(A.start[j], A.start[j + 1]):
                    image[A.index[p]] += A.value[p] * total
            for i in range(A.rows):
                curvature += weight[i] * image[i] * image[i]
            if not curvature > 0:
                break
            length, earlier = norm / curvature, norm
            for j in range(A.columns):
                x[j] += length * direction[j]
            for i in range(A.rows):
                residual[i] -= length * image[i]
                if weight[i]:
                    worst = max(worst, fabs(residual[i]))
    return result[0]
