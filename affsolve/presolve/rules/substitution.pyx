"""An equation is solved for a column whose bounds do not matter, and both leave the model.

The steps are row operations and the removal of a column singleton, each with its own undo.
"""

from libc.math cimport fabs, isinf

from affsolve.presolve.rules.column_singletons cimport absorb_column, drowns_costs
from affsolve.presolve.model cimport COL, ROW, SPARE_ENTRIES, Entry, after, first, is_point
from affsolve.presolve.rounding cimport end, interval, minus, times
from affsolve.presolve.rules.row_activity cimport row_implies_bound
from affsolve.presolve.row_operations cimport REFUSED, fill_of_subtraction, subtract_equation
from affsolve.presolve.rules.singleton_rows cimport bound_column

# A pivot below this share of the largest entry in its row, or its column, magnifies errors.
cdef double PIVOT_SHARE = 1e-3
# No column grows beyond this length: its square is what it adds to A A'.
cdef int LONG_COLUMN = 30


cdef int remove_doubleton_equation(Model model, int i) except -1:
    """One column hands its bounds to the other, and is then free."""
    cdef Entry* pivot = first(model, ROW, i)
    cdef Entry* other = after(model, ROW, pivot)
    cdef int lead = model.cols[other.at[COL]].length - model.cols[pivot.at[COL]].length
    if lead < 0 or lead == 0 and fabs(other.value) > fabs(pivot.value):
        pivot, other = other, pivot
    if not can_eliminate(model, pivot):
        pivot, other = other, pivot
        if not can_eliminate(model, pivot):
            return 0
    cdef int j = pivot.at[COL]
    cdef double origin = max(
        model.rows[i].origin,
        fabs(model.rows[i].bounds.lower),
        fabs(pivot.value) * model.cols[j].origin,
    )
    term = minus(model.rows[i].bounds, times(model.cols[j].bounds, pivot.value))
    if bound_column(model, other, term, origin):
        eliminate(model, pivot)
    return 0


cdef int substitute_free_columns(Model model) except -1:
    cdef int j
    for j in range(model.count[COL]):
        if 2 <= model.cols[j].length <= LONG_COLUMN:
            make_equation(model, j, -1)
            make_equation(model, j, 1)
            substitute(model, j)
            model.spend(model.cols[j].length)
    return 0


cdef int substitute(Model model, int j) except -1:
    """Eliminate a column that its rows keep within its bounds, by its shortest safe equation."""
    cdef Entry* pivot = NULL
    cdef Entry* entry = first(model, COL, j)
    while entry:
        if is_point(&model.rows[entry.at[ROW]]):
            if not pivot or model.rows[entry.at[ROW]].length < model.rows[pivot.at[ROW]].length:
                pivot = entry
        entry = after(model, COL, entry)
    if pivot == NULL or not is_small(model, pivot):
        return 0
    if is_implied(model, j, -1) and is_implied(model, j, 1) and can_eliminate(model, pivot):
        eliminate(model, pivot)
    return 0


cdef void make_equation(Model model, int j, double direction) noexcept:
    """If one row alone stops a move that costs nothing or pays, some optimum has that row tight.

    Any dual feasible answer gives the row's dual its sign, so there is nothing to undo.
    """
    if direction * model.costs[j] > 0 or not isinf(end(model.cols[j].bounds, direction)):
        return
    cdef Entry* lock = NULL
    cdef Entry* entry = first(model, COL, j)
    while entry:
        if not isinf(end(model.rows[entry.at[ROW]].bounds, direction * entry.value)):
            if lock != NULL or is_point(&model.rows[entry.at[ROW]]):
                return
            lock = entry
        entry = after(model, COL, entry)
    cdef double side
    if lock:
        side = end(model.rows[lock.at[ROW]].bounds, direction * lock.value)
        model.set_bounds(ROW, lock.at[ROW], interval(side, side))


cdef bint is_implied(Model model, int j, double direction) noexcept:
    if isinf(end(model.cols[j].bounds, direction)):
        return True
    cdef Entry* entry = first(model, COL, j)
    while entry:
        if model.knows_activity(entry.at[ROW]) and row_implies_bound(model, entry, direction):
            return True
        entry = after(model, COL, entry)
    return False


cdef inline bint is_small(Model model, const Entry* pivot) noexcept:
    """Whether the model has room for all the entries that this pivot could make."""
    cdef long long others = model.cols[pivot.at[COL]].length - 1
    return others * (model.rows[pivot.at[ROW]].length - 1) <= SPARE_ENTRIES


cdef bint can_eliminate(Model model, const Entry* pivot) noexcept:
    """Whether the pivot is safe, adds no entries on balance and makes no column long."""
    cdef int i = pivot.at[ROW], j = pivot.at[COL]
    if not is_small(model, pivot) or drowns_costs(model, pivot):
        return False
    cdef int growth = model.cols[j].length - 2
    cdef double largest_in_row = 0
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        if growth > 0 and entry != pivot:
            if model.cols[entry.at[COL]].length + growth > LONG_COLUMN:
                return False
        largest_in_row = max(largest_in_row, fabs(entry.value))
        entry = after(model, ROW, entry)
    if fabs(pivot.value) < PIVOT_SHARE * largest_in_row:
        return False

    cdef int fill, allowed = model.rows[i].length + model.cols[j].length - 1
    entry = first(model, COL, j)
    while entry:
        if entry != pivot:
            fill = fill_of_subtraction(model, pivot, entry, allowed)
            if fill == REFUSED:
                return False
            allowed -= fill
        entry = after(model, COL, entry)
    return True


cdef int eliminate(Model model, const Entry* pivot) except -1:
    cdef Entry* following
    cdef Entry* entry = first(model, COL, pivot.at[COL])
    while entry:
        following = after(model, COL, entry)
        if entry != pivot:
            subtract_equation(model, pivot, entry)
        entry = following
    return absorb_column(model, pivot, True)
