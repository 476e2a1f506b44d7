"""A column whose reduced cost has a known sign goes to its bound, or proves a ray.

The undo is that of a fixed column: any dual feasible answer gives the reduced cost that sign.
"""

from libc.math cimport INFINITY, fabs, isinf
from libc.stdlib cimport free

from affsolve.presolve.certificates cimport begin_ray, finish_ray
from affsolve.presolve.rules.column_singletons cimport record_slack
from affsolve.presolve.rules.fixed_columns cimport fix_column
from affsolve.presolve.model cimport COL, ROW, Entry, after, first
from affsolve.presolve.rounding cimport CONFLICT, ROUNDING, Interval, clamped, end, snapped
from affsolve.presolve.postsolve cimport zeroed


# The cheapest way to take back a unit that a column adds to a row, or takes from it.
cdef struct Relief:
    double price
    # The column singleton that does it, or NULL if the row has room of its own or nothing helps.
    Entry* source


cdef int check_locks(Model model, int j) except -1:
    """Move a column in a direction that no row opposes and that costs nothing."""
    cdef double origin = model.cost_origins[j], cost = snapped(model.costs[j], origin)
    cdef double direction, bound
    cdef Interval bounds = model.cols[j].bounds
    if model.cols[j].length == 0 and cost == 0:
        return fix_column(model, j, clamped(0, bounds))
    for direction in (-1.0, 1.0):
        if direction * cost > 0 or is_locked(model, j, direction):
            continue
        bound = end(bounds, direction)
        if not isinf(bound):
            return fix_column(model, j, bound)
        if fabs(cost) > CONFLICT * origin:
            begin_ray(model)[j] = direction
            return finish_ray(model)
        if cost == 0 or model.cols[j].length == 0:
            return release_rows(model, j)
    return 0


cdef bint is_locked(Model model, int j, double direction) noexcept:
    cdef Entry* entry = first(model, COL, j)
    while entry != NULL and isinf(end(model.rows[entry.at[ROW]].bounds, direction * entry.value)):
        entry = after(model, COL, entry)
    return entry != NULL


cdef int release_rows(Model model, int j) except -1:
    """The column can go as far as its rows need, at no cost."""
    cdef Entry* entry = first(model, COL, j)
    while entry:
        record_slack(model, entry, 0)
        model.remove(ROW, entry.at[ROW])
        model.spend(0)
        entry = first(model, COL, j)
    return fix_column(model, j, clamped(0, model.cols[j].bounds))


cdef int fix_dominated_columns(Model model) except -1:
    """Move a column if that pays even with column singletons making up for it in every row."""
    cdef Relief* reliefs = <Relief*>zeroed(2 * <Py_ssize_t>model.count[ROW], sizeof(Relief))
    cdef int j
    try:
        if not find_reliefs(model, reliefs):
            return 0
        for j in range(model.count[COL]):
            model.spend(0)
            if not model.cols[j].alive or is_source(model, reliefs, j):
                continue
            if not move_if_cheaper(model, reliefs, j, -1):
                move_if_cheaper(model, reliefs, j, 1)
    finally:
        free(reliefs)
    return 0


cdef inline Relief* relief_for(Relief* reliefs, int i, double change) noexcept:
    return &reliefs[2 * <Py_ssize_t>i + (change > 0)]


cdef bint find_reliefs(Model model, Relief* reliefs) noexcept:
    cdef bint found = False
    cdef double direction, price
    cdef Relief* relief
    cdef Entry* entry
    cdef int i, j
    for i in range(model.count[ROW]):
        for direction in (-1.0, 1.0):
            price = 0 if isinf(end(model.rows[i].bounds, direction)) else INFINITY
            relief_for(reliefs, i, direction).price = price
    for j in range(model.count[COL]):
        if model.cols[j].length != 1:
            continue
        entry = first(model, COL, j)
        for direction in (-1.0, 1.0):
            relief = relief_for(reliefs, entry.at[ROW], -direction * entry.value)
            price = direction * model.costs[j] / fabs(entry.value)
            if isinf(end(model.cols[j].bounds, direction)) and price < relief.price:
                relief.price, relief.source, found = price, entry, True
    return found


cdef bint is_source(Model model, Relief* reliefs, int j) noexcept:
    if model.cols[j].length != 1:
        return False
    cdef Entry* entry = first(model, COL, j)
    cdef int i = entry.at[ROW]
    return relief_for(reliefs, i, -1).source == entry or relief_for(reliefs, i, 1).source == entry


cdef bint move_if_cheaper(Model model, Relief* reliefs, int j, double direction) except -1:
    cdef double term, total = direction * model.costs[j], size = fabs(total)
    cdef double origin = model.cost_origins[j]
    cdef Relief* relief
    cdef Entry* entry = first(model, COL, j)
    while entry:
        relief = relief_for(reliefs, entry.at[ROW], direction * entry.value)
        term = fabs(entry.value) * relief.price
        if isinf(term):
            return False
        total += term
        size += fabs(term)
        if relief.source:
            term = entry.value / relief.source.value
            origin = max(origin, fabs(term) * model.cost_origins[relief.source.at[COL]])
        entry = after(model, COL, entry)
        model.work += 1

    cdef double bound = end(model.cols[j].bounds, direction)
    if not isinf(bound) and total <= ROUNDING * size:
        fix_column(model, j, bound)
        return True
    if isinf(bound) and total < -CONFLICT * (size + origin) and model.ray is None:
        prove_ray(model, reliefs, j, direction)
        return True
    return False


cdef int prove_ray(Model model, Relief* reliefs, int j, double direction) except -1:
    cdef double* ray = begin_ray(model)
    cdef Entry* source
    cdef Entry* entry = first(model, COL, j)
    ray[j] = direction
    while entry:
        source = relief_for(reliefs, entry.at[ROW], direction * entry.value).source
        if source:
            ray[source.at[COL]] = -direction * entry.value / source.value
        entry = after(model, COL, entry)
    return finish_ray(model)
