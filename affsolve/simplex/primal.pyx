"""The primal simplex method with bounds, priced by Devex (Harris, 1973).

Phase one minimises the sum of the violations. Against cycling, a run of steps of length zero moves
the bounds of the basic variables outwards by small random amounts; they are put back at the end.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t, uint64_t

from affsolve.simplex.noise cimport next_noise
from affsolve.simplex.ratio_test cimport NO_ROW, Block, move, passed_kinks, ratio_test
from affsolve.simplex.tableau cimport BAND, Tableau

import numpy as np

cdef int DEGENERATE_RUN = 30
cdef double FIRST_PERTURBATION = 1e-6
# Each time that the bounds are put back, the next perturbation is this much smaller.
cdef double PERTURBATION_DECAY = 0.1
# If that goes on and on, rounding exceeds the tolerance, which then widens. The answer is still
# judged as any other.
cdef int PATIENT_RESTORATIONS = 3, MOST_RESTORATIONS = 30
cdef double LOOSEST_TOLERANCE = 1e-7
# Devex starts again when its weight for the entering column is off by this factor.
cdef double WORST_WEIGHT = 9
# A pivot under this share of its column is taken only after other columns have been tried.
cdef double WEAK_PIVOT = 1e-7
cdef int MOST_REJECTIONS = 20

cdef enum Outcome:
    RUNNING, OPTIMAL, INFEASIBLE, UNBOUNDED, STALLED

OUTCOMES = (None, "optimal", "infeasible", "unbounded", "stalled")


@cython.final
cdef class PrimalSimplex:
    cdef Tableau t
    cdef const double[::1] costs, true_lower, true_upper
    cdef double[::1] violation, weight, reference, may_rise, may_fall
    cdef unsigned char[::1] kinks
    cdef public double tolerance
    cdef readonly int entering, leaving, runaway
    cdef readonly double direction, step
    cdef readonly int64_t pivots
    cdef double perturbation
    cdef int violations, degenerate_run, restorations, rejections
    cdef bint stale, fresh, moved_bounds
    cdef uint64_t random_state

    def __init__(self, Tableau tableau not None, costs, double tolerance):
        if len(costs) != tableau.n:
            raise ValueError("the costs do not match the tableau")
        self.t, self.costs, self.tolerance = tableau, costs, tolerance
        self.true_lower, self.true_upper = np.array(tableau.lower), np.array(tableau.upper)
        self.violation, self.weight, self.reference = np.zeros((3, tableau.n))
        self.may_rise, self.may_fall = np.zeros((2, tableau.n))
        self.kinks = np.empty((tableau.m + 1) * sizeof(Block), np.uint8)
        self.perturbation, self.stale = FIRST_PERTURBATION, True
        self.reset_weights()

    def run(self, int64_t most_pivots):
        cdef int64_t last = self.pivots + most_pivots
        cdef Outcome outcome = RUNNING
        cdef int j
        with nogil:
            while outcome == RUNNING:
                if self.stale or self.t.lu.is_worn():
                    self.refresh()
                j = self.price()
                if j < 0:
                    outcome = self.conclude(INFEASIBLE if self.violations else OPTIMAL)
                elif self.pivots == last:
                    break
                else:
                    outcome = self.enter(j)
        self.stale |= outcome != RUNNING
        return OUTCOMES[outcome]

    @property
    def is_in_phase_one(self):
        return self.violations > 0

    def values(self):
        return np.asarray(self.t.x)

    cdef int refresh(self) except -1 nogil:
        cdef int j
        if self.t.lu.updates:
            self.t.refactor()
        self.t.solve_values()
        self.violations = 0
        for j in range(self.t.n):
            self.violation[j] = 0
            self.set_freedom(j)
            if self.t.place[j] >= 0:
                self.set_violation(j)
        self.t.solve_duals(self.violation if self.violations else self.costs)
        self.stale, self.fresh = False, True
        return 0

    cdef inline void set_freedom(self, int j) noexcept nogil:
        cdef bint movable = self.t.place[j] < 0 and self.true_lower[j] < self.true_upper[j]
        self.may_rise[j] = movable and self.t.x[j] < self.t.upper[j]
        self.may_fall[j] = movable and self.t.x[j] > self.t.lower[j]

    cdef inline bint set_violation(self, int j) noexcept nogil:
        """Returns whether it changed."""
        cdef double before = self.violation[j], x = self.t.x[j], slack = 2 * self.tolerance
        self.violation[j] = (x > self.t.upper[j] + slack) - (x < self.t.lower[j] - slack)
        self.violations += (self.violation[j] != 0) - (before != 0)
        return self.violation[j] != before

    cdef void reset_weights(self) noexcept nogil:
        cdef int j
        for j in range(self.t.n):
            self.weight[j], self.reference[j] = 1, self.t.place[j] < 0

    cdef int price(self) noexcept nogil:
        cdef int j, best = -1
        cdef double gain, score = 0
        for j in range(self.t.n):
            gain = max(-self.t.d[j] * self.may_rise[j], self.t.d[j] * self.may_fall[j])
            if gain * fabs(gain) > score * self.weight[j] and gain > self.tolerance:
                best, score = j, gain * gain / self.weight[j]
        return best

    cdef Outcome conclude(self, Outcome outcome) noexcept nogil:
        """A verdict counts only on a new factor and the true bounds."""
        cdef int j
        if self.fresh and not self.moved_bounds:
            return outcome
        if self.fresh:
            for j in range(self.t.n):
                if self.t.place[j] < 0 and self.t.x[j] <= self.true_lower[j]:
                    self.t.x[j] = self.true_lower[j]
                elif self.t.place[j] < 0 and self.t.x[j] >= self.true_upper[j]:
                    self.t.x[j] = self.true_upper[j]
                self.t.lower[j], self.t.upper[j] = self.true_lower[j], self.true_upper[j]
            self.moved_bounds = False
            self.perturbation = max(self.perturbation * PERTURBATION_DECAY, self.tolerance)
            self.restorations += 1
            if self.restorations > PATIENT_RESTORATIONS:
                self.tolerance = min(3 * self.tolerance, LOOSEST_TOLERANCE)
        self.stale = True
        return STALLED if self.restorations > MOST_RESTORATIONS else RUNNING

    cdef Outcome enter(self, int j) except? STALLED nogil:
        cdef double direction = 1 if self.t.d[j] < 0 else -1
        cdef double end = self.t.upper[j] if direction > 0 else self.t.lower[j]
        cdef const double* violation = &self.violation[0] if self.violations else NULL
        self.t.load_column(j)
        cdef Block block = ratio_test(
            self.t, direction, fabs(end - self.t.x[j]), self.tolerance, violation
        )
        if violation:
            block = passed_kinks(
                self.t, direction, -fabs(self.t.d[j]), block, violation, <Block*>&self.kinks[0]
            )
        if block.step == INFINITY:
            self.runaway, self.direction = j, direction
            if not self.violations:
                return self.conclude(UNBOUNDED)
            self.t.d[j] = 0  # the sum of violations is bounded, so this was rounding
            return RUNNING
        if block.row == NO_ROW:
            block.bound = end
        elif not self.is_safe_pivot(block.row, j):
            return RUNNING
        self.entering, self.leaving, self.step = j, j, block.step
        move(self.t, j, direction, block)
        if block.row != NO_ROW:
            self.exchange(block.row, j)
        self.set_freedom(j)
        if self.violations:
            self.update_violations()
        self.pivots += 1
        self.fresh, self.rejections = False, 0
        self.stale |= block.step > BAND
        self.degenerate_run = self.degenerate_run + 1 if block.step <= self.tolerance else 0
        if self.degenerate_run > DEGENERATE_RUN:
            self.perturb()
        return RUNNING

    cdef bint is_safe_pivot(self, int i, int j) noexcept nogil:
        cdef int k
        cdef double largest = 0
        self.t.load_row(i)
        cdef bint agrees = self.t.pivot_agrees(i, j)
        if not agrees and self.t.lu.updates:
            self.stale = True
            return False
        for k in range(self.t.column.count):
            largest = max(largest, fabs(self.t.column.value[self.t.column.index[k]]))
        if agrees and fabs(self.t.column.value[i]) > WEAK_PIVOT * largest:
            return True
        self.rejections += 1
        self.weight[j] *= 1e4
        return self.rejections > MOST_REJECTIONS

    cdef int exchange(self, int i, int j) except -1 nogil:
        cdef int k, other, leaving = self.t.basic[i]
        cdef double pivot = self.t.column.value[i], entry, exact = self.reference[j]
        for k in range(self.t.column.count):
            other = self.t.column.index[k]
            exact += self.reference[self.t.basic[other]] * self.t.column.value[other] ** 2
        cdef bint is_off = self.weight[j] > WORST_WEIGHT * max(exact, 1.0)
        cdef double theta = self.t.d[j] / pivot, scaled = max(exact, 1.0) / (pivot * pivot)
        for k in range(self.t.row.count):
            other = self.t.row.index[k]
            entry = self.t.row.value[other]
            self.t.d[other] -= theta * entry
            self.weight[other] = max(self.weight[other], scaled * entry * entry)
        self.t.exchange(i, j)
        self.t.d[j], self.t.d[leaving] = 0, -theta - self.violation[leaving]
        self.weight[leaving], self.leaving = max(scaled, 1.0), leaving
        if not self.t.lower[leaving] <= self.t.x[leaving] <= self.t.upper[leaving]:
            self.t.lower[leaving] = min(self.t.lower[leaving], self.t.x[leaving])
            self.t.upper[leaving] = max(self.t.upper[leaving], self.t.x[leaving])
            self.moved_bounds = True
        self.set_freedom(leaving)
        if self.violation[leaving]:
            self.set_violation(leaving)
            self.stale |= not self.violations
        if is_off:
            self.reset_weights()
        return 0

    cdef void update_violations(self) noexcept nogil:
        cdef int k
        cdef bint changed = False
        for k in range(self.t.column.count):
            changed |= self.set_violation(self.t.basic[self.t.column.index[k]])
        if changed:
            self.t.solve_duals(self.violation if self.violations else self.costs)

    cdef void perturb(self) noexcept nogil:
        cdef int i, j
        cdef double amount
        for i in range(self.t.m):
            j = self.t.basic[i]
            amount = self.perturbation * next_noise(&self.random_state)
            if fabs(self.t.x[j] - self.t.lower[j]) <= self.tolerance:
                self.t.lower[j] -= amount * (1 + fabs(self.t.x[j]))
            if fabs(self.t.x[j] - self.t.upper[j]) <= self.tolerance:
                self.t.upper[j] += amount * (1 + fabs(self.t.x[j]))
        self.moved_bounds, self.degenerate_run = True, 0
