from affsolve.presolve.model cimport Model

cdef int remove_doubleton_equation(Model model, int i) except -1
cdef int substitute_free_columns(Model model) except -1
