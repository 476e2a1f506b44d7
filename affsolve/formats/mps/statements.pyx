"""What an MPS file states, kept as it is stated. Refuses whatever is stated twice."""

import numpy as np

from affsolve.formats.messages import LineError
from affsolve.words.phrasing import quoted

cimport cython
from libc.math cimport INFINITY, NAN, isfinite

from affsolve.formats.mps.fields cimport text_of
from affsolve.formats.text.name_table cimport enlarged

cdef enum:
    FIRST_CAPACITY = 256
    # Leaves room for rows and columns within a Problem's 32-bit indices.
    ENTRY_LIMIT = 1 << 30

# These four mirror the declarations in statements.pxd.
BOUND_TYPES = ("UP", "LO", "FX", "LI", "UI", "FR", "MI", "PL", "BV")
ROW = np.dtype([
    ("rhs", "f8"), ("range", "f8"), ("rhs_line", "i8"), ("range_line", "i8"), ("type", "u1"),
])
COLUMN = np.dtype([
    ("lower", "f8"), ("upper", "f8"), ("first_entry", "i4"), ("bound_types", "u2"),
    ("integer", "u1"), ("split", "u1"), ("overridden", "u1"),
])
ENTRY = np.dtype([("row", "i4"), ("column", "i4"), ("value", "f8")])


@cython.final
cdef class Tables:
    def __cinit__(self):
        self.row_names = NameTable()
        self.column_names = NameTable()
        self.split_entries = NameTable()
        self.row = np.zeros(FIRST_CAPACITY, ROW)
        self.last_column = np.zeros(FIRST_CAPACITY, np.int32)
        self.column = np.zeros(FIRST_CAPACITY, COLUMN)
        self.entry = np.zeros(FIRST_CAPACITY, ENTRY)
        self.current = -1

    def rows(self):
        return self.row.base[:self.row_names.size]

    def columns(self):
        return self.column.base[:self.column_names.size]

    def entries(self):
        return self.entry.base[:self.entry_count]

    cdef int add_row(self, Word name, uint8_t type) except -1:
        if self.row_names.find(name.start, name.size) >= 0:
            raise LineError(f"the row name {quoted(text_of(name))} is declared twice")
        cdef int index = self.row_names.add(name.start, name.size)
        if index == self.row.shape[0]:
            self.row = enlarged(self.row.base, index)
            self.last_column = enlarged(self.last_column.base, index)
        self.row[index].type = type
        self.last_column[index] = -1
        return 0

    cdef int open_column(self, Word name, bint integer) except -1:
        """Makes `name` the column that entries go to."""
        cdef int at
        if self.current < 0 or not self.column_names.holds_at(self.current, name.start, name.size):
            self.current = self.column_names.find(name.start, name.size)
            if self.current < 0:
                self.current = self.column_names.add(name.start, name.size)
                if self.current == self.column.shape[0]:
                    self.column = enlarged(self.column.base, self.current)
                self.column[self.current] = Column(NAN, NAN, self.entry_count, 0, 0, 0, 0)
            elif not self.column[self.current].split:
                self.column[self.current].split = True
                at = self.column[self.current].first_entry
                while at < self.entry_count and self.entry[at].column == self.current:
                    self.note_split_entry(self.entry[at].row)
                    at += 1
        self.column[self.current].integer |= integer
        return 0

    cdef int add_entry(self, int row, double value) except -1:
        if self.last_column[row] == self.current or (
            self.column[self.current].split and not self.note_split_entry(row)
        ):
            raise LineError(
                f"column {quoted(self.column_names.name(self.current))} has a second entry "
                f"in row {quoted(self.row_names.name(row))}"
            )
        if self.entry_count == ENTRY_LIMIT:
            raise LineError("the model is too large for 32-bit indices")
        if self.entry_count == self.entry.shape[0]:
            self.entry = enlarged(self.entry.base, self.entry_count)
        self.last_column[row] = self.current
        self.entry[self.entry_count] = Entry(row, self.current, value)
        self.entry_count += 1
        return 0

    cdef bint note_split_entry(self, int row) except -1:
        """Remembers an entry of the current column, and tells whether it is new."""
        cdef int[2] pair = [row, self.current]
        if self.split_entries.find(<const char*>pair, sizeof(pair)) >= 0:
            return False
        self.split_entries.add(<const char*>pair, sizeof(pair))
        return True

    cdef int set_side(self, int index, bint is_range, double value, int64_t line) except -1:
        """Stores a row's right-hand side or range."""
        cdef Row* row = &self.row[index]
        if row.range_line if is_range else row.rhs_line:
            name = quoted(self.row_names.name(index))
            raise LineError(f"row {name} has a second {'RANGES' if is_range else 'RHS'} entry")
        if is_range:
            row.range, row.range_line = value, line
        else:
            row.rhs, row.rhs_line = value, line
        return 0

    cdef int set_bound(self, int index, BoundType type, double value) except -1:
        cdef Column* column = &self.column[index]
        cdef double lower, upper
        if column.bound_types & (1 << <int>type):
            name = quoted(self.column_names.name(index))
            raise LineError(f"column {name} has a second {BOUND_TYPES[type]} bound")
        column.bound_types |= 1 << <int>type
        column.integer |= type in (LI, UI, BV)
        if type in (LO, LI, FX, FR, MI, BV):
            lower = 0.0 if type == BV else -INFINITY if type in (FR, MI) else value
            column.lower = replaced(column, column.lower, lower)
        if type in (UP, UI, FX, FR, PL, BV):
            upper = 1.0 if type == BV else INFINITY if type in (FR, PL) else value
            column.upper = replaced(column, column.upper, upper)
        return 0


cdef inline double replaced(Column* column, double old, double new) noexcept:
    column.overridden |= isfinite(old) and old != new
    return new
