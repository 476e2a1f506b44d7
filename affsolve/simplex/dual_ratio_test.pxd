from affsolve.simplex.tableau cimport Tableau

cdef enum:
    # Which way a nonbasic variable may move, if not +1 or -1.
    HELD = 0
    EITHER_WAY = 2


cdef struct Breakpoint:
    # A reduced cost that comes `rate` nearer to a wrong sign with each unit of the dual step.
    double rate
    double room
    int variable


cdef struct Entering:
    int variable  # or -1, if nothing can mend the row
    int flips  # the first breakpoints, which go to their other bounds


cdef Entering dual_ratio_test(
    Tableau t, const signed char* ways, double excess, double tolerance, Breakpoint* points
) noexcept nogil
