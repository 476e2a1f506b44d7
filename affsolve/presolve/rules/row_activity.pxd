from affsolve.presolve.model cimport Entry, Model

cdef int check_activity(Model model, int i) except -1
cdef bint row_implies_bound(Model model, const Entry* entry, double direction) noexcept
