"""A column whose value is known moves into the row bounds and the constant."""

from libc.math cimport fabs

from affsolve.presolve.model cimport COL, ROW, Entry, after, first
from affsolve.presolve.postsolve cimport Point, Span, dot


cdef struct Fixed:
    int col
    double value, cost
    Span entries


cdef int fix_column(Model model, int j, double value) except -1:
    cdef Span entries = model.save(COL, j, NULL)
    cdef Fixed* record = <Fixed*>model.tape.push(undo, sizeof(Fixed))
    record.col, record.value, record.cost, record.entries = j, value, model.costs[j], entries
    model.constant += model.costs[j] * value
    cdef Entry* entry = first(model, COL, j)
    while entry:
        model.shift_row(
            entry.at[ROW], entry.value * value, fabs(entry.value) * model.cols[j].origin
        )
        entry = after(model, COL, entry)
    model.remove(COL, j)
    return 0


cdef void undo(const void* data, Point* point) noexcept:
    cdef const Fixed* record = <const Fixed*>data
    point.x[record.col] = point.weight * record.value
    point.z[record.col] = -dot(point, record.entries, point.y, -point.weight * record.cost)
