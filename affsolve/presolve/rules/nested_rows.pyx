"""An equation that recurs inside another row is taken out of it.

What remains is shorter and often forcing: x + y = 1 and x + y + z = 1 leave z = 0.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from affsolve.presolve.model cimport COL, ROW, Entry, after, first, is_point
from affsolve.presolve.rounding cimport difference
from affsolve.presolve.row_operations cimport REFUSED, fill_of_subtraction, subtract_equation
from affsolve.presolve.postsolve cimport zeroed

# The search ends once it has visited this many entries for each that the model has.
cdef int WORK_PER_ENTRY = 20
cdef int SHORTEST_WITNESSED = 8


cdef int cancel_nested_equations(Model model) except -1:
    cdef long long last_work = model.work + WORK_PER_ENTRY * <long long>model.nonzeros
    # By row: one bit for each column, modulo 64. A row inside another has no bit beyond its.
    cdef uint64_t* masks = <uint64_t*>zeroed(model.count[ROW], sizeof(uint64_t))
    cdef double* witnessed = NULL
    cdef Entry* entry
    cdef int i
    try:
        witnessed = <double*>zeroed(model.count[ROW], sizeof(double))
        for i in range(model.count[ROW]):
            entry = first(model, ROW, i)
            while entry:
                masks[i] |= 1ULL << (entry.at[COL] & 63)
                entry = after(model, ROW, entry)
            model.spend(model.rows[i].length)
        for i in range(model.count[ROW]):
            if model.rows[i].length > 1 and is_point(&model.rows[i]) and model.work < last_work:
                cancel_equation(model, i, masks, witnessed, last_work)
    finally:
        free(masks)
        free(witnessed)
    return 0


cdef int cancel_equation(
    Model model, int i, const uint64_t* masks, double* witnessed, long long last_work
) except -1:
    cdef Entry* entry = first(model, ROW, i)
    cdef Entry* pivot = entry
    while entry:
        if model.cols[entry.at[COL]].length < model.cols[pivot.at[COL]].length:
            pivot = entry
        entry = after(model, ROW, entry)
    model.spend(model.rows[i].length)

    # A second column, spread out by row, rules out most rows without a search.
    cdef Entry* witness = first(model, ROW, i)
    if witness == pivot:
        witness = after(model, ROW, witness)
    cdef bint is_spread = False
    cdef Entry* target
    entry = first(model, COL, pivot.at[COL])
    while entry != NULL and model.work < last_work:
        target, entry = entry, after(model, COL, entry)
        model.spend(0)
        if target == pivot or masks[i] & ~masks[target.at[ROW]]:
            continue
        if model.rows[target.at[ROW]].length < model.rows[i].length:
            continue
        if not is_spread and model.cols[pivot.at[COL]].length >= SHORTEST_WITNESSED:
            is_spread = spread(model, witness.at[COL], witnessed)
        if is_spread and difference(
            witnessed[target.at[ROW]], target.value / pivot.value * witness.value
        ):
            continue
        if recurs(model, pivot, target) and fill_of_subtraction(model, pivot, target, 0) != REFUSED:
            subtract_equation(model, pivot, target)
    return 0


cdef bint spread(Model model, int j, double* by_row) noexcept:
    """Other rows keep stale values, which can only pass a row on to the full test."""
    cdef Entry* entry = first(model, COL, j)
    while entry:
        by_row[entry.at[ROW]] = entry.value
        entry = after(model, COL, entry)
    model.work += model.cols[j].length
    return True


cdef bint recurs(Model model, const Entry* pivot, const Entry* target) noexcept:
    cdef double multiple = target.value / pivot.value
    cdef Entry* present
    cdef Entry* entry = first(model, ROW, pivot.at[ROW])
    while entry:
        present = model.find(target.at[ROW], entry.at[COL])
        if present == NULL or difference(present.value, multiple * entry.value) != 0:
            return False
        entry = after(model, ROW, entry)
    return True
