"""The elimination tree (Liu, 1990) and its column counts (Gilbert, Ng and Peyton, 1994)."""

from libc.stdint cimport int64_t

import numpy as np


def elimination_tree(graph, order):
    cdef const int64_t[::1] start = graph.start
    cdef const int[::1] neighbours = graph.neighbours, node_at = order
    cdef int n = node_at.shape[0], j, k, above
    cdef int64_t p
    cdef int[::1] position = _inverse(node_at, start.shape[0] - 1)
    parents = np.full(n, -1, np.int32)
    cdef int[::1] parent = parents, shortcut = np.full(n, n, np.int32)
    with nogil:
        for k in range(n):
            for p in range(start[node_at[k]], start[node_at[k] + 1]):
                j = position[neighbours[p]]
                while j < k:
                    above, shortcut[j] = shortcut[j], k
                    if above == n:
                        parent[j] = k
                    j = above
    return parents


def postorder(order, const int[::1] parent):
    cdef const int[::1] node_at = order
    cdef int n = parent.shape[0], k, up
    if node_at.shape[0] != n:
        raise ValueError("the order does not match the tree")
    orders, parents = np.empty(n, np.int32), np.empty(n, np.int32)
    cdef int[::1] new_order = orders, new_parent = parents
    cdef int[:, ::1] work = np.ones((3, n + 1), np.int32)
    cdef int* size = &work[0, 0]
    cdef int* place = &work[1, 0]
    cdef int* last_free = &work[2, 0]
    for k in range(n):
        if parent[k] >= 0:
            size[parent[k]] += size[k]
    # From the roots down, each subtree takes the last free places below its parent.
    place[n], last_free[n] = -1, n - 1
    for k in range(n - 1, -1, -1):
        up = parent[k] if parent[k] >= 0 else n
        place[k] = last_free[up]
        last_free[up] -= size[k]
        last_free[k] = place[k] - 1
        new_order[place[k]], new_parent[place[k]] = node_at[k], place[up]
    return orders, parents


def column_counts(graph, order, const int[::1] parent):
    # Row i of the factor is a subtree. Put +1 on its leaves, -1 where neighbouring leaves meet and
    # -1 above its root: the sum over the descendants of j is then 1 just where it covers j.
    cdef const int64_t[::1] start = graph.start
    cdef const int[::1] neighbours = graph.neighbours, node_at = order
    cdef int n = node_at.shape[0], i, j, meeting
    cdef int64_t p
    if parent.shape[0] != n:
        raise ValueError("the order does not match the tree")
    cdef int[::1] position = _inverse(node_at, start.shape[0] - 1)
    counts = np.zeros(n, np.int32)
    cdef int[::1] count = counts
    cdef int[:, ::1] work = np.full((3, n + 1), -1, np.int32)
    cdef int* first_descendant = &work[0, 0]
    cdef int* last_seen = &work[1, 0]
    cdef int* finished_into = &work[2, 0]
    with nogil:
        for j in range(n):
            if first_descendant[j] < 0:
                first_descendant[j] = j
                count[j] += 1
            for p in range(start[node_at[j]], start[node_at[j] + 1]):
                i = position[neighbours[p]]
                if i < j:
                    continue
                if last_seen[i] < first_descendant[j]:
                    count[j] += 1
                    if last_seen[i] >= 0:
                        meeting = _root(finished_into, last_seen[i])
                        count[meeting] -= 1
                last_seen[i] = j
            if parent[j] >= 0:
                finished_into[j] = parent[j]
                count[parent[j]] += count[j] - 1
                if first_descendant[parent[j]] < 0:
                    first_descendant[parent[j]] = first_descendant[j]
    return counts


cdef inline int _root(int* link, int node) noexcept nogil:
    cdef int root = node, above
    while link[root] >= 0:
        root = link[root]
    while node != root:
        above, link[node] = link[node], root
        node = above
    return root


cdef _inverse(const int[::1] order, int size):
    positions = np.full(size, -1, np.int32)
    cdef int[::1] position = positions
    cdef int k
    if order.shape[0] != size:
        raise ValueError("the order does not match the graph")
    for k in range(size):
        if not 0 <= order[k] < size or position[order[k]] >= 0:
            raise ValueError("the order is not a permutation")
        position[order[k]] = k
    return positions
