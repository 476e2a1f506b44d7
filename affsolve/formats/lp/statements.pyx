"""The rows, columns and entries that an LP file has stated so far."""

import numpy as np

from affsolve.formats.messages import LineError

cimport cython
from libc.math cimport INFINITY, NAN

from affsolve.formats.text.name_table cimport enlarged
from affsolve.formats.text.number_parser cimport plus

cdef enum:
    FIRST_CAPACITY = 256
    # Indices have 32 bits.
    SIZE_LIMIT = 1 << 30

ROW = np.dtype([("lower", "f8"), ("upper", "f8"), ("line", "i8"), ("end", "i4"), ("label", "i4")])
COLUMN = np.dtype(
    [("cost", "f8"), ("lower", "f8"), ("upper", "f8"), ("place", "i4"), ("integer", "i4")]
)


@cython.final
cdef class Statements:
    def __init__(self, NameTable row_names not None, NameTable column_names not None):
        self.row_names, self.column_names = row_names, column_names
        self.row_table = np.zeros(FIRST_CAPACITY, ROW)
        self.column_table = np.zeros(FIRST_CAPACITY, COLUMN)
        self.entry_columns = np.zeros(FIRST_CAPACITY, np.int32)
        self.entry_values = np.zeros(FIRST_CAPACITY)

    def rows(self):
        return self.row_table.base[:self.row_count]

    def columns(self):
        return self.column_table.base[:self.column_names.size]

    def entries(self):
        return self.entry_values.base[:self.entry_count], self.entry_columns.base[:self.entry_count]

    cdef int column(self, const Token* name) except -1:
        """The index of a column, which may be new."""
        cdef int index = self.column_names.find(name.text, name.size)
        if index < 0:
            index = self.column_names.add(name.text, name.size)
            if index == self.column_table.shape[0]:
                self.column_table = enlarged(self.column_table.base, index)
            self.column_table[index] = Column(0, NAN, INFINITY, 0, 0)
        return index

    cdef double add_entry(self, int column, double value) except? -1:
        """Adds to the row that is being read, and returns the sum so far."""
        cdef int place = self.column_table[column].place - 1
        if place < self.row_start:
            place = self.entry_count
            if place == self.entry_values.shape[0]:
                _require_room(place)
                self.entry_values = enlarged(self.entry_values.base, place)
                self.entry_columns = enlarged(self.entry_columns.base, place)
            self.entry_count = self.column_table[column].place = place + 1
            self.entry_columns[place], self.entry_values[place] = column, 0
        self.entry_values[place] = plus(self.entry_values[place], value)
        return self.entry_values[place]

    cdef int end_row(self, double lower, double upper, int64_t line, int label) except -1:
        if self.row_count == self.row_table.shape[0]:
            _require_room(self.row_count)
            self.row_table = enlarged(self.row_table.base, self.row_count)
        self.row_table[self.row_count] = Row(lower, upper, line, self.entry_count, label)
        self.row_count, self.row_start = self.row_count + 1, self.entry_count
        return 0

    cdef void drop_row(self) noexcept:
        while self.entry_count > self.row_start:
            self.entry_count -= 1
            self.column_table[self.entry_columns[self.entry_count]].place = 0


cdef int _require_room(int count) except -1:
    if count >= SIZE_LIMIT:
        raise LineError("the model is too large for 32-bit indices")
    return 0
