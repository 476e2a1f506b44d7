"""Solves a Newton system through its factor, refining against the matrix itself."""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t
from libc.string cimport memset
from scipy.linalg.cython_blas cimport daxpy, ddot

from affsolve.linalg.cholesky.factor cimport Factor
from affsolve.linalg.sparse cimport Matrix
from affsolve.linalg.cholesky.triangular cimport MOST_LANES, Lanes, One, Three, Two, substitute

import numpy as np

cdef int MOST_PASSES = 6
# A column that starts with this many adjacent rows takes them in a vector loop.
cdef int SHORTEST_RUN = 16
# A pass that leaves more of the error than this shows that the factor can do no better.
cdef double SLOWEST_GAIN = 0.25


cdef struct Request:
    const double* weights
    const double* g
    const double* r
    double* dx
    double* dy
    double* residual
    double shift
    double accuracy
    double harmless
    bint accurate
    double error[MOST_LANES]
    double size[MOST_LANES]


@cython.final
cdef class Refiner:
    def __init__(self, Factor factor not None, Matrix A not None, node_of_column, node_of_row):
        if A.rows != factor.layout.size or A.columns != len(node_of_column):
            raise ValueError("the matrix does not match the factor")
        self.factor, self.A = factor, A
        self.node_of_column, self.node_of_row = node_of_column, node_of_row
        self.work = np.empty((3, MOST_LANES * (<int64_t>A.rows + 1)))
        self.runs = np.zeros(A.columns + 1, np.int32)
        cdef int j, p
        for j in range(A.columns):
            p = A.start[j] + 1
            while p < A.start[j + 1] and A.index[p] == A.index[p - 1] + 1:
                p += 1
            if p - A.start[j] >= SHORTEST_RUN:
                self.runs[j] = p - A.start[j]

        self.use(np.ones(A.columns), 0)

    def use(self, const double[::1] weights, double shift):
        if weights.shape[0] != self.A.columns:
            raise ValueError("the weights do not match the matrix")
        self.weights, self.shift = weights, shift

    @cython.boundscheck(False)  # takes the addresses of arrays that may be empty
    def solve(
        self, const double[:, ::1] g, const double[:, ::1] r, double accuracy, double harmless
    ):
        cdef int lanes = g.shape[0], n = self.A.columns, m = self.node_of_row.shape[0]
        if not 1 <= lanes <= MOST_LANES or r.shape[0] != lanes:
            raise ValueError(f"solves 1 to {MOST_LANES} right-hand sides at a time")
        if g.shape[1] != n or r.shape[1] != m:
            raise ValueError("a right-hand side does not match the matrix")
        primal, dual, left = np.empty((lanes, n)), np.empty((lanes, m)), np.empty((lanes, m))
        cdef double[:, ::1] dx = primal, dy = dual, residual = left
        cdef Request q
        memset(&q, 0, sizeof(Request))
        q.weights, q.shift = &self.weights[0], self.shift
        q.accuracy, q.harmless = accuracy, harmless
        q.g, q.r, q.dx, q.dy, q.residual = &g[0, 0], &r[0, 0], &dx[0, 0], &dy[0, 0], &residual[0, 0]
        with nogil:
            if lanes == 1:
                _solve(self, &q, <One*>&self.work[0, 0])
            elif lanes == 2:
                _solve(self, &q, <Two*>&self.work[0, 0])
            else:
                _solve(self, &q, <Three*>&self.work[0, 0])
        return primal, dual, left, q.accurate

    cdef void project(self, double* g) noexcept nogil:
        """Overwrites g with the dx for `r = 0`, unrefined."""
        cdef const double* weights = &self.weights[0]
        cdef const int* start = self.A.start
        cdef const int* index = self.A.index
        cdef const double* value = self.A.value
        cdef const int* node = &self.node_of_column[0]
        cdef const int* runs = &self.runs[0]
        cdef One* y = <One*>&self.work[0, 0]
        cdef One x
        cdef int j, p
        memset(y, 0, self.A.rows * sizeof(One))
        for j in range(self.A.columns):
            if node[j] >= 0:
                y[node[j]].lane[0] = g[j]
                continue
            x.lane[0] = g[j] = -weights[j] * g[j]
            if runs[j]:
                _subtract_run(y + index[start[j]], value + start[j], runs[j], x)
            for p in range(start[j] + runs[j], start[j + 1]):
                y[index[p]].lane[0] -= value[p] * x.lane[0]
        substitute(self.factor, y)
        for j in range(self.A.columns):
            if node[j] >= 0:
                g[j] = y[node[j]].lane[0]
            else:
                g[j] += weights[j] * _dot(self.A, j, runs[j], y).lane[0]


cdef void _solve(Refiner self, Request* q, Lanes* residual) noexcept nogil:
    cdef Lanes* correction = <Lanes*>&self.work[1, 0]
    cdef Lanes* y = <Lanes*>&self.work[2, 0]
    cdef int64_t i, m = self.node_of_row.shape[0]
    cdef size_t k
    cdef double before[MOST_LANES]
    cdef bint improving
    memset(y, 0, self.A.rows * sizeof(Lanes))
    _update(self, q, <Lanes*>NULL, y, residual)
    before[:] = [INFINITY, INFINITY, INFINITY]
    for _ in range(MOST_PASSES):
        correction, residual = residual, correction
        substitute(self.factor, correction)
        _update(self, q, correction, y, residual)
        improving, q.accurate = False, True
        for k in range(sizeof(Lanes) // sizeof(double)):
            if q.error[k] > max(q.accuracy * q.size[k], q.harmless):
                q.accurate = False
                improving |= q.error[k] < SLOWEST_GAIN * before[k]
            before[k] = q.error[k]
        if not improving:
            break
    for k in range(sizeof(Lanes) // sizeof(double)):
        for i in range(m):
            q.dy[k * m + i] = y[self.node_of_row[i]].lane[k]
            q.residual[k * m + i] = residual[self.node_of_row[i]].lane[k]


cdef inline void _update(
    Refiner self, Request* q, Lanes* correction, Lanes* y, Lanes* residual
) noexcept nogil:
    """Apply a correction, or start if there is none, and find the residual in the same pass."""
    cdef const int* start = self.A.start
    cdef const int* index = self.A.index
    cdef const double* value = self.A.value
    cdef int64_t i, j, m = self.node_of_row.shape[0], n = self.A.columns
    cdef int p, node, run
    cdef size_t k
    cdef Lanes x, product, entry, size, error
    memset(&size, 0, sizeof(Lanes))
    error = size
    for i in range(m):
        node = self.node_of_row[i]
        for k in range(sizeof(Lanes) // sizeof(double)):
            if correction:
                y[node].lane[k] += correction[node].lane[k]
            residual[node].lane[k] = q.r[k * m + i] - q.shift * y[node].lane[k]
    for j in range(n):
        node, run = self.node_of_column[j], self.runs[j]
        if node >= 0:
            if correction:
                product = _dot(self.A, j, run, y)
            else:
                memset(&product, 0, sizeof(Lanes))
            for k in range(sizeof(Lanes) // sizeof(double)):
                x.lane[k] = q.dx[k * n + j] + correction[node].lane[k] if correction else 0
                residual[node].lane[k] = (
                    q.g[k * n + j] - product.lane[k] + x.lane[k] / q.weights[j]
                )
        elif correction:
            product = _dot(self.A, j, run, correction)
            for k in range(sizeof(Lanes) // sizeof(double)):
                x.lane[k] = q.dx[k * n + j] + q.weights[j] * product.lane[k]
        else:
            for k in range(sizeof(Lanes) // sizeof(double)):
                x.lane[k] = -q.weights[j] * q.g[k * n + j]
        for k in range(sizeof(Lanes) // sizeof(double)):
            q.dx[k * n + j] = x.lane[k]
            size.lane[k] = max(size.lane[k], fabs(x.lane[k]))
        if node >= 0 and not correction:
            continue
        if run:
            _subtract_run(residual + index[start[j]], value + start[j], run, x)
        for p in range(start[j] + run, start[j + 1]):
            for k in range(sizeof(Lanes) // sizeof(double)):
                entry.lane[k] = residual[index[p]].lane[k] - value[p] * x.lane[k]
            residual[index[p]] = entry
    for i in range(m):
        for k in range(sizeof(Lanes) // sizeof(double)):
            error.lane[k] = max(error.lane[k], fabs(residual[self.node_of_row[i]].lane[k]))
    for k in range(sizeof(Lanes) // sizeof(double)):
        q.size[k], q.error[k] = size.lane[k], error.lane[k]


cdef inline Lanes _dot(Matrix A, int j, int run, Lanes* y) noexcept nogil:
    cdef Lanes total
    cdef int p
    cdef size_t k
    for k in range(sizeof(Lanes) // sizeof(double)):
        total.lane[k] = 0
    if run:
        total = _dot_run(y + A.index[A.start[j]], A.value + A.start[j], run)
    for p in range(A.start[j] + run, A.start[j + 1]):
        for k in range(sizeof(Lanes) // sizeof(double)):
            total.lane[k] += A.value[p] * y[A.index[p]].lane[k]
    return total


cdef Lanes _dot_run(Lanes* y, const double* value, int count) noexcept nogil:
    cdef Lanes even, odd
    cdef int p, step = 1
    cdef size_t k
    if Lanes is One:
        even.lane[0] = ddot(&count, <double*>value, &step, <double*>y, &step)
    else:
        for k in range(sizeof(Lanes) // sizeof(double)):
            even.lane[k], odd.lane[k] = 0, value[0] * y[0].lane[k] if count & 1 else 0
        for p in range(count & 1, count, 2):
            for k in range(sizeof(Lanes) // sizeof(double)):
                even.lane[k] += value[p] * y[p].lane[k]
                odd.lane[k] += value[p + 1] * y[p + 1].lane[k]
        for k in range(sizeof(Lanes) // sizeof(double)):
            even.lane[k] += odd.lane[k]
    return even


cdef void _subtract_run(Lanes* out, const double* value, int count, Lanes x) noexcept nogil:
    cdef int p, step = 1
    cdef size_t k
    cdef double factor = -x.lane[0], entry
    if Lanes is One:
        daxpy(&count, &factor, <double*>value, &step, <double*>out, &step)
    else:
        for p in range(count):
            entry = value[p]
            for k in range(sizeof(Lanes) // sizeof(double)):
                out[p].lane[k] -= entry * x.lane[k]
