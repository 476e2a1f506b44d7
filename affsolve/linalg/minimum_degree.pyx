"""Greedy fill-reducing ordering on a quotient graph.

Degrees are bounded as in Amestoy, Davis and Duff (1996). The pivot is the node of least degree, or
of least approximate mean fill (Rothberg and Eisenstat, 1998).

An eliminated node lives on as a clique of its neighbours. A live node's list holds its cliques,
then the neighbours that no clique covers. Nodes with equal lists merge into one of greater weight.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy

import numpy as np

cdef int64_t WORK_BETWEEN_POLLS = 5_000_000
# A node with more than this many times sqrt(n) neighbours goes last: updating it is quadratic.
cdef double CROWDED = 10


cdef struct Node:
    int64_t start
    int64_t stamp  # of a clique: the graph's stamp plus its weight outside the front; 0 if absorbed
    int length
    int cliques
    int weight  # negative while in the front; 0 once merged or eliminated
    int degree  # of a clique: its weight
    int bucket
    int previous
    int next
    int next_member
    int last_member


@cython.final
cdef class _QuotientGraph:
    cdef Node* nodes
    cdef int* pool
    cdef int* spare_pool
    cdef int* bucket_head
    cdef int* hash_head
    cdef int* order
    cdef int64_t used, capacity, stamp, work
    cdef int size, ordered, remaining, lowest, hash_mask
    cdef bint by_fill
    cdef object memory, result

    def __init__(self, const int64_t[::1] start, const int[::1] neighbours, bint by_fill):
        cdef int n = start.shape[0] - 1, i
        cdef int64_t p
        self.size, self.by_fill, self.stamp = n, by_fill, 2
        self.capacity = start[n] + start[n] // 4 + 2 * <int64_t>n + 1
        self.hash_mask = (1 << int(n).bit_length()) - 1
        self.result = np.empty(n + 1, np.int32)
        cdef unsigned char[::1] nodes = np.zeros((n + 1) * sizeof(Node), np.uint8)
        cdef int[:, ::1] pools = np.empty((2, self.capacity), np.int32)
        cdef int[::1] heads = np.full(n + self.hash_mask + 2, -1, np.int32), order = self.result
        self.memory = nodes, pools, heads
        self.nodes, self.order = <Node*>&nodes[0], &order[0]
        self.pool, self.spare_pool = &pools[0, 0], &pools[1, 0]
        self.bucket_head, self.hash_head = &heads[0], &heads[n + 1]

        self.remaining = n
        for i in range(n):
            if start[i + 1] - start[i] > CROWDED * sqrt(n):
                self.remaining -= 1
                self.order[self.remaining] = i
            else:
                self.nodes[i].weight = 1
        cdef Node* node
        for i in range(n):
            node = &self.nodes[i]
            if node.weight:
                node.start, node.stamp = self.used, 1
                node.next_member, node.last_member = -1, i
                for p in range(start[i], start[i + 1]):
                    self.pool[self.used] = neighbours[p]
                    self.used += self.remaining == n or self.nodes[neighbours[p]].weight
                node.length = node.degree = self.used - node.start
                self.enqueue(i, node.degree)

    cdef inline void enqueue(self, int i, int bucket) noexcept nogil:
        cdef Node* node = &self.nodes[i]
        node.bucket, node.previous, node.next = bucket, -1, self.bucket_head[bucket]
        if node.next >= 0:
            self.nodes[node.next].previous = i
        self.bucket_head[bucket] = i
        self.lowest = min(self.lowest, bucket)

    cdef inline void dequeue(self, int i) noexcept nogil:
        cdef Node* node = &self.nodes[i]
        if node.next >= 0:
            self.nodes[node.next].previous = node.previous
        if node.previous >= 0:
            self.nodes[node.previous].next = node.next
        else:
            self.bucket_head[node.bucket] = node.next

    cdef inline void emit(self, int i) noexcept nogil:
        self.nodes[i].weight = 0
        while i >= 0:
            self.order[self.ordered] = i
            self.ordered += 1
            self.remaining -= 1
            i = self.nodes[i].next_member

    cdef void compact(self) noexcept nogil:
        cdef int i
        cdef Node* node
        self.used = 0
        for i in range(self.size):
            node = &self.nodes[i]
            memcpy(self.spare_pool + self.used, self.pool + node.start, node.length * sizeof(int))
            node.start = self.used
            self.used += node.length
        self.pool, self.spare_pool = self.spare_pool, self.pool

    cdef inline int join_front(self, const int* members, int count) noexcept nogil:
        cdef int k, i, weight = 0
        for k in range(count):
            i = members[k]
            if self.nodes[i].weight > 0:
                weight += self.nodes[i].weight
                self.nodes[i].weight *= -1
                self.dequeue(i)
                self.pool[self.used] = i
                self.used += 1
        return weight

    cdef void form_front(self, Node* pivot) noexcept nogil:
        """Turn the pivot into the clique of all its neighbours, absorbing its own cliques."""
        if self.used + self.size > self.capacity:
            self.compact()
        cdef int64_t front = self.used
        cdef int* own = self.pool + pivot.start
        cdef Node* clique
        cdef int k
        pivot.degree = self.join_front(own + pivot.cliques, pivot.length - pivot.cliques)
        for k in range(pivot.cliques):
            clique = &self.nodes[own[k]]
            pivot.degree += self.join_front(self.pool + clique.start, clique.length)
            clique.stamp = clique.length = 0
        pivot.start, pivot.length = front, self.used - front

    cdef void weigh_cliques_outside(self, Node* pivot) noexcept nogil:
        cdef int k, c, weight
        cdef int64_t stamp = self.stamp
        cdef Node* node
        cdef Node* clique
        cdef int* own
        for k in range(pivot.length):
            node = &self.nodes[self.pool[pivot.start + k]]
            own, weight = self.pool + node.start, -node.weight
            self.work += node.length
            for c in range(node.cliques):
                clique = &self.nodes[own[c]]
                if clique.stamp >= stamp:
                    clique.stamp -= weight
                elif clique.stamp:
                    clique.stamp = stamp + clique.degree - weight

    cdef void prune(self, int i, int pivot) noexcept nogil:
        """Drop from a front node's list what the front covers, and weigh what is left."""
        cdef Node* node = &self.nodes[i]
        cdef Node* other
        cdef int* own = self.pool + node.start
        cdef int k, cliques, kept = 0
        cdef int64_t outside = 0, stamp = self.stamp
        cdef unsigned digest = 0
        for k in range(node.cliques):
            other = &self.nodes[own[k]]
            if other.stamp > stamp:
                outside += other.stamp - stamp
                digest += own[k]
                own[kept] = own[k]
                kept += 1
            else:
                other.stamp = other.length = 0
        cliques = kept
        for k in range(node.cliques, node.length):
            other = &self.nodes[own[k]]
            if other.weight > 0:
                outside += other.weight
                digest += own[k]
                own[kept] = own[k]
                kept += 1
        if kept == 0:
            self.nodes[pivot].degree += node.weight
            node.length = 0
            self.emit(i)
            return
        # There is room: the pivot, or a clique that it absorbed, has left the list.
        own[kept] = own[cliques]
        own[cliques] = own[0]
        own[0] = pivot
        node.cliques, node.length = cliques + 1, kept + 1
        node.degree = min(node.degree, outside)
        node.bucket = digest & self.hash_mask
        node.next = self.hash_head[node.bucket]
        self.hash_head[node.bucket] = i

    cdef void merge_twins(self, int bucket) noexcept nogil:
        cdef int i = self.hash_head[bucket], j, k
        cdef Node* node
        cdef Node* twin
        self.hash_head[bucket] = -1
        while i >= 0:
            node = &self.nodes[i]
            i = j = node.next
            if j < 0 or node.weight == 0:
                continue
            self.stamp += 1
            for k in range(1, node.length):
                self.nodes[self.pool[node.start + k]].stamp = self.stamp
            while j >= 0:
                twin = &self.nodes[j]
                if twin.length == node.length and twin.cliques == node.cliques:
                    for k in range(1, twin.length):
                        if self.nodes[self.pool[twin.start + k]].stamp != self.stamp:
                            break
                    else:
                        node.weight += twin.weight
                        self.nodes[node.last_member].next_member = j
                        node.last_member = twin.last_member
                        twin.weight = twin.length = 0
                j = twin.next

    cdef void requeue_front(self, Node* pivot) noexcept nogil:
        cdef int* front = self.pool + pivot.start
        cdef int k, joined, kept = 0
        cdef double fill
        cdef Node* node
        for k in range(pivot.length):
            node = &self.nodes[front[k]]
            if node.weight == 0:
                continue
            node.weight *= -1
            joined = pivot.degree - node.weight
            node.degree = min(node.degree + joined, self.remaining - node.weight)
            if self.by_fill:
                # The root keeps the score in the range of a degree, and so of the buckets.
                fill = (<double>node.degree - joined) * (node.degree + joined) / node.weight
                self.enqueue(front[k], <int>sqrt(fill))
            else:
                self.enqueue(front[k], node.degree)
            front[kept] = front[k]
            kept += 1
        pivot.length = kept
        self.used = pivot.start + kept

    cdef void eliminate_best(self) noexcept nogil:
        while self.bucket_head[self.lowest] < 0:
            self.lowest += 1
        cdef int best = self.bucket_head[self.lowest], k
        cdef Node* pivot = &self.nodes[best]
        cdef Node* node
        self.dequeue(best)
        self.emit(best)
        self.form_front(pivot)
        self.weigh_cliques_outside(pivot)
        for k in range(pivot.length):
            self.prune(self.pool[pivot.start + k], best)
        self.stamp += self.size
        for k in range(pivot.length):
            node = &self.nodes[self.pool[pivot.start + k]]
            if node.weight:
                self.merge_twins(node.bucket)
        self.stamp += 1
        self.requeue_front(pivot)


def minimum_degree(graph, bint by_fill, poll):
    cdef _QuotientGraph quotient = _QuotientGraph(graph.start, graph.neighbours, by_fill)
    while quotient.remaining:
        poll()
        quotient.work = 0
        with nogil:
            while quotient.remaining and quotient.work < WORK_BETWEEN_POLLS:
                quotient.eliminate_best()
    return quotient.result[: quotient.size]
