"""The working model: a matrix that can be edited by row and by column, and what to look at next."""

cimport cython
from libc.math cimport fabs, isinf
from libc.stdlib cimport free
from libc.string cimport memset

import numpy as np

from affsolve.presolve.rounding cimport difference, interval, snapped, times
from affsolve.presolve.postsolve cimport Term, address, zeroed

cdef enum:
    # A line longer than this is looked at only so often in a pass, which keeps the work linear.
    SHORT_LINE = 32
    VISITS_OF_LONG_LINE = 4
    TIGHTENINGS_OF_LONG_LINE = 16
    # Entries visited between two polls: a few milliseconds.
    POLL_WORK = 100_000


@cython.final
cdef class Model:
    def __init__(self, problem, poll):
        self.poll, self.next_poll = poll, POLL_WORK
        self.count[ROW], self.count[COL] = problem.A.shape
        self.living = self.count[ROW] + self.count[COL]
        self.tape = Tape(self.count[ROW], self.count[COL])
        self.entries = <Entry*>zeroed(problem.A.nnz + SPARE_ENTRIES, sizeof(Entry))
        self.vacant = NONE
        cdef int axis
        for axis in range(2):
            self.lines[axis] = <Line*>zeroed(self.count[axis], sizeof(Line))
            self.queues[axis].items = <int*>zeroed(self.count[axis], sizeof(int))
            self.queues[axis].room = self.count[axis]
        self.rows, self.cols = self.lines[ROW], self.lines[COL]
        self.activities = <Activity*>zeroed(self.count[ROW], sizeof(Activity))
        self.moved = <double*>zeroed(self.count[ROW], sizeof(double))
        self.costs = <double*>zeroed(self.count[COL], sizeof(double))
        self.cost_origins = <double*>zeroed(self.count[COL], sizeof(double))
        self.load(problem)

    def __dealloc__(self):
        cdef int axis
        for axis in range(2):
            free(self.lines[axis])
            free(self.queues[axis].items)
        free(self.entries)
        free(self.activities)
        free(self.moved)
        free(self.costs)
        free(self.cost_origins)

    cdef int load(self, problem) except -1:
        load_lines(self.rows, self.count[ROW], problem.row_lower, problem.row_upper)
        load_lines(self.cols, self.count[COL], problem.col_lower, problem.col_upper)
        self.constant = problem.constant
        held = (
            np.ascontiguousarray(problem.A.indptr, np.int32),
            np.ascontiguousarray(problem.A.indices, np.int32),
            np.ascontiguousarray(problem.A.data, np.float64),
            np.ascontiguousarray(problem.c, np.float64),
        )
        cdef const int* starts = <int*>address(held[0])
        cdef const int* indices = <int*>address(held[1])
        cdef const double* values = <double*>address(held[2])
        cdef const double* costs = <double*>address(held[3])
        # Each row gets a run of the entries, because rows are walked most. The idle queue has room.
        cdef int* stops = self.queues[ROW].items
        cdef int i, j, k
        for k in range(starts[self.count[COL]]):
            stops[indices[k]] += 1
        for i in range(self.count[ROW]):
            self.entry_count += stops[i]
            stops[i] = self.entry_count
        for j in reversed(range(self.count[COL])):
            self.costs[j] = costs[j]
            for k in range(starts[j], starts[j + 1]):
                if values[k] != 0:
                    stops[indices[k]] -= 1
                    self.link(stops[indices[k]], indices[k], j, values[k])
            self.spend(self.cols[j].length)
        return 0

    cdef int spend(self, long long work) except -1:
        """Count the entries looked at, so that a time limit or Ctrl-C is noticed."""
        self.work += work + 1
        if self.work >= self.next_poll:
            self.next_poll = self.work + POLL_WORK
            self.poll()
        return 0

    cdef void touch(self, int axis, int index) noexcept:
        """Note that a line has changed and deserves another look."""
        self.lines[axis][index].stale = True
        self.enqueue(axis, index)

    cdef void enqueue(self, int axis, int index) noexcept:
        cdef Line* line = &self.lines[axis][index]
        cdef Queue* queue = &self.queues[axis]
        if line.queued or not line.alive:
            return
        if line.length > SHORT_LINE and not (axis == COL and is_point(line)):
            if line.visits == VISITS_OF_LONG_LINE:
                line.postponed = True
                return
            line.visits += 1
        line.queued, line.postponed = True, False
        cdef int place = queue.count - (queue.room - queue.head)
        queue.items[place + queue.room if place < 0 else place] = index
        queue.count += 1

    cdef void touch_crossing(self, int axis, int index) noexcept:
        cdef Entry* entry = first(self, axis, index)
        while entry:
            self.touch(1 - axis, entry.at[1 - axis])
            entry = after(self, axis, entry)
        self.work += self.lines[axis][index].length

    cdef int next_touched(self, int axis) noexcept:
        cdef Queue* queue = &self.queues[axis]
        cdef int index
        while queue.count:
            index = queue.items[queue.head]
            queue.head = queue.head + 1 if queue.head + 1 < queue.room else 0
            queue.count -= 1
            self.lines[axis][index].queued = False
            if self.lines[axis][index].alive:
                return index
        return NONE

    cdef void begin_pass(self, bint everything) noexcept:
        """Queue the lines that were postponed, or all of them."""
        cdef int axis, index
        for axis in range(2):
            for index in range(self.count[axis]):
                self.lines[axis][index].visits = self.lines[axis][index].tightenings = 0
                if everything or self.lines[axis][index].postponed:
                    self.enqueue(axis, index)

    cdef Entry* find(self, int i, int j) noexcept:
        cdef int axis = ROW if self.rows[i].length < self.cols[j].length else COL
        cdef int wanted = j if axis == ROW else i
        cdef Entry* entry = first(self, axis, i if axis == ROW else j)
        while entry != NULL and entry.at[1 - axis] != wanted:
            entry = after(self, axis, entry)
            self.work += 1
        return entry

    cdef void add(self, int i, int j, double amount) noexcept:
        """Add to an entry, which may thereby appear or vanish."""
        cdef Entry* present = self.find(i, j)
        cdef int place = self.vacant
        if present:
            present.value = difference(present.value, -amount)
            if present.value == 0:
                self.erase(present)
        elif place == NONE:
            self.link(self.entry_count, i, j, amount)
            self.entry_count += 1
        else:
            self.vacant = self.entries[place].next[ROW]
            self.link(place, i, j, amount)
        self.rows[i].digest = self.cols[j].digest = 0
        self.touch(ROW, i)
        self.touch(COL, j)

    cdef void link(self, int place, int i, int j, double value) noexcept:
        cdef int axis
        cdef Entry* entry = self.entries + place
        cdef Line* line
        entry.value, entry.at[ROW], entry.at[COL] = value, i, j
        for axis in range(2):
            line = &self.lines[axis][entry.at[axis]]
            entry.next[axis], entry.previous[axis] = line.first, NONE
            if line.first != NONE:
                self.entries[line.first].previous[axis] = place
            line.first = place
            line.length += 1
        self.nonzeros += 1

    cdef void erase(self, Entry* entry) noexcept:
        cdef int axis
        cdef Line* line
        for axis in range(2):
            line = &self.lines[axis][entry.at[axis]]
            if entry.previous[axis] == NONE:
                line.first = entry.next[axis]
            else:
                self.entries[entry.previous[axis]].next[axis] = entry.next[axis]
            if entry.next[axis] != NONE:
                self.entries[entry.next[axis]].previous[axis] = entry.previous[axis]
            line.length -= 1
            line.digest = 0
            self.touch(axis, entry.at[axis])
        cdef Entry* remaining = first(self, COL, entry.at[COL])
        if remaining != NULL and remaining.next[COL] == NONE and self.cols[entry.at[COL]].alive:
            # Column singletons are found from their row.
            self.enqueue(ROW, remaining.at[ROW])
        entry.next[ROW], self.vacant = self.vacant, <int>(entry - self.entries)
        self.nonzeros -= 1
        self.work += 1

    cdef void remove(self, int axis, int index) noexcept:
        cdef Line* line = &self.lines[axis][index]
        line.alive = False
        self.living -= 1
        while line.length:
            self.erase(self.entries + line.first)

    cdef Span save(self, int axis, int index, const Entry* without) except *:
        """Copy a line to the tape, leaving out one of its entries or none."""
        cdef Span span = self.tape.reserve(self.lines[axis][index].length - (without != NULL))
        cdef Term* term = self.tape.terms + span.start
        cdef Entry* entry = first(self, axis, index)
        while entry:
            if entry != without:
                term.index, term.value = entry.at[1 - axis], entry.value
                term += 1
            entry = after(self, axis, entry)
        return span

    cdef void set_bounds(self, int axis, int index, Interval bounds) noexcept:
        cdef Line* line = &self.lines[axis][index]
        cdef bint opened = (
            isinf(bounds.lower) and not isinf(line.bounds.lower)
            or isinf(bounds.upper) and not isinf(line.bounds.upper)
        )
        line.bounds = bounds
        self.touch(axis, index)
        if axis == COL or opened:
            self.touch_crossing(axis, index)

    cdef bint may_tighten(self, int j) noexcept:
        """Whether new bounds are affordable in this pass: they touch all the column's rows."""
        return self.cols[j].tightenings < TIGHTENINGS_OF_LONG_LINE

    cdef int tighten(self, int axis, int index, Interval bounds, double origin) noexcept:
        """Intersect a line's bounds with others that the caller knows to meet them, or nearly."""
        cdef Line* line = &self.lines[axis][index]
        cdef Interval kept = line.bounds
        cdef int sides = 0
        if difference(bounds.lower, kept.lower) > 0:
            sides |= LOWER
            kept.lower = bounds.lower if difference(kept.upper, bounds.lower) > 0 else kept.upper
        if difference(bounds.upper, kept.upper) < 0:
            sides |= UPPER
            kept.upper = bounds.upper if difference(bounds.upper, kept.lower) > 0 else kept.lower
        if sides:
            line.origin = max(line.origin, origin)
            line.tightenings += axis == COL and line.length > SHORT_LINE
            self.set_bounds(axis, index, kept)
        return sides

    cdef void shift_row(self, int i, double amount, double origin) noexcept:
        """Move a constant term of a row into its bounds."""
        cdef Line* row = &self.rows[i]
        row.origin = max(row.origin, origin, fabs(amount))
        if amount != 0:
            self.moved[i] += fabs(amount)
            row.bounds.lower = snapped(row.bounds.lower - amount, self.moved[i])
            row.bounds.upper = snapped(row.bounds.upper - amount, self.moved[i])

    cdef bint knows_activity(self, int i) noexcept:
        """Whether `activity` is cheap: a long row is summed only when it is visited."""
        return not self.rows[i].stale or self.rows[i].length <= SHORT_LINE

    cdef const Activity* activity(self, int i) noexcept:
        """Summed afresh after any change: updates would drift."""
        cdef Activity* activity = &self.activities[i]
        if not self.rows[i].stale:
            return activity
        cdef Activity sums
        memset(&sums, 0, sizeof(Activity))
        cdef Interval term
        cdef Entry* entry = first(self, ROW, i)
        while entry:
            term = times(self.cols[entry.at[COL]].bounds, entry.value)
            add_term(&sums.least, term.lower)
            add_term(&sums.most, term.upper)
            entry = after(self, ROW, entry)
        activity[0] = sums
        self.rows[i].stale = False
        self.work += self.rows[i].length
        return activity


cdef inline void add_term(Extreme* extreme, double term) noexcept:
    if isinf(term):
        extreme.infinite += 1
        return
    if fabs(term) > fabs(extreme.largest):
        extreme.largest, extreme.smaller = term, extreme.total
    else:
        extreme.smaller += term
    extreme.total += term
    extreme.size += fabs(term)


cdef int load_lines(Line* lines, int count, lower, upper) except -1:
    lower, upper = np.ascontiguousarray(lower, np.float64), np.ascontiguousarray(upper, np.float64)
    cdef const double* lowers = <double*>address(lower)
    cdef const double* uppers = <double*>address(upper)
    cdef int k
    for k in range(count):
        lines[k].bounds = interval(lowers[k], uppers[k])
        lines[k].first, lines[k].alive, lines[k].stale = NONE, True, True
    return 0
