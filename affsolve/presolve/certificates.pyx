"""Proofs that presolve meets on its way, carried back to the given model."""

import numpy as np

from affsolve.presolve.model cimport COL, NONE, ROW, Entry, after, first
from affsolve.presolve.rounding cimport difference
from affsolve.presolve.postsolve cimport address


class Conflict(Exception):
    """The model is infeasible. The one argument holds the Farkas multipliers."""


cdef int raise_conflict(Model model, int i, double multiplier, int other, double weight) except -1:
    """Row i times `multiplier`, plus row `other` (or NONE) times `weight`, cannot hold."""
    y, z = np.zeros(model.count[ROW]), np.zeros(model.count[COL])
    add_row(model, i, multiplier, <double*>address(y), <double*>address(z))
    if other != NONE:
        add_row(model, other, weight, <double*>address(y), <double*>address(z))
    model.tape.rewind(np.zeros_like(z), y, z, 0)
    raise Conflict(y)


cdef void add_row(Model model, int i, double multiplier, double* y, double* z) noexcept:
    y[i] = multiplier
    cdef Entry* entry = first(model, ROW, i)
    while entry:
        z[entry.at[COL]] = difference(z[entry.at[COL]], multiplier * entry.value)
        entry = after(model, ROW, entry)


cdef double* begin_ray(Model model) except NULL:
    """Zeros by column, for the caller to fill in before `finish_ray`."""
    model.ray = np.zeros(model.count[COL])
    return <double*>address(model.ray)


cdef int finish_ray(Model model) except -1:
    """Restore the ray, and drop the costs: only feasibility is still in question."""
    model.tape.rewind(model.ray, np.zeros(model.count[ROW]), np.zeros(model.count[COL]), 0)
    cdef int j
    for j in range(model.count[COL]):
        model.costs[j] = model.cost_origins[j] = 0
        model.touch(COL, j)
    return 0
