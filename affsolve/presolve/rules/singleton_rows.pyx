"""A row becomes bounds on one of its columns."""

from libc.math cimport INFINITY, fabs

from affsolve.presolve.model cimport COL, LOWER, ROW, UPPER, first
from affsolve.presolve.rounding cimport difference, over
from affsolve.presolve.postsolve cimport Point, Span, Term


cdef struct Bounded:
    int row, col, sides
    double pivot
    Span others


cdef int remove_singleton_row(Model model, int i) except -1:
    if bound_column(model, first(model, ROW, i), model.rows[i].bounds, model.rows[i].origin):
        model.remove(ROW, i)
    return 0


cdef bint bound_column(Model model, const Entry* entry, Interval term, double origin) except -1:
    """Impose that the entry times its column lies in `term`, as its row implies.

    The row has passed `check_activity`. False if that must wait, or if the bounds overflow.
    """
    if not model.may_tighten(entry.at[COL]):
        model.rows[entry.at[ROW]].postponed = True
        return False
    cdef Interval bounds = over(term, entry.value)
    if bounds.lower == INFINITY or bounds.upper == -INFINITY:
        return False
    cdef int sides = model.tighten(COL, entry.at[COL], bounds, origin / fabs(entry.value))
    if not sides:
        return True
    cdef Span others = model.save(ROW, entry.at[ROW], entry)
    cdef Bounded* record = <Bounded*>model.tape.push(undo, sizeof(Bounded))
    record.row, record.col, record.sides = entry.at[ROW], entry.at[COL], sides
    record.pivot, record.others = entry.value, others
    return True


cdef void undo(const void* data, Point* point) noexcept:
    """A reduced cost that presses on a bound from the row belongs to the row's dual."""
    cdef const Bounded* record = <const Bounded*>data
    if not record.sides & (LOWER if point.z[record.col] > 0 else UPPER):
        return
    cdef double change = point.z[record.col] / record.pivot
    point.y[record.row] = difference(point.y[record.row], -change)
    point.z[record.col] = 0
    cdef const Term* term
    cdef Py_ssize_t k
    for k in range(record.others.start, record.others.stop):
        term = &point.terms[k]
        point.z[term.index] = difference(point.z[term.index], term.value * change)
