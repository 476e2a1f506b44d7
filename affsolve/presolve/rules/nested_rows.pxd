from affsolve.presolve.model cimport Model

cdef int cancel_nested_equations(Model model) except -1
