"""The dual simplex method with bounds, priced by steepest edge (Forrest and Goldfarb, 1992).

It works on costs of its own: perturbed against cycling, and shifted wherever a reduced cost has the
wrong sign. So it ends at a feasible basis that is optimal or nearly so, and the primal method has
the last word. Phase one solves the same rows in small boxes (Fourer, 1994).
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from affsolve.simplex.dual_ratio_test cimport (
    EITHER_WAY, HELD, Breakpoint, Entering, dual_ratio_test
)
from affsolve.simplex.factor.lists cimport Sparse
from affsolve.simplex.factor.lu cimport add_to_row
from affsolve.simplex.noise cimport next_noise
from affsolve.simplex.tableau cimport BAND, Tableau

import numpy as np

# In tolerances: the wrong sign that a reduced cost may have, and the perturbation of a unit cost.
cdef double SLACK = 10, PERTURBATION = 500
# Phase one boxes a free variable this much more widely than others, so that it becomes basic.
cdef double FREE_BOX = 1000
cdef double LEAST_WEIGHT = 1e-4
# So many pivots in a row may fail their check before the method gives up.
cdef int MOST_REJECTIONS = 20
# A start near the optimum keeps its costs for this long.
cdef int FEW_PIVOTS = 100

cdef enum Outcome:
    RUNNING, FEASIBLE, INFEASIBLE, STALLED

OUTCOMES = (None, "feasible", "infeasible", "stalled")


@cython.final
cdef class DualSimplex:
    cdef Tableau t
    cdef double[::1] costs, true_lower, true_upper, true_x
    # By place. The rows that may be violated are the first `listed` of `suspects`.
    cdef double[::1] weight, violation, weight_by_variable
    cdef int[::1] suspects
    cdef signed char[::1] is_suspect, ways
    cdef unsigned char[::1] points
    cdef int listed, rejections
    cdef public double tolerance
    cdef readonly int entering, leaving
    cdef readonly double step
    cdef readonly int64_t pivots
    cdef readonly bint is_in_phase_one
    cdef bint is_far, stale, fresh
    cdef uint64_t random_state

    def __init__(self, Tableau tableau not None, costs, double tolerance, bint is_far):
        if len(costs) != tableau.n:
            raise ValueError("the costs do not match the tableau")
        self.t, self.costs, self.tolerance = tableau, np.array(costs), tolerance
        self.weight, self.violation = np.ones((2, tableau.m + 1))
        self.weight_by_variable = np.ones(tableau.n)
        self.suspects = np.empty(tableau.m + 1, np.int32)
        self.is_suspect, self.ways = np.zeros((2, tableau.n + 1), np.int8)
        self.points = np.empty((tableau.n + 1) * sizeof(Breakpoint), np.uint8)
        self.stale, self.is_far = True, is_far
        if is_far:
            self.t.solve_duals(self.costs)
            wrong = self.settle_signs(False)
            self.perturb()
            if wrong:
                self.enter_boxes()

    def run(self, int64_t most_pivots):
        cdef int64_t last = self.pivots + most_pivots
        cdef Outcome outcome = RUNNING
        cdef int i
        with nogil:
            while outcome == RUNNING:
                if self.stale or self.t.lu.is_worn():
                    self.refresh()
                i = self.price()
                if i < 0:
                    outcome = self.conclude(FEASIBLE)
                elif self.pivots == last:
                    break
                else:
                    outcome = self.leave(i)
            if outcome != RUNNING and self.is_in_phase_one:
                self.leave_boxes()
        return OUTCOMES[outcome]

    def values(self):
        if not self.is_in_phase_one:
            return np.asarray(self.t.x)
        boxed = np.array(self.t.x)
        np.asarray(self.t.x)[:] = self.true_x
        self.t.solve_values()
        values = np.array(self.t.x)
        np.asarray(self.t.x)[:] = boxed
        return values

    cdef void perturb(self) noexcept nogil:
        """Each cost moves the way that keeps its variable at its bound."""
        cdef int j
        cdef double amount
        for j in range(self.t.n):
            if self.ways[j] != EITHER_WAY:
                amount = PERTURBATION * self.tolerance * next_noise(&self.random_state)
                amount *= self.ways[j] * (1 + fabs(self.costs[j]))
                self.costs[j] += amount
                self.t.d[j] += amount

    cdef int enter_boxes(self) except -1:
        cdef int j
        cdef double lower, upper, x
        self.true_lower, self.true_upper = np.array(self.t.lower), np.array(self.t.upper)
        self.true_x, self.is_in_phase_one = np.array(self.t.x), True
        for j in range(self.t.n):
            lower, upper, x = self.t.lower[j], self.t.upper[j], self.t.x[j]
            if upper - lower <= BAND:
                lower = upper = 0
            elif x == lower or x == upper:
                lower, upper = -1.0 * (x == upper), 1.0 * (x == lower)
            else:
                lower, upper = -FREE_BOX, FREE_BOX
            self.t.lower[j], self.t.upper[j] = lower, upper
            self.t.x[j] = lower if self.t.d[j] >= 0 else upper
        return 0

    cdef void leave_boxes(self) noexcept nogil:
        cdef size_t size = self.t.n * sizeof(double)
        memcpy(&self.t.lower[0], &self.true_lower[0], size)
        memcpy(&self.t.upper[0], &self.true_upper[0], size)
        memcpy(&self.t.x[0], &self.true_x[0], size)
        self.is_in_phase_one, self.stale = False, True

    cdef Outcome conclude(self, Outcome outcome) noexcept nogil:
        """The primal method checks a feasible basis. A conflict counts only on a new factor."""
        if outcome == FEASIBLE and self.is_in_phase_one:
            self.leave_boxes()
            return RUNNING
        if outcome == FEASIBLE or self.fresh:
            return STALLED if self.is_in_phase_one else outcome
        self.stale = True
        return RUNNING

    cdef int refresh(self) except -1 nogil:
        cdef int i
        if self.t.lu.updates:
            for i in range(self.t.m):
                self.weight_by_variable[self.t.basic[i]] = self.weight[i]
            self.t.refactor()
            for i in range(self.t.m):
                self.weight[i] = self.weight_by_variable[self.t.basic[i]]
        self.t.solve_duals(self.costs)
        self.settle_signs(True)
        self.t.solve_values()
        self.listed = 0
        for i in range(self.t.m):
            self.is_suspect[i] = False
            self.check_row(i)
        self.stale, self.fresh = False, True
        return 0

    cdef int settle_signs(self, bint may_shift) noexcept nogil:
        """A variable goes to the bound that its reduced cost favours. Counts those that cannot."""
        cdef int j, wrong = 0
        cdef double d, favoured
        for j in range(self.t.n):
            d = self.t.d[j]
            favoured = self.t.lower[j] if d > 0 else self.t.upper[j]
            if fabs(d) > SLACK * self.tolerance and self.t.x[j] != favoured:
                if self.is_far and self.t.upper[j] - self.t.lower[j] <= BAND:
                    self.t.x[j] = favoured
                else:
                    wrong += 1
                    if may_shift:
                        self.shift(j)
            self.set_way(j)
        return wrong

    cdef inline void shift(self, int j) noexcept nogil:
        cdef double wanted = SLACK * self.tolerance * next_noise(&self.random_state)
        wanted *= (self.t.x[j] == self.t.lower[j]) - (self.t.x[j] == self.t.upper[j])
        self.costs[j] += wanted - self.t.d[j]
        self.t.d[j] = wanted

    cdef inline void set_way(self, int j) noexcept nogil:
        cdef bint may_rise = self.t.x[j] < self.t.upper[j], may_fall = self.t.x[j] > self.t.lower[j]
        if self.t.place[j] >= 0:
            self.ways[j] = HELD
        else:
            self.ways[j] = EITHER_WAY if may_rise and may_fall else may_rise - may_fall

    cdef inline void check_row(self, int i) noexcept nogil:
        cdef int j = self.t.basic[i]
        cdef double excess = max(self.t.lower[j] - self.t.x[j], self.t.x[j] - self.t.upper[j])
        cdef bint is_violated = excess > self.tolerance
        self.violation[i] = excess * excess if is_violated else 0
        self.suspects[self.listed] = i
        self.listed += is_violated & (not self.is_suspect[i])
        self.is_suspect[i] |= is_violated

    cdef int price(self) noexcept nogil:
        cdef int i, k, best = -1, kept = 0
        cdef double score = 0
        for k in range(self.listed):
            i = self.suspects[kept] = self.suspects[k]
            self.is_suspect[i] = self.violation[i] != 0
            kept += self.violation[i] != 0
            if self.violation[i] > score * self.weight[i]:
                best, score = i, self.violation[i] / self.weight[i]
        self.listed = kept
        return best

    cdef Outcome leave(self, int i) except? STALLED nogil:
        cdef int leaving = self.t.basic[i], k
        cdef double bound = max(self.t.x[leaving], self.t.lower[leaving])
        bound = min(bound, self.t.upper[leaving])
        cdef double excess = self.t.x[leaving] - bound
        cdef Breakpoint* points = <Breakpoint*>&self.points[0]
        self.t.load_row(i)
        cdef Entering entering = dual_ratio_test(
            self.t, &self.ways[0], excess, SLACK * self.tolerance, points
        )
        cdef int j = entering.variable
        if j < 0:
            for k in range(self.t.m):
                self.t.y[k] = self.t.inverse_row.value[k] * (1 if excess > 0 else -1)
            return self.conclude(INFEASIBLE)
        self.t.load_column(j)
        if not self.t.pivot_agrees(i, j):
            self.stale, self.rejections = self.t.lu.updates > 0, self.rejections + 1
            self.weight[i] *= 1 if self.stale else 1e4
            return STALLED if self.rejections > MOST_REJECTIONS else RUNNING
        self.update_duals(j, excess)
        self.update_weights(i)
        if entering.flips:
            self.flip(points, entering.flips)
        self.step = (self.t.x[leaving] - bound) / self.t.column.value[i]
        self.move(&self.t.column, self.step)
        self.t.x[j] += self.step
        self.t.x[leaving] = bound
        self.t.exchange(i, j)
        self.check_row(i)
        self.set_way(j)
        self.set_way(leaving)
        self.entering, self.leaving, self.step = j, leaving, fabs(self.step)
        self.pivots += 1
        self.fresh, self.rejections = False, 0
        if self.pivots == FEW_PIVOTS and not self.is_far:
            self.perturb()
        return RUNNING

    cdef inline void update_duals(self, int j, double excess) noexcept nogil:
        cdef double theta = self.t.d[j] / self.t.row.value[j]
        cdef int k
        if theta * excess > 0:
            for k in range(self.t.row.count):
                self.t.d[self.t.row.index[k]] -= theta * self.t.row.value[self.t.row.index[k]]
        else:
            self.costs[j] -= self.t.d[j]  # no step goes backwards
        self.t.d[j] = 0

    cdef inline void update_weights(self, int i) noexcept nogil:
        """A weight is the squared length of a row of the inverse."""
        cdef Sparse* inverse = &self.t.inverse_row
        cdef Sparse* column = &self.t.column
        cdef int k, row
        cdef double exact = 0, ratio, scale = 1 / column.value[i]
        for k in range(inverse.count):
            row = inverse.index[k]
            exact += inverse.value[row] * inverse.value[row]
            add_to_row(self.t.lu, row, inverse.value[row])
        self.t.lu.solve(&self.t.solved, 0, False)
        for k in range(column.count):
            row = column.index[k]
            ratio = column.value[row] * scale
            self.weight[row] = max(
                self.weight[row] + ratio * (ratio * exact - 2 * self.t.solved.value[row]),
                LEAST_WEIGHT,
            )
        self.weight[i] = max(exact * scale * scale, LEAST_WEIGHT)

    cdef inline void flip(self, Breakpoint* points, int count) noexcept nogil:
        cdef int j, k
        cdef double other
        for k in range(count):
            j = points[k].variable
            other = self.t.upper[j] if self.ways[j] > 0 else self.t.lower[j]
            self.t.add_column(j, other - self.t.x[j])
            self.t.x[j], self.ways[j] = other, -self.ways[j]
        self.t.lu.solve(&self.t.solved, 0, False)
        self.move(&self.t.solved, 1)

    cdef inline void move(self, Sparse* column, double step) noexcept nogil:
        cdef int i, k
        for k in range(column.count):
            i = column.index[k]
            self.t.x[self.t.basic[i]] -= step * column.value[i]
            self.check_row(i)
