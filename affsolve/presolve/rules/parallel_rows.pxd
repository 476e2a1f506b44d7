from affsolve.presolve.model cimport Model

cdef int merge_parallel_rows(Model model) except -1
