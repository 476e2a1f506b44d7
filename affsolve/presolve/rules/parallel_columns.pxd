from affsolve.presolve.model cimport Model

cdef int merge_parallel_columns(Model model) except -1
