"""A column with one entry is its row's slack: it widens the row, or takes the row with it."""

from libc.math cimport INFINITY, fabs, isinf

from affsolve.presolve.model cimport COL, ROW, Line, after, first, is_point
from affsolve.presolve.rounding cimport (
    Interval, cancelled, clamped, difference, end, interval, minus, over, sign, times
)
from affsolve.presolve.rules.row_activity cimport row_implies_bound
from affsolve.presolve.postsolve cimport CONSTANT, Point, Span, dot, weighted

# A column that leaves hands its cost to the others in its row. Adding more than this many times
# a cost, as a large penalty would, leaves too few of its digits.
cdef double DROWNING = 1e6
# Removing a slack and keeping its row gains little, so that may add only this many times the
# row's largest cost.
cdef double MILD_GROWTH = 10


cdef struct Slack:
    int row, col
    double pivot, dual
    Interval row_bounds, col_bounds
    Span others


cdef int remove_column_singleton(Model model, int i) except -1:
    """Remove one of the row's singletons, by preference one that takes the row with it."""
    cdef Entry* slack = NULL
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        if model.cols[entry.at[COL]].length == 1 and is_slack(model, entry):
            if is_unhindered(model, entry, 1) and is_unhindered(model, entry, -1):
                return 0 if drowns_costs(model, entry) else absorb_column(model, entry, True)
            if not slack or price(model, entry) < price(model, slack):
                slack = entry
        entry = after(model, ROW, entry)
    if slack != NULL and spreads_mildly(model, slack) and not drowns_costs(model, slack):
        absorb_column(model, slack, False)
    return 0


cdef inline double price(Model model, const Entry* entry) noexcept:
    return fabs(model.costs[entry.at[COL]] / entry.value)


cdef bint is_unhindered(Model model, const Entry* entry, double direction) noexcept:
    cdef double bound = end(model.cols[entry.at[COL]].bounds, direction)
    return isinf(bound) or row_implies_bound(model, entry, direction)


cdef bint is_slack(Model model, const Entry* entry) noexcept:
    """Whether the column costs nothing, or the row is an equation, or its cost makes it one."""
    cdef double cost = model.costs[entry.at[COL]]
    if cost == 0 or is_point(&model.rows[entry.at[ROW]]):
        return True
    if isinf(end(model.rows[entry.at[ROW]].bounds, -sign(cost) * entry.value)):
        return False
    return is_unhindered(model, entry, -sign(cost))


cdef bint drowns_costs(Model model, const Entry* pivot) noexcept:
    cdef double cost, dual = price(model, pivot)
    cdef Entry* entry = first(model, ROW, pivot.at[ROW])
    while entry:
        cost = fabs(model.costs[entry.at[COL]])
        if cost != 0 and dual * fabs(entry.value) > DROWNING * cost:
            return True
        entry = after(model, ROW, entry)
    return False


cdef bint spreads_mildly(Model model, const Entry* slack) noexcept:
    cdef double largest_cost = 0, largest_entry = 0
    cdef Entry* entry = first(model, ROW, slack.at[ROW])
    while entry:
        if entry != slack:
            largest_cost = max(largest_cost, fabs(model.costs[entry.at[COL]]))
            largest_entry = max(largest_entry, fabs(entry.value))
        entry = after(model, ROW, entry)
    return price(model, slack) * largest_entry <= MILD_GROWTH * largest_cost


cdef int absorb_column(Model model, const Entry* entry, bint implied_free) except -1:
    """Remove a singleton for which `is_slack` holds."""
    cdef int i = entry.at[ROW], j = entry.at[COL]
    cdef Line* row = &model.rows[i]
    cdef double side, dual = model.costs[j] / entry.value
    cdef Interval term = times(model.cols[j].bounds, entry.value)
    if dual != 0:
        if not is_point(row):
            # The cost drives the row to this side, so the column's bound that way never binds.
            side = end(row.bounds, -dual)
            row.bounds = interval(side, side)
            term = interval(-INFINITY, term.upper) if dual > 0 else interval(term.lower, INFINITY)
        model.constant += dual * row.bounds.lower
        spread_cost(model, entry, dual)
    record_slack(model, entry, dual)

    cdef Interval widened = minus(row.bounds, term)
    row.origin = max(
        row.origin, fabs(entry.value) * model.cols[j].origin, cancelled(row.bounds, term)
    )
    model.remove(COL, j)
    if implied_free or isinf(widened.lower) and isinf(widened.upper):
        model.remove(ROW, i)
    else:
        model.set_bounds(ROW, i, widened)
    return 0


cdef void spread_cost(Model model, const Entry* slack, double dual) noexcept:
    cdef int k, j = slack.at[COL]
    cdef double origin = max(fabs(dual), model.cost_origins[j] / fabs(slack.value))
    cdef Entry* entry = first(model, ROW, slack.at[ROW])
    while entry:
        k = entry.at[COL]
        model.costs[k] = difference(model.costs[k], dual * entry.value)
        model.cost_origins[k] = max(model.cost_origins[k], origin * fabs(entry.value))
        model.touch(COL, k)
        entry = after(model, ROW, entry)


cdef int record_slack(Model model, const Entry* entry, double dual) except -1:
    """Note that the entry's column must make its row hold, whose dual then grows by `dual`."""
    cdef int i = entry.at[ROW], j = entry.at[COL]
    cdef Span others = model.save(ROW, i, entry)
    cdef Slack* record = <Slack*>model.tape.push(undo, sizeof(Slack))
    record.row, record.col, record.pivot, record.dual = i, j, entry.value, dual
    record.row_bounds, record.col_bounds = model.rows[i].bounds, model.cols[j].bounds
    record.others = others
    return model.tape.carry(True, i, CONSTANT, -dual) if dual != 0 else 0


cdef void undo(const void* data, Point* point) noexcept:
    cdef const Slack* record = <const Slack*>data
    cdef double rest = dot(point, record.others, point.x, 0)
    cdef Interval room = minus(weighted(point, record.row_bounds), interval(rest, rest))
    cdef double value = clamped(point.x[record.col], over(room, record.pivot))
    point.x[record.col] = clamped(value, weighted(point, record.col_bounds))
    point.z[record.col] = -record.pivot * point.y[record.row]
    point.y[record.row] = difference(point.y[record.row], -point.weight * record.dual)
