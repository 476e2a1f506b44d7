from libc.math cimport isinf
from libc.stdint cimport uint64_t

from affsolve.presolve.rounding cimport Interval
from affsolve.presolve.postsolve cimport Span, Tape

# The two axes. `1 - axis` is the other one.
cdef enum:
    ROW = 0
    COL = 1

cdef enum:
    NONE = -1
    # Room beyond the given entries. No reduction adds any on balance, but one may on its way.
    SPARE_ENTRIES = 512

# Which bounds `tighten` moved.
cdef enum:
    LOWER = 1
    UPPER = 2

# A nonzero, linked into its row and its column, in no order.
cdef struct Entry:
    double value
    int at[2]
    int next[2]
    int previous[2]

# A row or a column.
cdef struct Line:
    Interval bounds
    # The largest number that cancelled in making the bounds: they may hold its rounding error.
    double origin
    # The hash that finds parallel lines; zero from any change of the entries until it is needed.
    uint64_t digest
    int first, length
    # Postponed: to be queued in the next pass. Stale: a row's activity needs summing again.
    unsigned char alive, queued, postponed, stale
    # Counted in each pass, for long lines only.
    unsigned char visits, tightenings

# The least or the greatest value of a row within the column bounds.
cdef struct Extreme:
    double total  # of the finite terms
    double size  # their absolute sum
    double largest  # the one of greatest size
    double smaller  # the sum of the rest
    int infinite  # how many infinite terms there are

cdef struct Activity:
    Extreme least, most

cdef struct Queue:
    int* items
    int head, count, room


cdef class Model:
    cdef Entry* entries
    cdef int vacant, entry_count, nonzeros
    cdef Line* lines[2]
    cdef Line* rows
    cdef Line* cols
    cdef int count[2]
    cdef int living
    cdef Queue queues[2]
    cdef Activity* activities
    # By row: the absolute sum of the terms that have moved into its bounds.
    cdef double* moved
    cdef double* costs
    # By column: the largest number that went into its cost.
    cdef double* cost_origins
    cdef double constant
    cdef Tape tape
    cdef object poll, ray
    cdef long long work, next_poll

    cdef int load(self, problem) except -1
    cdef int spend(self, long long work) except -1
    cdef void touch(self, int axis, int index) noexcept
    cdef void enqueue(self, int axis, int index) noexcept
    cdef void touch_crossing(self, int axis, int index) noexcept
    cdef int next_touched(self, int axis) noexcept
    cdef void begin_pass(self, bint everything) noexcept
    cdef Entry* find(self, int i, int j) noexcept
    cdef void link(self, int place, int i, int j, double value) noexcept
    cdef void add(self, int i, int j, double amount) noexcept
    cdef void erase(self, Entry* entry) noexcept
    cdef void remove(self, int axis, int index) noexcept
    cdef Span save(self, int axis, int index, const Entry* without) except *
    cdef void set_bounds(self, int axis, int index, Interval bounds) noexcept
    cdef bint may_tighten(self, int j) noexcept
    cdef int tighten(self, int axis, int index, Interval bounds, double origin) noexcept
    cdef void shift_row(self, int i, double amount, double origin) noexcept
    cdef bint knows_activity(self, int i) noexcept
    cdef const Activity* activity(self, int i) noexcept


cdef inline Entry* first(Model model, int axis, int index) noexcept:
    cdef int place = model.lines[axis][index].first
    return NULL if place == NONE else model.entries + place


cdef inline Entry* after(Model model, int axis, const Entry* entry) noexcept:
    return NULL if entry.next[axis] == NONE else model.entries + entry.next[axis]


cdef inline double total_without(const Extreme* extreme, double term) noexcept:
    """The sum of the other finite terms, which a huge `term` must not have rounded away."""
    if isinf(term):
        return extreme.total
    return extreme.smaller if term == extreme.largest else extreme.total - term


cdef inline bint is_point(const Line* line) noexcept:
    """Whether this is an equation or a fixed column."""
    return line.bounds.lower == line.bounds.upper
