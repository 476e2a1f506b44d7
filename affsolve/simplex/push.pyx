"""The push phases of crossover (Megiddo, 1991; Bixby and Saltzman, 1994).

They keep x and the reduced costs optimal and complementary while they make them basic.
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
        theta = z[j] if entering < 0 else z[entering] / t.row.value[entering]
        if theta * z[j] > 0:
            for k in range(t.row.count):
                z[t.row.index[k]] -= theta * t.row.value[t.row.index[k]]
        if entering >= 0:
            z[entering] = 0
            t.load_column(entering)
            if t.pivot_agrees(i, entering):
                t.exchange(i, entering)


cdef int _dual_ratio_test(Tableau t, double[::1] z, double whole, double tolerance) noexcept nogil:
    """The column whose reduced cost would first take a wrong sign as `z -= whole * row` is done."""
    cdef int j, k, entering = -1
    cdef double rate, furthest = fabs(whole), largest = 0, sign = 1 if whole > 0 else -1
    for k in range(t.row.count):
        j = t.row.index[k]
        rate = sign * t.row.value[j]
        if _can_block(t, j, rate):
            furthest = min(furthest, max(z[j] / rate + tolerance / fabs(rate), 0.0))
    if furthest >= fabs(whole):
        return -1
    for k in range(t.row.count):
        j = t.row.index[k]
        rate = sign * t.row.value[j]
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
        if block.row == NO_ROW or fabs(t.column.value[block.row]) < SMALLEST_PIVOT:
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
