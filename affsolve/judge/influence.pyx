"""The size at which each sum and each variable of a linear system would matter.

A line's weight is the share that it has in something that counts: 1 if it is as large as its own
anchor. A variable inherits a sum's weight, times its share of the sum's largest term. A sum
inherits the whole weight of each of its variables. Shares are at most 1, so Dijkstra's method
finds the greatest weights. A line's size is its own magnitude over its weight.
"""

from libc.math cimport fabs

from affsolve.linalg.sparse cimport Matrix

import numpy as np


cdef struct Heap:
    # Lines by weight, heaviest first. `place` is -1 for a line that is not in it.
    int* lines
    int* place
    double* weight
    int count
    # Most lines have the full weight. They need no order, and wait on a stack.
    int* full
    int full_count


def sizes_that_matter(Matrix A, Matrix by_row, const double[::1] x, const double[::1] anchors):
    cdef int i, j, k, p, n = A.columns, total = A.columns + A.rows
    if (by_row.rows, by_row.columns, x.shape[0], anchors.shape[0]) != (n, A.rows, n, total):
        raise ValueError("the vectors do not match the matrix")
    result = np.zeros(total + 1)
    cdef double[::1] size = result, weight = np.zeros(total + 1)
    cdef int[:, ::1] order = np.full((3, total + 1), -1, np.int32)
    cdef Heap heap = Heap(&order[0, 0], &order[1, 0], &weight[0], 0, &order[2, 0], 0)
    with nogil:
        for j in range(n):
            size[j] = fabs(x[j])
            for p in range(A.start[j], A.start[j + 1]):
                i = n + A.index[p]
                size[i] = max(size[i], fabs(A.value[p] * x[j]))
        for k in range(total):
            _lift(&heap, k, min(size[k] / anchors[k], 1.0))
        while heap.count or heap.full_count:
            k = _pop(&heap)
            if k < n:
                for p in range(A.start[k], A.start[k + 1]):
                    _lift(&heap, n + A.index[p], weight[k])
            else:
                for p in range(by_row.start[k - n], by_row.start[k - n + 1]):
                    j = by_row.index[p]
                    _lift(&heap, j, weight[k] * (fabs(by_row.value[p] * x[j]) / size[k]))
        for k in range(total):
            size[k] = size[k] / weight[k] if weight[k] > 0 else anchors[k]
        for j in range(n):
            if x[j] == 0:
                for p in range(A.start[j], A.start[j + 1]):
                    size[j] = min(size[j], size[n + A.index[p]] / fabs(A.value[p]))
    return result[:total]


cdef inline void _lift(Heap* heap, int line, double weight) noexcept nogil:
    if not weight > heap.weight[line]:
        return
    heap.weight[line] = weight
    cdef int at = heap.place[line]
    if at < 0 and weight >= 1:
        heap.full[heap.full_count] = line
        heap.full_count += 1
        return
    if at < 0:
        at, heap.count = heap.count, heap.count + 1
    while at and heap.weight[heap.lines[(at - 1) // 2]] < weight:
        _put(heap, at, heap.lines[(at - 1) // 2])
        at = (at - 1) // 2
    _put(heap, at, line)


cdef inline int _pop(Heap* heap) noexcept nogil:
    if heap.full_count:
        heap.full_count -= 1
        return heap.full[heap.full_count]
    heap.count -= 1
    cdef int top = heap.lines[0], last = heap.lines[heap.count], at = 0, child
    while at < heap.count // 2:
        child = 2 * at + 1
        if child + 1 < heap.count:
            child += heap.weight[heap.lines[child + 1]] > heap.weight[heap.lines[child]]
        if heap.weight[heap.lines[child]] <= heap.weight[last]:
            break
        _put(heap, at, heap.lines[child])
        at = child
    _put(heap, at, last)
    heap.place[top] = -1
    return top


cdef inline void _put(Heap* heap, int at, int line) noexcept nogil:
    heap.lines[at], heap.place[line] = line, at
