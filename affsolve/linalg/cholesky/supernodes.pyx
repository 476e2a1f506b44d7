"""Groups the columns of a factor into dense panels, and lays them out in memory."""

import numpy as np

# Wide enough for dgemm's full rate; the unused triangle above each diagonal stays small.
cdef int WIDEST_PANEL = 256

# Rough nanoseconds in one factorization and its solves. Only their ratios matter.
cdef double PANEL_COST = 40
cdef double ROW_COST = 4
cdef double ENTRY_COST = 4
cdef double SCATTER_COST = 0.5
cdef double FLOP_COST = 0.04


cdef inline double _cost(double width, double below) noexcept nogil:
    cdef double flops = width * (below * (below + width) + width * width / 3)
    return (
        PANEL_COST
        + ROW_COST * below
        + ENTRY_COST * width * (below + width / 2)
        + SCATTER_COST * below * below / 2
        + FLOP_COST * flops
    )


cdef struct Group:
    int width
    int below
    int parent
    int merged_into
    int negatives
    int first
    int next_negative
    int next_positive
    int last_row
    int* rows
    int filled


cdef int _find_chains(
    const int[::1] parent, const int[::1] count, Group* groups, int* group_of
) noexcept nogil:
    """Runs of columns that have one pattern: they join with no zeros."""
    cdef int j, total = 0
    for j in range(parent.shape[0]):
        if j == 0 or parent[j - 1] != j or count[j - 1] != count[j] + 1:
            total += 1
        group_of[j] = total - 1
        groups[total - 1].width += 1
        groups[total - 1].below, groups[total - 1].parent = count[j] - 1, parent[j]
    for j in range(total):
        if groups[j].parent >= 0:
            groups[j].parent = group_of[groups[j].parent]
    return total


cdef void _amalgamate(Group* groups, int total) noexcept nogil:
    """Merge a child into its parent where the zeros cost less than its scattered update."""
    cdef int g
    cdef Group* child
    cdef Group* parent
    for g in range(total):
        child = &groups[g]
        child.merged_into = g
        if child.parent >= 0:
            parent = &groups[child.parent]
            if _cost(child.width + parent.width, parent.below) < (
                _cost(child.width, child.below) + _cost(parent.width, parent.below)
            ):
                parent.width += child.width
                child.width, child.merged_into = 0, child.parent
    for g in range(total - 1, -1, -1):
        child = &groups[g]
        child.merged_into = groups[child.merged_into].merged_into
        if child.parent >= 0:
            child.parent = groups[child.parent].merged_into


cdef class Layout:
    def __init__(self, graph, tree, int positives):
        cdef const int[::1] node_at = tree.order
        cdef int n = node_at.shape[0], g, j, total
        if not n == len(graph.start) - 1 == len(tree.parent) == len(tree.counts):
            raise ValueError("the tree does not match the graph")
        self.size, self.memory, scratch = n, [], []
        cdef Group* groups = <Group*>_allocate(scratch, n * sizeof(Group))
        cdef int* group_at = <int*>_allocate(scratch, n * sizeof(int))
        cdef int* group_of_node = <int*>_allocate(scratch, n * sizeof(int))
        total = _find_chains(tree.parent, tree.counts, groups, group_at)
        _amalgamate(groups, total)
        for j in range(n):
            g = group_of_node[node_at[j]] = groups[group_at[j]].merged_into
            groups[g].negatives += node_at[j] >= positives
        self.order = _renumber(node_at, group_of_node, groups, total, positives)
        _list_rows(graph, self.order, group_of_node, groups, total, self.memory)

        cdef int most = 0
        for g in range(total):
            if groups[g].width:
                most += groups[g].width // WIDEST_PANEL + 1 + (groups[g].negatives > 0)
        self.panels = <Panel*>_allocate(self.memory, most * sizeof(Panel))
        self.panel_of = <int*>_allocate(self.memory, n * sizeof(int))
        for g in range(total):
            _cut_panels(self, &groups[g], 0, groups[g].negatives, -1)
            _cut_panels(self, &groups[g], groups[g].negatives, groups[g].width, 1)


cdef void* _allocate(list owner, size_t size) except NULL:
    cdef unsigned char[::1] block = np.zeros(size + 1, np.uint8)
    owner.append(block)
    return &block[0]


cdef _renumber(const int[::1] node_at, int* group_of_node, Group* groups, int total, int positives):
    # Negative pivots first: that is the order of the normal equations, which is the stable one.
    cdef int g, j, first = 0
    cdef Group* group
    for g in range(total):
        groups[g].first = groups[g].next_negative = first
        groups[g].next_positive = first + groups[g].negatives
        first += groups[g].width
    order = np.empty(node_at.shape[0], np.int32)
    cdef int[::1] out = order
    for j in range(node_at.shape[0]):
        group = &groups[group_of_node[node_at[j]]]
        if node_at[j] >= positives:
            out[group.next_negative] = node_at[j]
            group.next_negative += 1
        else:
            out[group.next_positive] = node_at[j]
            group.next_positive += 1
    return order


cdef _list_rows(graph, const int[::1] node_at, int* group_of_node, Group* groups, int total, owner):
    """Row i belongs to each group on the paths from its neighbours up to its own group."""
    cdef const int64_t[::1] start = graph.start
    cdef const int[::1] neighbours = graph.neighbours
    cdef int g, i, own
    cdef int64_t p, size = 0
    for g in range(total):
        if groups[g].width:
            size += groups[g].width + groups[g].below
    cdef int* rows = <int*>_allocate(owner, size * sizeof(int))
    for g in range(total):
        groups[g].rows, groups[g].last_row = rows, -1
        if groups[g].width:
            rows += groups[g].width + groups[g].below
    with nogil:
        for i in range(node_at.shape[0]):
            own = group_of_node[node_at[i]]
            _append_row(&groups[own], i)
            for p in range(start[node_at[i]], start[node_at[i] + 1]):
                g = group_of_node[neighbours[p]]
                while g < own and groups[g].last_row != i:
                    _append_row(&groups[g], i)
                    g = groups[g].parent


cdef inline void _append_row(Group* group, int row) noexcept nogil:
    group.rows[group.filled] = group.last_row = row
    group.filled += 1


cdef void _cut_panels(Layout layout, Group* group, int begin, int end, int sign) noexcept:
    cdef Panel* panel
    cdef int j
    while begin < end:
        panel = &layout.panels[layout.panel_count]
        panel.first, panel.width = group.first + begin, min(end - begin, WIDEST_PANEL)
        panel.height, panel.rows = group.filled - begin, group.rows + begin
        panel.sign, panel.offset = sign, layout.entries
        for j in range(panel.first, panel.first + panel.width):
            layout.panel_of[j] = layout.panel_count
        layout.entries += <int64_t>panel.width * panel.height
        layout.tallest = max(layout.tallest, panel.height)
        layout.panel_count += 1
        begin += panel.width
