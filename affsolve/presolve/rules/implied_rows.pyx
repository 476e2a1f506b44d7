"""An inequality that holds within the column bounds that other rows imply is dropped.

The implied bounds are not kept, and the row's dual stays zero, so there is nothing to undo.
"""

from libc.math cimport fabs, isinf
from libc.stdlib cimport free

from affsolve.presolve.model cimport (
    COL, NONE, ROW, Activity, Entry, Extreme, after, first, is_point, total_without
)
from affsolve.presolve.rounding cimport ROUNDING, end, sign
from affsolve.presolve.postsolve cimport zeroed


cdef struct Implied:
    double bound
    int source


cdef int remove_implied_rows(Model model) except -1:
    cdef Implied* implied = <Implied*>zeroed(2 * <Py_ssize_t>model.count[COL], sizeof(Implied))
    cdef double direction
    cdef int i, j
    try:
        for j in range(model.count[COL]):
            for direction in (-1.0, 1.0):
                bound_for(implied, j, direction).bound = end(model.cols[j].bounds, direction)
                bound_for(implied, j, direction).source = NONE
        for i in range(model.count[ROW]):
            if model.rows[i].alive:
                imply_bounds(model, implied, i, -1)
                imply_bounds(model, implied, i, 1)
                model.spend(model.rows[i].length)
        for i in range(model.count[ROW]):
            if model.rows[i].alive and not is_point(&model.rows[i]):
                model.spend(model.rows[i].length)
                if holds(model, implied, i, -1) and holds(model, implied, i, 1):
                    model.remove(ROW, i)
    finally:
        free(implied)
    return 0


cdef inline Implied* bound_for(Implied* implied, int j, double direction) noexcept:
    return &implied[2 * <Py_ssize_t>j + (direction > 0)]


cdef void imply_bounds(Model model, Implied* implied, int i, double direction) noexcept:
    cdef double side = end(model.rows[i].bounds, direction)
    if isinf(side):
        return
    cdef const Activity* activity = model.activity(i)
    cdef const Extreme* opposite = &activity.least if direction > 0 else &activity.most
    if opposite.infinite > 1:
        return
    cdef double own, bound, way
    cdef Implied* best
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        way = direction * entry.value
        own = entry.value * end(model.cols[entry.at[COL]].bounds, -way)
        if isinf(own) or not opposite.infinite:
            bound = (side - total_without(opposite, own)) / entry.value
            best = bound_for(implied, entry.at[COL], way)
            if sign(way) * (best.bound - bound) > 0:
                best.bound, best.source = bound, i
        entry = after(model, ROW, entry)


cdef bint holds(Model model, Implied* implied, int i, double direction) noexcept:
    cdef double side = end(model.rows[i].bounds, direction)
    if isinf(side):
        return True
    cdef double bound, total = 0, size = 0
    cdef Implied* best
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        best = bound_for(implied, entry.at[COL], direction * entry.value)
        bound = best.bound
        # Two rows must not each be dropped on the word of the other.
        if best.source == i or best.source != NONE and not model.rows[best.source].alive:
            bound = end(model.cols[entry.at[COL]].bounds, direction * entry.value)
        if isinf(entry.value * bound):
            return False
        total += entry.value * bound
        size += fabs(entry.value * bound)
        entry = after(model, ROW, entry)
    return direction * (total - side) <= ROUNDING * size
