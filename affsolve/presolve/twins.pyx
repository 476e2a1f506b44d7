"""Finds the rows, or the columns, that are multiples of one another, by hashing."""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from affsolve.presolve.model cimport COL, ROW, Entry, Line, after, first
from affsolve.presolve.rounding cimport difference
from affsolve.presolve.postsolve cimport zeroed

# Lines that hash alike and still differ are not compared without end.
cdef int MAX_COMPARISONS = 4


cdef struct Slot:
    uint32_t digest
    # The line's index plus one, so that zero is vacant.
    int tenant


cdef int merge_twins(Model model, int axis, Merge merge) except -1:
    """Call `merge` once, with every line that has a twin. Leaders lead themselves."""
    cdef int index, count = 0
    cdef size_t size = 1
    for index in range(model.count[axis]):
        count += model.lines[axis][index].alive
    while size < 2 * <size_t>count:
        size *= 2
    cdef Slot* table = NULL
    cdef Twin* twins = NULL
    cdef double* dense = NULL
    cdef char* listed = NULL
    try:
        table = <Slot*>zeroed(size, sizeof(Slot))
        twins = <Twin*>zeroed(count, sizeof(Twin))
        dense = <double*>zeroed(model.count[1 - axis], sizeof(double))
        listed = <char*>zeroed(model.count[axis], sizeof(char))
        count = 0
        if axis == COL:
            digest_columns_by_rows(model)
        for index in range(model.count[axis]):
            if model.lines[axis][index].length:
                twins[count].index = index
                count += look_up(model, axis, &twins[count], table, size - 1, dense)
                model.spend(model.lines[axis][index].length)
        merge(model, twins, add_leaders(twins, count, listed))
    finally:
        free(table)
        free(twins)
        free(dense)
        free(listed)
    return 0


cdef int add_leaders(Twin* twins, int count, char* listed) noexcept:
    cdef int k, leader, total = count
    for k in range(count):
        leader = twins[k].leader
        if not listed[leader]:
            listed[leader] = True
            twins[total].index, twins[total].leader, twins[total].ratio = leader, leader, 1
            total += 1
    return total


cdef bint look_up(
    Model model, int axis, Twin* twin, Slot* table, size_t mask, double* dense
) noexcept:
    """Find the twin's leader, or enter it as one."""
    cdef Line* line = &model.lines[axis][twin.index]
    if not line.digest:
        line.digest = digest_of(model, axis, twin.index)
    cdef uint64_t digest = line.digest
    cdef size_t place = digest & mask
    cdef int comparisons = 0
    while table[place].tenant:
        if table[place].digest == digest >> 32:
            twin.leader = table[place].tenant - 1
            twin.ratio = ratio_of(model, axis, twin.index, twin.leader, dense)
            comparisons += 1
            if twin.ratio != 0 or comparisons == MAX_COMPARISONS:
                return twin.ratio != 0
        place = (place + 1) & mask
    table[place].digest, table[place].tenant = digest >> 32, twin.index + 1
    return False


cdef uint64_t digest_of(Model model, int axis, int index) noexcept:
    """A hash that ignores the order of the entries, their scale and their last digits."""
    cdef Entry* entry = first(model, axis, index)
    cdef Entry* lowest = entry
    while entry:
        if entry.at[1 - axis] < lowest.at[1 - axis]:
            lowest = entry
        entry = after(model, axis, entry)
    cdef uint64_t digest = 0
    cdef double scale = 1 / lowest.value
    entry = first(model, axis, index)
    while entry:
        digest += mixed(entry.at[1 - axis], entry.value * scale)
        entry = after(model, axis, entry)
    return digest


cdef inline uint64_t mixed(int place, double value) noexcept:
    cdef float rounded = <float>value
    cdef uint32_t bits
    memcpy(&bits, &rounded, sizeof(bits))
    cdef uint64_t word = (<uint64_t>place << 32 | bits) * 0x9E3779B97F4A7C15ULL
    word = (word ^ word >> 32) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 32


cdef int digest_columns_by_rows(Model model) except -1:
    """If most are due. The entries lie by rows, so a walk down each column misses the cache."""
    cdef int i, j, due = 0
    for j in range(model.count[COL]):
        due += 0 if model.cols[j].digest else model.cols[j].length
    if due < model.nonzeros // 2:
        return 0
    cdef double* scales = <double*>zeroed(model.count[COL], sizeof(double))
    cdef Entry* entry
    for i in range(model.count[ROW]):
        entry = first(model, ROW, i)
        while entry:
            j = entry.at[COL]
            if scales[j] == 0:
                scales[j], model.cols[j].digest = 1 / entry.value, 0
            model.cols[j].digest += mixed(i, entry.value * scales[j])
            entry = after(model, ROW, entry)
    free(scales)
    return 0


cdef double ratio_of(Model model, int axis, int index, int leader, double* dense) noexcept:
    """The line over the leader, or 0 if it is no multiple. `dense` comes and goes as zeros."""
    if model.lines[axis][index].length != model.lines[axis][leader].length:
        return 0
    scatter(model, axis, leader, dense, 1)
    cdef Entry* entry = first(model, axis, index)
    cdef double ratio = entry.value / dense[entry.at[1 - axis]]
    while entry != NULL and difference(ratio * dense[entry.at[1 - axis]], entry.value) == 0:
        entry = after(model, axis, entry)
    scatter(model, axis, leader, dense, 0)
    return 0 if entry else ratio


cdef void scatter(Model model, int axis, int index, double* dense, double factor) noexcept:
    cdef Entry* entry = first(model, axis, index)
    while entry:
        dense[entry.at[1 - axis]] = factor * entry.value
        entry = after(model, axis, entry)
