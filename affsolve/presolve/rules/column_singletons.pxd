from affsolve.presolve.model cimport Entry, Model

cdef int remove_column_singleton(Model model, int i) except -1
cdef bint drowns_costs(Model model, const Entry* pivot) noexcept
cdef int record_slack(Model model, const Entry* entry, double dual) except -1
cdef int absorb_column(Model model, const Entry* entry, bint implied_free) except -1
