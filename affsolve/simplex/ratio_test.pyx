"""How far the loaded column can enter: Harris's (1973) two passes, and long steps in phase one.

`violation` is by variable: -1 below its lower bound, 1 above its upper bound, otherwise 0.
"""

from libc.math cimport INFINITY, fabs
from libc.stdlib cimport qsort

# A smaller entry may be rounding, and would make the basis singular.
cdef double SMALLEST_PIVOT = 1e-9


cdef inline double _bound_ahead(
    Tableau t, int j, double rate, const double* violation
) noexcept nogil:
    if violation and violation[j] * rate > 0:
        return rate * INFINITY  # already past it
    return t.upper[j] if rate > 0 else t.lower[j]


cdef Block ratio_test(
    Tableau t, double direction, double limit, double tolerance, const double* violation
) noexcept nogil:
    """Of the rows that block within the tolerance, the one with the largest pivot."""
    cdef Block block = Block(limit, NO_ROW, 0)
    cdef double furthest = limit, largest = 0, rate, bound, room
    cdef int i, k
    for k in range(t.column.count):
        i = t.column.index[k]
        rate = -direction * t.column.value[i]
        if fabs(rate) > SMALLEST_PIVOT:
            room = (_bound_ahead(t, t.basic[i], rate, violation) - t.x[t.basic[i]]) / rate
            furthest = min(furthest, max(room + tolerance / fabs(rate), 0.0))
    if furthest >= limit:
        return block
    for k in range(t.column.count):
        i = t.column.index[k]
        rate = -direction * t.column.value[i]
        if fabs(rate) > max(largest, SMALLEST_PIVOT):
            bound = _bound_ahead(t, t.basic[i], rate, violation)
            room = (bound - t.x[t.basic[i]]) / rate
            if room <= furthest:
                largest = fabs(rate)
                # A variable already past its bound leaves where it is: no step goes backwards.
                block = Block(room, i, bound) if room >= 0 else Block(0, i, t.x[t.basic[i]])
    return block


cdef int _by_step(const void* one, const void* other) noexcept nogil:
    cdef double a = (<const Block*>one).step, b = (<const Block*>other).step
    return (a > b) - (a < b)


cdef Block passed_kinks(
    Tableau t, double direction, double slope, Block block, const double* violation, Block* kinks
) noexcept nogil:
    """Each violation that ends on the way flattens the `slope` of their sum. Stop at the bottom."""
    cdef int i, j, k, count = 0
    cdef double rate, bound
    for k in range(t.column.count):
        i = t.column.index[k]
        j, rate = t.basic[i], -direction * t.column.value[i]
        if violation[j] * rate < -SMALLEST_PIVOT:
            bound = t.lower[j] if rate > 0 else t.upper[j]
            kinks[count] = Block((bound - t.x[j]) / rate, i, bound)
            count += kinks[count].step < block.step
    qsort(kinks, count, sizeof(Block), _by_step)
    for k in range(count):
        slope += fabs(t.column.value[kinks[k].row])
        if slope > -SMALLEST_PIVOT or (k == count - 1 and block.step == INFINITY):
            return kinks[k]
    return block


cdef void move(Tableau t, int j, double direction, Block block) noexcept nogil:
    """Take the step. If no row blocks, `block.bound` is where the entering variable ends."""
    cdef int i, k
    cdef double step = direction * block.step
    for k in range(t.column.count):
        i = t.column.index[k]
        t.x[t.basic[i]] -= step * t.column.value[i]
    if block.row == NO_ROW:
        t.x[j] = block.bound
    else:
        t.x[j] += step
        t.x[t.basic[block.row]] = block.bound
