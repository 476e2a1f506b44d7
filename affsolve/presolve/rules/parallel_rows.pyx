"""Rows that are multiples of one another become one, with the tightest bounds."""

from libc.math cimport INFINITY, fabs

from affsolve.presolve.certificates cimport raise_conflict
from affsolve.presolve.model cimport LOWER, ROW, UPPER
from affsolve.presolve.rounding cimport CONFLICT, ROUNDING, Interval, end, over
from affsolve.presolve.postsolve cimport Point
from affsolve.presolve.twins cimport Twin, merge_twins


cdef struct MergedRow:
    int row, leader, sides
    double ratio


cdef int merge_parallel_rows(Model model) except -1:
    return merge_twins(model, ROW, merge_all)


cdef int merge_all(Model model, Twin* twins, int count) except -1:
    cdef int k
    for k in range(count):
        if twins[k].index != twins[k].leader:
            merge(model, twins[k].index, twins[k].leader, twins[k].ratio)
        model.spend(0)
    return 0


cdef int merge(Model model, int i, int leader, double ratio) except -1:
    cdef Interval bounds = over(model.rows[i].bounds, ratio)
    if bounds.lower == INFINITY or bounds.upper == -INFINITY:
        return 0
    cdef double moved = model.moved[i] / fabs(ratio), origin = model.rows[i].origin / fabs(ratio)
    cdef double direction, side
    cdef double doubt = (
        CONFLICT * (moved + model.moved[leader]) + ROUNDING * (origin + model.rows[leader].origin)
    )
    for direction in (-1.0, 1.0):
        side = end(model.rows[leader].bounds, direction)
        if direction * (end(bounds, -direction) - side) > CONFLICT * fabs(side) + doubt:
            raise_conflict(model, leader, -direction, i, direction / ratio)

    cdef MergedRow* record
    cdef int sides = model.tighten(ROW, leader, bounds, origin)
    if sides:
        model.moved[leader] = max(model.moved[leader], moved)
        record = <MergedRow*>model.tape.push(undo, sizeof(MergedRow))
        record.row, record.leader, record.sides, record.ratio = i, leader, sides, ratio
    model.tape.carry(True, leader, i, ratio)
    model.remove(ROW, i)
    return 0


cdef void undo(const void* data, Point* point) noexcept:
    """The dual goes to the row whose bound it presses on."""
    cdef const MergedRow* record = <const MergedRow*>data
    if record.sides & (LOWER if point.y[record.leader] > 0 else UPPER):
        point.y[record.row] = point.y[record.leader] / record.ratio
        point.y[record.leader] = 0
