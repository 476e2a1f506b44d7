from affsolve.presolve.model cimport Model

cdef int check_locks(Model model, int j) except -1
cdef int fix_dominated_columns(Model model) except -1
