"""A row against the values it can take: infeasible, forcing, or redundant on one side or both."""

from libc.math cimport INFINITY, fabs, isinf

from affsolve.presolve.certificates cimport raise_conflict
from affsolve.presolve.rules.fixed_columns cimport fix_column
from affsolve.presolve.model cimport (
    COL, NONE, ROW, Activity, Extreme, after, first, is_point, total_without
)
from affsolve.presolve.rounding cimport CONFLICT, ROUNDING, Interval, difference, end
from affsolve.presolve.postsolve cimport Point, Span, Term


cdef struct Forcing:
    int row
    double direction
    Span entries


cdef int check_activity(Model model, int i) except -1:
    cdef const Activity* activity = model.activity(i)
    cdef Interval bounds = model.rows[i].bounds
    if is_forcing(model, i, &activity.least, 1):
        return force(model, i, 1)
    if is_forcing(model, i, &activity.most, -1):
        return force(model, i, -1)
    cdef bint needs_lower = can_pass(model, i, &activity.least, -1)
    cdef bint needs_upper = can_pass(model, i, &activity.most, 1)
    if not needs_lower and not needs_upper:
        model.remove(ROW, i)
    elif needs_lower != needs_upper and not is_point(&model.rows[i]):
        if not isinf(bounds.lower) and not isinf(bounds.upper):
            if needs_lower:
                bounds.upper = INFINITY
            else:
                bounds.lower = -INFINITY
            model.set_bounds(ROW, i, bounds)
    return 0


cdef bint can_pass(Model model, int i, const Extreme* extreme, double direction) noexcept:
    """Whether the row's extreme in this direction lies beyond its bound."""
    cdef double bound = end(model.rows[i].bounds, direction)
    if isinf(bound):
        return False
    if extreme.infinite:
        return True
    return direction * (extreme.total - bound) > ROUNDING * (extreme.size + model.moved[i])


cdef bint is_forcing(Model model, int i, const Extreme* extreme, double direction) except -1:
    """Whether the row's opposite extreme leaves no room to its bound in this direction."""
    cdef double bound = end(model.rows[i].bounds, direction)
    if extreme.infinite or isinf(bound):
        return False
    cdef double room = direction * (bound - extreme.total), size = extreme.size + model.moved[i]
    if room < -CONFLICT * size and room < -CONFLICT * size - ROUNDING * origin_of_terms(model, i):
        raise_conflict(model, i, -direction, NONE, 0)
    return room <= ROUNDING * size


cdef double origin_of_terms(Model model, int i) noexcept:
    cdef double origin = model.rows[i].origin
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        origin = max(origin, fabs(entry.value) * model.cols[entry.at[COL]].origin)
        entry = after(model, ROW, entry)
    return origin


cdef int force(Model model, int i, double direction) except -1:
    cdef Span entries = model.save(ROW, i, NULL)
    cdef Forcing* record = <Forcing*>model.tape.push(undo, sizeof(Forcing))
    record.row, record.direction, record.entries = i, direction, entries
    model.remove(ROW, i)
    cdef Term term
    cdef Py_ssize_t k
    for k in range(entries.start, entries.stop):
        term = model.tape.terms[k]
        fix_column(model, term.index, end(model.cols[term.index].bounds, -direction * term.value))
        model.spend(0)
    return 0


cdef void undo(const void* data, Point* point) noexcept:
    """Take the smallest dual that makes every column press on the bound it was forced to."""
    cdef const Forcing* record = <const Forcing*>data
    cdef const Term* term
    cdef double pressure = 0
    cdef Py_ssize_t k
    for k in range(record.entries.start, record.entries.stop):
        term = &point.terms[k]
        pressure = max(pressure, -record.direction * point.z[term.index] / term.value)
    if pressure > 0:
        point.y[record.row] = -record.direction * pressure
        for k in range(record.entries.start, record.entries.stop):
            term = &point.terms[k]
            point.z[term.index] = difference(point.z[term.index], term.value * point.y[record.row])


cdef bint row_implies_bound(Model model, const Entry* entry, double direction) noexcept:
    """Whether the entry's row and the other columns' bounds keep its column within one bound."""
    cdef int i = entry.at[ROW]
    cdef Interval bounds = model.cols[entry.at[COL]].bounds
    cdef double row_direction = direction if entry.value > 0 else -direction
    cdef double side = end(model.rows[i].bounds, row_direction)
    if isinf(side):
        return False
    cdef const Activity* activity = model.activity(i)
    cdef const Extreme* opposite = &activity.least if row_direction > 0 else &activity.most
    cdef double own = entry.value * end(bounds, -direction)
    if opposite.infinite > (isinf(own) != 0):
        return False
    cdef double at_bound = entry.value * end(bounds, direction)
    cdef double excess = row_direction * (total_without(opposite, own) + at_bound - side)
    return excess >= -ROUNDING * (fabs(side) + fabs(at_bound))
