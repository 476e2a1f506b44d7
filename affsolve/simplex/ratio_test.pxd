from affsolve.simplex.tableau cimport Tableau

cdef enum:
    NO_ROW = -1


cdef struct Block:
    # How far the entering variable goes, and the row that stops it, at which value.
    double step
    int row
    double bound


cdef Block ratio_test(
    Tableau t, double direction, double limit, double tolerance, const double* violation
) noexcept nogil
cdef Block passed_kinks(
    Tableau t, double direction, double slope, Block block, const double* violation, Block* kinks
) noexcept nogil
cdef void move(Tableau t, int j, double direction, Block block) noexcept nogil
