"""The factor of a basis, with the updates of Forrest and Tomlin (1972).

The matrix ends in one column `-e_i` for each row. A basic column's place is its first pivot row.
Inside, rows and columns are lines, numbered in the order of their pivots. An update retires a line
and adds one at the end, so nothing is ever moved or deleted: the solves just zero a retired line.
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from affsolve.linalg.sparse cimport Matrix
from affsolve.simplex.factor.elimination cimport Step
from affsolve.simplex.factor.lists cimport clear, push, release, reserve
from affsolve.simplex.factor.triangle cimport (
    GROUP_BITS, gather, measure_run, spread, sweep_backward, sweep_forward, transpose
)

import numpy as np

# Room for updates: this many, and one more for so many rows.
cdef int UPDATES = 200, ROWS_PER_UPDATE = 20
# What a new factor, with its values and duals, costs for each entry and line, and what an update
# costs a solve beside its entries: in entries of a solve.
cdef double ENTRY_COST = 15, MATRIX_COST = 3, ETA_COST = 4
# The new pivot, worked out in two ways, must agree this well for further updates.
cdef double AGREEMENT = 1e-8


cdef class LU:
    def __init__(self, Matrix M not None):
        self.size, self.most_updates = M.rows, UPDATES + M.rows // ROWS_PER_UPDATE
        cdef int64_t lines = <int64_t>self.size + self.most_updates
        cdef unsigned char[:, ::1] stages = np.empty((5, lines * sizeof(Stage)), np.uint8)
        cdef int[:, ::1] ints = np.zeros((6, lines), np.int32)
        cdef double[::1] work = np.zeros(lines)
        cdef int groups = (lines >> GROUP_BITS) + 1
        cdef uint64_t[::1] marks = np.zeros(groups + lines // 64 + 1, np.uint64)
        self.elimination, self.memory = Elimination(M), (stages, ints, work, marks)
        self.lower_columns = Triangle(<Stage*>&stages[0, 0], &self.elimination.lower)
        self.upper_rows = Triangle(<Stage*>&stages[1, 0], &self.elimination.upper)
        self.lower_rows = Triangle(<Stage*>&stages[2, 0], &self.lower_by_row)
        self.upper_columns = Triangle(<Stage*>&stages[3, 0], &self.upper_by_column)
        self.etas = <Stage*>&stages[4, 0]
        self.place_of, self.room, self.retired = &ints[0, 0], &ints[1, 0], &ints[2, 0]
        self.line_of_row, self.line_of_place = &ints[3, 0], &ints[4, 0]
        self.work, self.marks = Sparse(&work[0], &ints[5, 0], 0), &marks[groups]
        reserve(&self.spike, lines)
        reserve(&self.inverse_row, lines)

    def __dealloc__(self):
        release(&self.lower_by_row)
        release(&self.upper_by_column)
        release(&self.eta_pool)
        release(&self.spike)
        release(&self.inverse_row)

    cdef int factor(self, const int* candidates, int count, int* basic) except -1 nogil:
        """Fill `basic` with independent candidates, and with unit columns for the rows left."""
        cdef int i, line
        self.elimination.run(candidates, count)
        cdef int spare = self.elimination.rank
        for i in range(self.size):
            line = self.elimination.rows[i].pivot
            if line >= 0:
                basic[i] = candidates[self.elimination.steps[line].column]
            else:
                basic[i] = self.elimination.M.columns - self.size + i
                line, spare = spare, spare + 1
            self.line_of_row[i] = self.line_of_place[i] = line
            self.place_of[line] = i
        _number_by_line(self)
        transpose(self.lower_columns, self.size, self.lower_rows)
        transpose(self.upper_rows, self.size, self.upper_columns)
        self.updates = self.eta_pool.size = self.spike_entries = 0
        self.inverse_row_place, self.update_work = -1, 0
        self.factor_work = (
            self.elimination.work
            + ENTRY_COST * (2 * self.size + self.lower_by_row.size + self.upper_by_column.size)
            + MATRIX_COST * self.elimination.M.columns
            + MATRIX_COST * self.elimination.M.start[self.elimination.M.columns]
        )
        return 0

    cdef void solve(self, Sparse* out, double least, bint may_enter) noexcept nogil:
        """By place, without entries up to `least`. `replace` takes the last that `may_enter`."""
        cdef Sparse* x = &self.work
        cdef int k, line
        cdef double total
        sweep_forward(self.lower_columns, self.size, x, self.marks)
        for line in range(self.size, self.size + self.updates):
            total = x.value[self.retired[line]] - gather(self.etas + line, &self.eta_pool, x.value)
            x.value[self.retired[line]] = 0
            if total != 0:
                x.value[line], x.index[x.count] = total, line
                x.count += 1
        for k in range(x.count):
            mark(self.marks, x.index[k])
        if may_enter:
            _pack(x, &self.spike)
        sweep_backward(self.upper_columns, self.size + self.updates, x, self.marks)
        _hand_out(self, out, least)

    cdef void solve_transposed(self, Sparse* out, double least, int unit_place) noexcept nogil:
        """By row. `unit_place` is -1, or the one entry of the right-hand side, which is 1."""
        cdef Sparse* x = &self.work
        cdef int k, line
        cdef int64_t p
        cdef double known
        cdef Stage* eta
        sweep_forward(self.upper_rows, self.size + self.updates, x, self.marks)
        if unit_place >= 0:
            _pack(x, &self.inverse_row)
            self.inverse_row_place = unit_place
        for k in range(x.count):
            mark(self.marks, x.index[k])
        cdef bint is_full = 4 * x.count > self.size
        for line in range(self.size + self.updates - 1, self.size - 1, -1):
            known, eta = x.value[line], self.etas + line
            if known != 0:
                x.value[line], x.value[self.retired[line]] = 0, known
                mark(self.marks, self.retired[line])
                spread(eta, &self.eta_pool, known, x.value)
                for p in range(eta.begin, eta.begin + (0 if is_full else eta.length)):
                    mark(self.marks, self.eta_pool.index[p])
        for k in range(self.size >> 6, ((self.size + self.updates) >> 6) + 1):
            self.marks[k] &= (<uint64_t>1 << max(self.size - 64 * k, 0)) - 1
        if is_full:
            for k in range(self.size):
                mark(self.marks, k)
        sweep_backward(self.lower_rows, self.size, x, self.marks)
        _hand_out(self, out, least)

    cdef int replace(self, int place, double pivot) except -1 nogil:
        """`pivot` is the entering column's solved entry at `place`. The factor must not be worn."""
        cdef int old = self.line_of_place[place], line = self.size + self.updates, k, other
        cdef double* x = self.work.value
        if self.inverse_row_place != place:
            add_to_place(self, place, 1)
            sweep_forward(self.upper_rows, line, &self.work, self.marks)
            _pack(&self.work, &self.inverse_row)
            clear(&self.work)

        # The rows below clear the old row, which then comes last.
        cdef double old_pivot = 1 / self.upper_rows.stages[old].inverse_pivot, check = 0
        cdef Stage* eta = self.etas + line
        eta[0] = Stage(self.eta_pool.size, 0, 0, 1)
        reserve(&self.eta_pool, self.inverse_row.size)
        for k in range(self.spike.size):
            x[self.spike.index[k]] = self.spike.value[k]
        for k in range(self.inverse_row.size):
            other = self.inverse_row.index[k]
            check += self.inverse_row.value[k] * x[other]
            if other != old:
                push(&self.eta_pool, other, -old_pivot * self.inverse_row.value[k])
        eta.length = self.eta_pool.size - eta.begin
        measure_run(eta, &self.eta_pool)

        cdef Stage* column = self.upper_columns.stages + line
        column[0] = Stage(self.upper_by_column.size, 0, 0, 1 / (old_pivot * pivot))
        self.upper_rows.stages[line], self.room[line] = Stage(0, 0, 0, column.inverse_pivot), 0
        reserve(&self.upper_by_column, self.spike.size)
        for k in range(self.spike.size):
            other = self.spike.index[k]
            x[other] = 0
            if other != old:
                push(&self.upper_by_column, other, self.spike.value[k])
                _extend_row(self, other, line, self.spike.value[k])
        column.length = self.upper_by_column.size - column.begin
        measure_run(column, &self.upper_by_column)

        self.upper_rows.stages[old] = self.upper_columns.stages[old] = Stage(0, 0, 0, 0)
        self.retired[line], self.place_of[line], self.line_of_place[place] = old, place, line
        self.updates, self.inverse_row_place = self.updates + 1, -1
        self.spike_entries += column.length
        if not fabs(check - pivot) <= AGREEMENT * fabs(pivot):
            self.update_work = INFINITY
        return 0

    cdef bint is_worn(self) noexcept nogil:
        """Whether the updates have cost the solves as much as a new factor would."""
        return self.updates == self.most_updates or self.update_work > self.factor_work


cdef void _number_by_line(LU lu) noexcept nogil:
    """Turns what the elimination left into the columns of L and the rows of U, in place."""
    cdef Pool* lower = lu.lower_columns.pool
    cdef Pool* upper = lu.upper_rows.pool
    cdef Step* step
    cdef int k, later
    cdef int64_t p, begin
    for p in range(lower.size):
        lower.index[p] = lu.line_of_row[lower.index[p]]
    upper.size = 0
    for k in range(lu.elimination.rank):
        step, begin = lu.elimination.steps + k, upper.size
        for p in range((step - 1).upper_end, step.upper_end):
            later = lu.elimination.columns[upper.index[p]].pivot
            if later >= 0:
                push(upper, later, upper.value[p])
        lu.room[k] = upper.size - begin
        lu.upper_rows.stages[k] = Stage(begin, lu.room[k], 0, 1 / step.pivot)
        begin = (step - 1).lower_end
        lu.lower_columns.stages[k] = Stage(begin, step.lower_end - begin, 0, 1)
        measure_run(lu.upper_rows.stages + k, upper)
        measure_run(lu.lower_columns.stages + k, lower)
    for k in range(lu.elimination.rank, lu.size):
        lu.lower_columns.stages[k], lu.upper_rows.stages[k] = Stage(0, 0, 0, 1), Stage(0, 0, 0, -1)
        lu.room[k] = 0


cdef inline int _extend_row(LU lu, int row, int line, double value) except -1 nogil:
    cdef Stage* stage = lu.upper_rows.stages + row
    cdef Pool* pool = lu.upper_rows.pool
    if stage.length == lu.room[row]:
        lu.room[row] += 4 + min(stage.length, lu.most_updates - lu.updates)
        reserve(pool, lu.room[row])
        memcpy(pool.index + pool.size, pool.index + stage.begin, stage.length * sizeof(int))
        memcpy(pool.value + pool.size, pool.value + stage.begin, stage.length * sizeof(double))
        stage.begin = pool.size
        pool.size += lu.room[row]
    cdef int64_t end = stage.begin + stage.length
    stage.run = stage.run + 1 if stage.length and pool.index[end - 1] == line - 1 else 1
    pool.index[end], pool.value[end] = line, value
    stage.length += 1
    return 0


cdef inline void _pack(Sparse* x, Pool* out) noexcept nogil:
    cdef int k, count = 0
    for k in range(x.count):
        out.index[count], out.value[count] = x.index[k], x.value[x.index[k]]
        count += out.value[count] != 0
    out.size = count


cdef inline void _hand_out(LU lu, Sparse* out, double least) noexcept nogil:
    cdef Sparse* x = &lu.work
    cdef int k, line, count = 0
    clear(out)
    for k in range(x.count):
        line = x.index[k]
        if fabs(x.value[line]) > least:
            out.index[count], out.value[lu.place_of[line]] = lu.place_of[line], x.value[line]
            count += 1
        x.value[line] = 0
    out.count = count
    cdef double share = x.count / (lu.size + 1.0)
    lu.update_work += ETA_COST * lu.updates + lu.eta_pool.size / 2.0 + share * lu.spike_entries
