"""A multiple of an equation is taken from another row, so that one entry of that row cancels."""

from libc.math cimport fabs

from affsolve.presolve.model cimport COL, ROW, Line, after, first
from affsolve.presolve.rounding cimport difference
from affsolve.presolve.postsolve cimport Point

# An entry that shrinks below this share of itself, yet not to zero, would be mostly rounding error.
cdef double SAFE_REMAINDER = 1e-4
# A search along a row and a column that are both longer than this would make the work quadratic.
cdef int LONGEST_SEARCH = 500
# Products beyond this size, or its reciprocal, are on their way out of the floating-point range.
cdef double EXTREME = 1e100


cdef struct Subtraction:
    int equation, row
    double multiple


cdef int fill_of_subtraction(
    Model model, const Entry* pivot, const Entry* target, int limit
) noexcept:
    """How many entries the target's row would gain; REFUSED if over `limit` or unsafe.

    `pivot` is in the equation, and `target` is in the same column.
    """
    cdef int i = target.at[ROW], fill = 0
    cdef double change, left, multiple = target.value / pivot.value
    cdef Entry* present
    cdef Entry* entry = first(model, ROW, pivot.at[ROW])
    if fabs(multiple * model.rows[pivot.at[ROW]].bounds.lower) > EXTREME:
        return REFUSED
    while entry:
        if entry != pivot:
            change = multiple * entry.value
            if not 1 / EXTREME < fabs(change) < EXTREME:
                return REFUSED
            if min(model.rows[i].length, model.cols[entry.at[COL]].length) > LONGEST_SEARCH:
                return REFUSED
            present = model.find(i, entry.at[COL])
            if present:
                left = difference(present.value, change)
                if left != 0 and fabs(left) < SAFE_REMAINDER * fabs(change):
                    return REFUSED
            else:
                fill += 1
                if fill > limit:
                    return REFUSED
        entry = after(model, ROW, entry)
    return fill


cdef int subtract_equation(Model model, const Entry* pivot, Entry* target) except -1:
    cdef int i = target.at[ROW]
    cdef double multiple = target.value / pivot.value
    cdef Subtraction* record = <Subtraction*>model.tape.push(undo, sizeof(Subtraction))
    record.equation, record.row, record.multiple = pivot.at[ROW], i, multiple
    model.tape.carry(True, record.equation, i, multiple)

    cdef const Line* equation = &model.rows[pivot.at[ROW]]
    model.shift_row(i, multiple * equation.bounds.lower, fabs(multiple) * equation.origin)
    model.erase(target)
    cdef Entry* entry = first(model, ROW, pivot.at[ROW])
    while entry:
        if entry != pivot:
            model.add(i, entry.at[COL], -multiple * entry.value)
        entry = after(model, ROW, entry)
    return model.spend(equation.length)


cdef void undo(const void* data, Point* point) noexcept:
    cdef const Subtraction* record = <const Subtraction*>data
    cdef double share = record.multiple * point.y[record.row]
    point.y[record.equation] = difference(point.y[record.equation], share)
