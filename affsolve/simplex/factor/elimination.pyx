"""Gaussian elimination on a choice of columns: singletons, then Markowitz's rule with a threshold.

What is left goes to BLAS once it is dense enough. There may be more or fewer columns than rows.
Those that depend on others get no pivot.
"""

from libc.math cimport INFINITY, fabs
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from affsolve.simplex.factor.dense cimport dense_lu
from affsolve.simplex.factor.lists cimport push, release, reserve

import numpy as np

# A pivot is at least this share of its column, which bounds the growth.
cdef double THRESHOLD = 0.1
# A difference under this share of what was subtracted is an exact zero, but for rounding.
cdef double CANCELLED = 1e-14
# Searching more lines than this finds little better (Zlatev, 1980).
cdef int LINES_SEARCHED = 4
# The rest is factored as a dense block once this share of it is filled, in this many rows or more.
cdef double DENSE_SHARE = 0.3
cdef int FEWEST_DENSE_ROWS = 24
# What one product costs here and in BLAS, in entries of a solve.
cdef double SPARSE_COST = 5, DENSE_COST = 0.04

cdef enum:
    ACTIVE = -1


cdef class Elimination:
    def __init__(self, Matrix M not None):
        cdef int64_t size = <int64_t>M.rows + M.columns + 2
        cdef unsigned char[::1] lines = np.empty(size * sizeof(Line), np.uint8)
        cdef unsigned char[::1] steps = np.zeros((M.rows + 2) * sizeof(Step), np.uint8)
        cdef int[:, ::1] ints = np.zeros((4, size), np.int32)
        cdef double[::1] multiplier = np.empty(M.rows + 1)
        self.M, self.memory = M, (lines, steps, ints, multiplier)
        self.rows = <Line*>&lines[0]
        self.columns = self.rows + M.rows
        self.steps = <Step*>&steps[0] + 1  # so that the first step has one before it
        self.row_head, self.column_head = &ints[0, 0], &ints[1, 0]
        self.stack, self.mark, self.multiplier = &ints[2, 0], &ints[3, 0], &multiplier[0]

    def __dealloc__(self):
        release(&self.lower)
        release(&self.upper)
        release(&self.by_row)
        release(&self.by_column)

    cdef int run(self, const int* candidates, int count) except -1 nogil:
        cdef int row = 0, column = 0
        cdef double next_look = 0
        self.rank, self.count, self.work = 0, count, 0
        self.lower.size = self.upper.size = self.by_row.size = self.by_column.size = 0
        _load_rows(self, candidates)
        _column_singletons(self, candidates)
        _row_singletons(self, candidates)
        _load_kernel(self, candidates)
        while _choose_pivot(self, &row, &column):
            self.work += SPARSE_COST * self.rows[row].length * self.columns[column].length
            if self.work > next_look and self.columns[column].length > FEWEST_DENSE_ROWS // 4:
                if _finish_if_dense(self):
                    break
                next_look = self.work + SPARSE_COST * (self.M.rows + count - 2 * self.rank)
            _eliminate(self, row, column)
        return 0


cdef inline void _finish_step(Elimination e, int row, int column, double pivot) noexcept nogil:
    e.steps[e.rank] = Step(row, column, pivot, e.lower.size, e.upper.size)
    e.rows[row].pivot = e.columns[column].pivot = e.rank
    e.rank += 1


cdef int _load_rows(Elimination e, const int* candidates) except -1 nogil:
    """While singletons are taken, `room` is a row's full length and `length` its active one."""
    cdef int i, k, p
    cdef int64_t total = 0
    cdef Line* row
    for i in range(e.M.rows):
        e.rows[i].length, e.rows[i].room, e.rows[i].pivot = 0, 0, ACTIVE
    for k in range(e.count):
        e.columns[k].length = e.M.start[candidates[k] + 1] - e.M.start[candidates[k]]
        e.columns[k].pivot = ACTIVE
        for p in range(e.M.start[candidates[k]], e.M.start[candidates[k] + 1]):
            e.rows[e.M.index[p]].length += 1
    for i in range(e.M.rows):
        e.rows[i].start = total
        total += e.rows[i].length
    reserve(&e.by_row, total)
    reserve(&e.lower, total)
    reserve(&e.upper, total)
    for k in range(e.count):
        for p in range(e.M.start[candidates[k]], e.M.start[candidates[k] + 1]):
            row = &e.rows[e.M.index[p]]
            e.by_row.index[row.start + row.room] = k
            e.by_row.value[row.start + row.room] = e.M.value[p]
            row.room += 1
    return 0


cdef void _column_singletons(Elimination e, const int* candidates) noexcept nogil:
    cdef int k, j, row, p, first = 0, last = 0
    cdef int64_t q
    for k in range(e.count):
        if e.columns[k].length == 1:
            e.stack[last], last = k, last + 1
    while first < last:
        k, first = e.stack[first], first + 1
        if e.columns[k].length != 1:
            continue
        p = e.M.start[candidates[k]]
        while e.rows[e.M.index[p]].pivot != ACTIVE:
            p += 1
        if fabs(e.M.value[p]) < e.smallest_pivot:
            continue
        row = e.M.index[p]
        for q in range(e.rows[row].start, e.rows[row].start + e.rows[row].room):
            j = e.by_row.index[q]
            e.columns[j].length -= 1
            if j != k:
                push(&e.upper, j, e.by_row.value[q])
                if e.columns[j].length == 1:
                    e.stack[last], last = j, last + 1
        _finish_step(e, row, k, e.M.value[p])


cdef void _row_singletons(Elimination e, const int* candidates) noexcept nogil:
    cdef int i, k, row, p, top = 0
    cdef int64_t q
    cdef double pivot, largest
    for i in range(e.M.rows):
        if e.rows[i].pivot == ACTIVE and e.rows[i].length == 1:
            e.stack[top], top = i, top + 1
    while top:
        top -= 1
        row = e.stack[top]
        if e.rows[row].length != 1:
            continue
        q = e.rows[row].start
        while e.columns[e.by_row.index[q]].pivot != ACTIVE:
            q += 1
        k, pivot, largest = e.by_row.index[q], e.by_row.value[q], 0
        for p in range(e.M.start[candidates[k]], e.M.start[candidates[k] + 1]):
            if e.rows[e.M.index[p]].pivot == ACTIVE:
                largest = max(largest, fabs(e.M.value[p]))
        if fabs(pivot) < max(THRESHOLD * largest, e.smallest_pivot):
            continue
        for p in range(e.M.start[candidates[k]], e.M.start[candidates[k] + 1]):
            i = e.M.index[p]
            if i != row and e.rows[i].pivot == ACTIVE:
                push(&e.lower, i, e.M.value[p] / pivot)
                e.rows[i].length -= 1
                if e.rows[i].length == 1:
                    e.stack[top], top = i, top + 1
        _finish_step(e, row, k, pivot)


cdef inline void _link(Line* lines, int* head, int k) noexcept nogil:
    lines[k].previous, lines[k].next = -1, head[lines[k].length]
    if lines[k].next >= 0:
        lines[lines[k].next].previous = k
    head[lines[k].length] = k


cdef inline void _unlink(Line* lines, int* head, int k) noexcept nogil:
    if lines[k].next >= 0:
        lines[lines[k].next].previous = lines[k].previous
    if lines[k].previous >= 0:
        lines[lines[k].previous].next = lines[k].next
    else:
        head[lines[k].length] = lines[k].next


cdef int _load_kernel(Elimination e, const int* candidates) except -1 nogil:
    """What the singletons leave: values by column, and by row only the pattern."""
    cdef int i, k, p
    cdef int64_t q
    cdef Line* line
    for k in range(max(e.count, e.M.rows) + 1):
        e.row_head[k] = e.column_head[k] = -1
    for i in range(e.M.rows):
        line = &e.rows[i]
        e.by_row.size = line.start + line.room
        if line.pivot == ACTIVE:
            line.length = 0
            for q in range(line.start, line.start + line.room):
                if e.columns[e.by_row.index[q]].pivot == ACTIVE:
                    e.by_row.index[line.start + line.length] = e.by_row.index[q]
                    line.length += 1
            _link(e.rows, e.row_head, i)
    for k in range(e.count):
        line = &e.columns[k]
        if line.pivot == ACTIVE:
            reserve(&e.by_column, line.length)
            line.start, line.room = e.by_column.size, line.length
            for p in range(e.M.start[candidates[k]], e.M.start[candidates[k] + 1]):
                if e.rows[e.M.index[p]].pivot == ACTIVE:
                    push(&e.by_column, e.M.index[p], e.M.value[p])
            _link(e.columns, e.column_head, k)
    return 0


cdef struct Choice:
    double cost
    int row
    int column


cdef inline void _consider(Elimination e, int column, int only_row, Choice* best) noexcept nogil:
    cdef Line* line = &e.columns[column]
    cdef int* index = e.by_column.index + line.start
    cdef double* value = e.by_column.value + line.start
    cdef double largest = 0, cost
    cdef int p
    for p in range(line.length):
        largest = max(largest, fabs(value[p]))
    for p in range(line.length):
        if only_row >= 0 and index[p] != only_row:
            continue
        if fabs(value[p]) >= max(THRESHOLD * largest, e.smallest_pivot):
            # Of equally sparse pivots, the larger wins.
            cost = (line.length - 1.0) * (e.rows[index[p]].length - 1)
            cost -= fabs(value[p]) / largest / 2
            if cost < best.cost:
                best[0] = Choice(cost, index[p], column)


cdef bint _choose_pivot(Elimination e, int* row, int* column) noexcept nogil:
    cdef Choice best = Choice(INFINITY, -1, -1)
    cdef int length, k, searched = 0
    cdef int64_t q
    if e.rank == e.M.rows or e.rank == e.count:
        return False
    for length in range(1, max(e.count, e.M.rows) - e.rank + 1):
        k = e.column_head[length]
        while k >= 0 and not _is_good_enough(best, searched, length):
            _consider(e, k, -1, &best)
            k, searched = e.columns[k].next, searched + 1
        k = e.row_head[length]
        while k >= 0 and not _is_good_enough(best, searched, length):
            for q in range(e.rows[k].start, e.rows[k].start + length):
                if (length - 1.0) * (e.columns[e.by_row.index[q]].length - 1) < best.cost:
                    _consider(e, e.by_row.index[q], k, &best)
            k, searched = e.rows[k].next, searched + 1
        if _is_good_enough(best, searched, length + 1):
            break
    row[0], column[0] = best.row, best.column
    return best.row >= 0


cdef inline bint _is_good_enough(Choice best, int searched, int length) noexcept nogil:
    return best.row >= 0 and (searched >= LINES_SEARCHED or best.cost <= (length - 1.0) ** 2)


cdef inline double _take(Pool* pool, Line* line, int index) noexcept nogil:
    """Remove an entry from a line, and return its value."""
    cdef int64_t p = line.start, last = line.start + line.length - 1
    while pool.index[p] != index:
        p += 1
    cdef double value = pool.value[p]
    pool.index[p], pool.value[p] = pool.index[last], pool.value[last]
    line.length -= 1
    return value


cdef inline int _append(Pool* pool, Line* line, int index, double value) except -1 nogil:
    if line.length == line.room:
        line.room = 2 * line.room + 4
        reserve(pool, line.room)
        memcpy(pool.index + pool.size, pool.index + line.start, line.length * sizeof(int))
        memcpy(pool.value + pool.size, pool.value + line.start, line.length * sizeof(double))
        line.start = pool.size
        pool.size += line.room
    pool.index[line.start + line.length], pool.value[line.start + line.length] = index, value
    line.length += 1
    return 0


cdef int _eliminate(Elimination e, int row, int column) except -1 nogil:
    cdef Line* own = &e.columns[column]
    cdef int i, j, k
    cdef int64_t p, first = e.lower.size
    cdef double entry
    _unlink(e.columns, e.column_head, column)
    _unlink(e.rows, e.row_head, row)
    _take(&e.by_row, &e.rows[row], column)
    cdef double pivot = _take(&e.by_column, own, row)
    reserve(&e.lower, own.length)
    reserve(&e.upper, e.rows[row].length)
    for p in range(own.start, own.start + own.length):
        i = e.by_column.index[p]
        e.multiplier[i], e.mark[i] = e.by_column.value[p] / pivot, 1
        push(&e.lower, i, e.multiplier[i])
        _unlink(e.rows, e.row_head, i)
        _take(&e.by_row, &e.rows[i], column)
    for k in range(e.rows[row].length):
        j = e.by_row.index[e.rows[row].start + k]
        _unlink(e.columns, e.column_head, j)
        entry = _take(&e.by_column, &e.columns[j], row)
        push(&e.upper, j, entry)
        if own.length:
            _subtract(e, j, entry, first)
        _link(e.columns, e.column_head, j)
    for p in range(first, e.lower.size):
        e.mark[e.lower.index[p]] = 0
        _link(e.rows, e.row_head, e.lower.index[p])
    _finish_step(e, row, column, pivot)
    return 0


cdef inline int _subtract(Elimination e, int j, double entry, int64_t first) except -1 nogil:
    """Column j less `entry` times the multipliers. A row's mark is 2 once it has been met."""
    cdef Line* line = &e.columns[j]
    cdef int* index = e.by_column.index + line.start
    cdef double* value = e.by_column.value + line.start
    cdef int i, k
    cdef int64_t p
    cdef double change
    for k in range(line.length - 1, -1, -1):
        i = index[k]
        if e.mark[i]:
            change, e.mark[i] = entry * e.multiplier[i], 2
            value[k] -= change
            if fabs(value[k]) <= CANCELLED * fabs(change):
                line.length -= 1
                index[k], value[k] = index[line.length], value[line.length]
                _take(&e.by_row, &e.rows[i], j)
    for p in range(first, e.lower.size):
        i = e.lower.index[p]
        if e.mark[i] == 1:
            _append(&e.by_column, line, i, -entry * e.multiplier[i])
            _append(&e.by_row, &e.rows[i], j, 0)
        e.mark[i] = 1
    return 0


cdef int _active(Line* lines, int* head, int longest, int* out, double* entries) noexcept nogil:
    cdef int length, k, count = 0
    entries[0] = 0
    for length in range(1, longest + 1):
        k = head[length]
        while k >= 0:
            out[count], count, k = k, count + 1, lines[k].next
            entries[0] += length
    return count


cdef int _finish_if_dense(Elimination e) except -1 nogil:
    cdef double entries
    cdef int* row_names = e.stack
    cdef int rows = _active(e.rows, e.row_head, e.count - e.rank, row_names, &entries)
    cdef int* column_names = e.stack + rows
    cdef int columns = _active(e.columns, e.column_head, rows, column_names, &entries)
    if rows < FEWEST_DENSE_ROWS or entries < DENSE_SHARE * rows * columns:
        return False
    cdef int i, k, rank
    cdef int64_t p, most = min(rows, columns)
    cdef Line* line
    reserve(&e.lower, most * rows - most * most // 2)
    reserve(&e.upper, most * most // 2)
    cdef double* block = <double*>calloc(<int64_t>rows * (columns + 2), sizeof(double))
    if not block:
        return False
    cdef int* order = <int*>(block + <int64_t>rows * (columns + 1))
    for i in range(rows):
        e.mark[row_names[i]], order[i] = i, i
    for k in range(columns):
        line = &e.columns[column_names[k]]
        for p in range(line.start, line.start + line.length):
            block[<int64_t>k * rows + e.mark[e.by_column.index[p]]] = e.by_column.value[p]
    rank = dense_lu(block, rows, columns, e.smallest_pivot, order, column_names)
    for i in range(rows):
        e.mark[row_names[i]], order[i] = 0, row_names[order[i]]
    for k in range(rank):
        p = <int64_t>k * rows + k
        _push_line(&e.lower, block + p + 1, 1, order + k + 1, rows - k - 1)
        _push_line(&e.upper, block + p + rows, rows, column_names + k + 1, rank - k - 1)
        _finish_step(e, order[k], column_names[k], block[p])
    free(block)
    e.work += DENSE_COST * rows * rank * rank
    return True


cdef void _push_line(
    Pool* pool, const double* values, int64_t stride, const int* names, int count
) noexcept nogil:
    """A line that is mostly filled keeps its zeros, so that the solves can take it as a run."""
    cdef int k, filled = 0
    for k in range(count):
        filled += values[k * stride] != 0
    for k in range(count):
        if 2 * filled > count or values[k * stride] != 0:
            push(pool, names[k], values[k * stride])
