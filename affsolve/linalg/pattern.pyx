"""The graph of the matrix to be factored."""

from libc.stdint cimport int64_t

from affsolve.linalg.sparse cimport Matrix

import numpy as np

from affsolve.linalg.arrays import Graph
from affsolve.system.memory import require_memory

cdef int64_t WORK_BETWEEN_POLLS = 20_000_000
# For each entry of the graph: its own, and those of the ordering's two pools.
cdef int64_t BYTES_PER_ENTRY = 14


def system_graph(Matrix A, Matrix by_row, const int[::1] kept, poll):
    cdef int m = A.rows, size = A.rows + kept.shape[0]
    if by_row.rows != A.columns or by_row.columns != m:
        raise ValueError("by_row is not the transpose of A")
    node_array = np.full(A.columns, -1, np.int32)
    node_array[kept] = np.arange(m, size)
    starts = np.zeros(size + 1, np.int64)
    lists = np.empty(4 * <int64_t>A.start[A.columns] + size + 1, np.int32)
    cdef int[::1] node = node_array, out = lists, seen = np.full(m, -1, np.int32)
    cdef int64_t[::1] start = starts
    cdef int64_t used = 0, work = 0, full
    cdef int i, j, p, q, other
    for i in range(size):
        if used + size >= out.shape[0]:
            require_memory(BYTES_PER_ENTRY * used)
            out = None
            lists.resize(2 * lists.size, refcheck=False)
            out = lists
        if i >= m:
            j = kept[i - m]
            for p in range(A.start[j], A.start[j + 1]):
                out[used] = A.index[p]
                used += 1
        else:
            seen[i], full = i, used + m - 1
            for q in range(by_row.start[i], by_row.start[i + 1]):
                j = by_row.index[q]
                if node[j] >= 0:
                    out[used] = node[j]
                    used, full = used + 1, full + 1
                    continue
                if used == full:  # the row has met every other
                    continue
                work += A.start[j + 1] - A.start[j]
                for p in range(A.start[j], A.start[j + 1]):
                    other = A.index[p]
                    out[used] = other
                    used += seen[other] != i
                    seen[other] = i
        start[i + 1] = used
        if work > WORK_BETWEEN_POLLS:
            work = 0
            poll()
    require_memory((BYTES_PER_ENTRY - 4) * used)
    return Graph(starts, lists[:used])
