"""The order of the reductions, and the model that they leave."""

import numpy as np

from affsolve.presolve.rules.column_singletons cimport remove_column_singleton
from affsolve.presolve.rules.dual_fixing cimport check_locks, fix_dominated_columns
from affsolve.presolve.rules.fixed_columns cimport fix_column
from affsolve.presolve.rules.implied_rows cimport remove_implied_rows
from affsolve.presolve.model cimport COL, NONE, ROW, Entry, Model, after, first, is_point
from affsolve.presolve.rules.nested_rows cimport cancel_nested_equations
from affsolve.presolve.rules.parallel_columns cimport merge_parallel_columns
from affsolve.presolve.rules.parallel_rows cimport merge_parallel_rows
from affsolve.presolve.rules.row_activity cimport check_activity
from affsolve.presolve.rules.singleton_rows cimport remove_singleton_row
from affsolve.presolve.rules.substitution cimport remove_doubleton_equation, substitute_free_columns
from affsolve.presolve.postsolve cimport address

# A pass sweeps the whole model, so another follows only if it removed this share of it.
cdef double WORTHWHILE_SHARE = 0.02
cdef int MAX_PASSES = 20

ctypedef int (*Sweep)(Model model) except -1


def reduce(Model model):
    """Return the tape and a ray or None. Raises Conflict if the model is infeasible."""
    # Reductions that only delete go first: the others would hide some of them.
    model.begin_pass(True)
    drain(model, False)
    model.begin_pass(True)
    drain(model, True)

    cdef double size
    for _ in range(MAX_PASSES):
        size = <double>model.living + model.nonzeros
        run(model, merge_parallel_rows)
        run(model, merge_parallel_columns)
        run(model, fix_dominated_columns)
        run(model, substitute_free_columns)
        run(model, cancel_nested_equations)
        run(model, remove_implied_rows)
        model.begin_pass(False)
        drain(model, True)
        if <double>model.living + model.nonzeros >= (1 - WORTHWHILE_SHARE) * size:
            break
    return model.tape, model.ray


cdef int run(Model model, Sweep sweep) except -1:
    sweep(model)
    return drain(model, True)


cdef int drain(Model model, bint may_rewrite) except -1:
    """Visit the lines that have changed, until none has."""
    cdef int index
    while True:
        index = model.next_touched(COL)
        if index != NONE:
            visit_column(model, index)
            continue
        index = model.next_touched(ROW)
        if index == NONE:
            return 0
        visit_row(model, index, may_rewrite)


cdef int visit_column(Model model, int j) except -1:
    model.spend(model.cols[j].length)
    if is_point(&model.cols[j]):
        return fix_column(model, j, model.cols[j].bounds.lower)
    return check_locks(model, j)


cdef int visit_row(Model model, int i, bint may_rewrite) except -1:
    model.spend(model.rows[i].length)
    check_activity(model, i)
    if model.rows[i].length == 1:
        return remove_singleton_row(model, i)
    if may_rewrite and model.rows[i].length == 2 and is_point(&model.rows[i]):
        remove_doubleton_equation(model, i)
    if may_rewrite and model.rows[i].alive:
        remove_column_singleton(model, i)
    return 0


def is_whole(Model model):
    """Whether nothing was removed or rewritten."""
    return not model.tape.used and model.living == model.count[ROW] + model.count[COL]


def surviving_lines(Model model, int axis):
    """The indices, lower bounds and upper bounds of the rows (axis 0) or columns that are left."""
    cdef int index, count = 0
    for index in range(model.count[axis]):
        count += model.lines[axis][index].alive
    arrays = np.empty(count, np.int32), np.empty(count), np.empty(count)
    cdef int* indices = <int*>address(arrays[0])
    cdef double* lower = <double*>address(arrays[1])
    cdef double* upper = <double*>address(arrays[2])
    count = 0
    for index in range(model.count[axis]):
        if model.lines[axis][index].alive:
            indices[count] = index
            lower[count] = model.lines[axis][index].bounds.lower
            upper[count] = model.lines[axis][index].bounds.upper
            count += 1
    return arrays


def surviving_objective(Model model):
    costs = np.empty(model.count[COL])
    cdef double* kept = <double*>address(costs)
    cdef int j, count = 0
    for j in range(model.count[COL]):
        kept[count] = model.costs[j]
        count += model.cols[j].alive
    return costs[:count], model.constant


def surviving_entries(Model model):
    """The data, indices and index pointers of what is left, by column and sorted."""
    arrays = (
        np.empty(model.nonzeros),
        np.empty(model.nonzeros, np.int32),
        np.zeros(model.count[COL] + 1, np.int32),
        np.empty(model.count[COL], np.int32),
    )
    cdef double* values = <double*>address(arrays[0])
    cdef int* indices = <int*>address(arrays[1])
    cdef int* starts = <int*>address(arrays[2])
    cdef int* places = <int*>address(arrays[3])
    cdef int i, j, row_count = 0, col_count = 0
    for j in range(model.count[COL]):
        if model.cols[j].alive:
            places[j] = starts[col_count]
            starts[col_count + 1] = starts[col_count] + model.cols[j].length
            col_count += 1
    cdef Entry* entry
    for i in range(model.count[ROW]):
        entry = first(model, ROW, i)
        while entry:
            j = entry.at[COL]
            values[places[j]], indices[places[j]] = entry.value, row_count
            places[j] += 1
            entry = after(model, ROW, entry)
        row_count += model.rows[i].alive
        model.spend(model.rows[i].length)
    return arrays[0], arrays[1], arrays[2][: col_count + 1]
