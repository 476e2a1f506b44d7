"""The push phases of crossover (Megiddo, 1991; Bixby and Saltzman, 1994).

The first two keep x and the reduced costs optimal and complementary while they make them basic.
"""

from libc.math cimport INFINITY, fabs

from affsolve.simplex.ratio_test cimport NO_ROW, Block, move, ratio_test
from affsolve.simplex.tableau cimport Tableau

cdef int PUSHES_BETWEEN_POLLS = 16
# A push has no other column to try, so it lets a smaller entry go; the simplex method mends that.
cdef double SMALLEST_PIVOT = 1e-6
# A value this many times what it was costs digits. The other way may lead to a nearer vertex.
cdef double FAR = 1e4


def push_duals(Tableau t not None, double[::1] z, double tolerance, poll):
    cdef int i, j, entering, k, pushes = 0
    cdef double theta
    if z.shape[0] != t.n:
        raise ValueError("the reduced costs do not match the tableau")
    for j in range(t.n):
        if t.place[j] < 0 or fabs(z[j]) <= tolerance:
            continue
        if t.lu.is_worn():
            t.refactor()
        i, pushes = t.place[j], pushes + 1
        if pushes % PUSHES_BETWEEN_POLLS == 0:
            poll()
        if i < 0:
            continue
        t.load_row(i)
        entering = _dual_ratio_test(t, z, z[j], tolerance)
        theta = z[j] if entering < 0 else z[entering] / t.row[entering]
        if theta * z[j] > 0:
            for k in range(t.row_count):
                z[t.row_nonzeros[k]] -= theta * t.row[t.row_nonzeros[k]]
        if entering >= 0:
            z[entering] = 0
            t.load_column(entering)
            if t.pivot_agrees(i, entering):
                t.exchange(i, entering)


cdef int _dual_ratio_test(Tableau t, double[::1] z, double whole, double tolerance) noexcept nogil:
    """The column whose reduced cost would first take a wrong sign as `z -= whole * row` is done."""
    cdef int j, k, entering = -1
    cdef double rate, furthest = fabs(whole), largest = 0, sign = 1 if whole > 0 else -1
    for k in range(t.row_count):
        j = t.row_nonzeros[k]
        rate = sign * t.row[j]
        if _can_block(t, j, rate):
            furthest = min(furthest, max(z[j] / rate + tolerance / fabs(rate), 0.0))
    if furthest >= fabs(whole):
        return -1
    for k in range(t.row_count):
        j = t.row_nonzeros[k]
        rate = sign * t.row[j]
        if fabs(rate) > largest and _can_block(t, j, rate) and z[j] / rate <= furthest:
            entering, largest = j, fabs(rate)
    return entering


cdef inline bint _can_block(Tableau t, int j, double rate) noexcept nogil:
    if fabs(rate) < SMALLEST_PIVOT or t.place[j] >= 0:
        return False
    return t.x[j] < t.upper[j] if rate > 0 else t.x[j] > t.lower[j]


def push_values(Tableau t not None, const double[::1] z, double tolerance, poll):
    cdef int j, leaving, pushes = 0
    cdef double target, direction, end
    cdef Block block, back
    if z.shape[0] != t.n:
        raise ValueError("the reduced costs do not match the tableau")
    t.solve_values()
    for j in range(t.n):
        target = _target(t, j, z[j], tolerance)
        if t.place[j] >= 0 or t.x[j] == t.lower[j] or t.x[j] == t.upper[j] or t.x[j] == target:
            continue
        if t.lu.is_worn():
            t.refactor()
        pushes += 1
        if pushes % PUSHES_BETWEEN_POLLS == 0:
            poll()
        if t.place[j] >= 0:
            continue
        direction = 1 if target > t.x[j] else -1
        t.load_column(j)
        block = ratio_test(t, direction, fabs(target - t.x[j]), tolerance, NULL)
        if block.step > FAR * (1 + fabs(t.x[j])) and fabs(z[j]) <= tolerance:
            end = t.lower[j] if direction > 0 else t.upper[j]
            back = ratio_test(t, -direction, fabs(end - t.x[j]), tolerance, NULL)
            if back.step < block.step:
                block, direction, target = back, -direction, end
        if block.row == NO_ROW or fabs(t.column[block.row]) < SMALLEST_PIVOT:
            move(t, j, direction, Block(fabs(target - t.x[j]), NO_ROW, target))
        else:
            leaving = t.basic[block.row]
            move(t, j, direction, block)
            t.x[leaving] = min(max(t.x[leaving], t.lower[leaving]), t.upper[leaving])
            t.exchange(block.row, j)


cdef inline double _target(Tableau t, int j, double z, double tolerance) noexcept nogil:
    """The bound that the reduced cost favours, else the nearer one; 0 for a free variable."""
    if z > tolerance and t.lower[j] > -INFINITY:
        return t.lower[j]
    if z < -tolerance and t.upper[j] < INFINITY:
        return t.upper[j]
    if t.lower[j] == -INFINITY and t.upper[j] == INFINITY:
        return 0
    return t.lower[j] if t.x[j] - t.lower[j] <= t.upper[j] - t.x[j] else t.upper[j]


def push_violations(Tableau t not None, const double[::1] costs, double tolerance, poll):
    cdef int i, j, k, leaving, entering, pushes = 0
    cdef double excess, worst, bound, theta
    if costs.shape[0] != t.n:
        raise ValueError("the costs do not match the tableau")
    t.solve_values()
    t.solve_duals(costs)
    while pushes < t.m:
        if t.lu.is_worn():
            t.refactor()
            t.solve_values()
        i, worst = -1, tolerance
        for k in range(t.m):
            j = t.basic[k]
            excess = max(t.lower[j] - t.x[j], t.x[j] - t.upper[j])
            if excess > worst:
                i, worst = k, excess
        if i < 0:
            break
        leaving = t.basic[i]
        bound = min(max(t.x[leaving], t.lower[leaving]), t.upper[leaving])
        excess = t.x[leaving] - bound
        t.load_row(i)
        entering = _dual_ratio_test(t, t.d, excess * INFINITY, tolerance)
        if entering < 0:
            break
        t.load_column(entering)
        if not t.pivot_agrees(i, entering):
            break
        theta = t.d[entering] / t.row[entering]
        if theta * excess > 0:
            for k in range(t.row_count):
                t.d[t.row_nonzeros[k]] -= theta * t.row[t.row_nonzeros[k]]
        t.d[entering] = 0
        move(t, entering, 1, Block(excess / t.column[i], i, bound))
        t.exchange(i, entering)
        pushes += 1
        if pushes % PUSHES_BETWEEN_POLLS == 0:
            poll()
