"""Which variable enters for the loaded row: bound flipping, with Harris's (1973) tolerance.

The dual objective rises at first with the slope `|excess|`. A boxed variable whose reduced cost
changes sign can go to its other bound, which flattens the slope. The step ends where it would fall.
"""

from libc.math cimport INFINITY, fabs

from affsolve.simplex.tableau cimport BAND

# A smaller entry may be rounding, and would make the basis singular.
cdef double SMALLEST_PIVOT = 1e-9
# A pivot is fair at this share of the largest that the step has met, or of 1 if that is less.
cdef double FAIR_PIVOT = 0.1
# The breakpoints in reach are found by steps that grow this much.
cdef double WIDENING = 8

cdef enum:
    GROUPS_KEPT = 8


cdef Entering dual_ratio_test(
    Tableau t, const signed char* ways, double excess, double tolerance, Breakpoint* points
) noexcept nogil:
    cdef int j, k, count = 0
    cdef double rate, way, sign = 1 if excess > 0 else -1, step = INFINITY
    for k in range(t.row.count):
        j = t.row.index[k]
        rate = sign * t.row.value[j]
        way = ways[j] if ways[j] != EITHER_WAY else (rate > 0) - (rate < 0)
        points[count] = Breakpoint(way * rate, way * t.d[j], j)
        count += way * rate > SMALLEST_PIVOT
    if not count:
        return Entering(-1, 0)

    cdef int near = 0, passed
    cdef double slope = fabs(excess)
    while near < count and slope > 0:
        step = WIDENING * _furthest(points, near, count, tolerance)
        passed, near = near, _take_within(points, near, count, step)
        slope -= _flattening(t, points, passed, near)

    # Breakpoints that the tolerance cannot tell apart form a group. The last are kept.
    cdef int[GROUPS_KEPT] starts
    cdef int groups = 0, best
    passed, slope = 0, fabs(excess)
    while passed < near and slope > 0:
        starts[groups % GROUPS_KEPT], groups = passed, groups + 1
        k = _take_within(points, passed, near, _furthest(points, passed, near, tolerance))
        slope -= _flattening(t, points, passed, k)
        passed = k
    if not groups:
        return Entering(-1, 0)
    cdef int oldest = max(groups - GROUPS_KEPT, 0)
    best = _largest(points, starts[oldest % GROUPS_KEPT], passed)
    cdef double fair = FAIR_PIVOT * min(points[best].rate, 1.0)
    for k in range(groups - 1, oldest - 1, -1):
        best, passed = _largest(points, starts[k % GROUPS_KEPT], passed), starts[k % GROUPS_KEPT]
        if points[best].rate >= fair:
            break
    return Entering(points[best].variable, passed)


cdef inline double _furthest(
    Breakpoint* points, int begin, int end, double tolerance
) noexcept nogil:
    cdef double step = INFINITY
    cdef int k
    for k in range(begin, end):
        if points[k].room + tolerance < step * points[k].rate:
            step = (points[k].room + tolerance) / points[k].rate
    return max(step, 0.0)


cdef inline int _take_within(Breakpoint* points, int begin, int end, double step) noexcept nogil:
    """Moves those within the step to the front, and returns where they end. One at least."""
    cdef int k, taken = begin
    for k in range(begin, end):
        if points[k].room <= step * points[k].rate:
            points[taken], points[k] = points[k], points[taken]
            taken += 1
    return max(taken, begin + 1)


cdef inline double _flattening(Tableau t, Breakpoint* points, int begin, int end) noexcept nogil:
    cdef double total = 0, width
    cdef int j, k
    for k in range(begin, end):
        j = points[k].variable
        width = t.upper[j] - t.lower[j]
        if width > BAND or t.lower[j] < t.x[j] < t.upper[j]:
            return INFINITY
        total += points[k].rate * width
    return total


cdef inline int _largest(Breakpoint* points, int begin, int end) noexcept nogil:
    cdef int k, best = begin
    for k in range(begin + 1, end):
        if points[k].rate > points[best].rate:
            best = k
    return best
