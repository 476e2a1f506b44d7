from affsolve.presolve.model cimport Entry, Model
from affsolve.presolve.rounding cimport Interval

cdef int remove_singleton_row(Model model, int i) except -1
cdef bint bound_column(Model model, const Entry* entry, Interval term, double origin) except -1
