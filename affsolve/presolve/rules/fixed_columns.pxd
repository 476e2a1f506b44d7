from affsolve.presolve.model cimport Model

cdef int fix_column(Model model, int j, double value) except -1
