from affsolve.presolve.model cimport Model

cdef int remove_implied_rows(Model model) except -1
