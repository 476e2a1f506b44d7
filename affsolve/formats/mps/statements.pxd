cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from affsolve.formats.mps.fields cimport Word
from affsolve.formats.text.name_table cimport NameTable

cdef enum BoundType:
    UP, LO, FX, LI, UI, FR, MI, PL, BV

cdef packed struct Row:
    double rhs
    double range
    int64_t rhs_line  # 0 if there is no entry
    int64_t range_line
    uint8_t type  # N, L, G or E; U for a user cut

cdef packed struct Column:
    double lower  # NaN until set
    double upper
    int32_t first_entry
    uint16_t bound_types  # a bit for each one seen
    uint8_t integer
    uint8_t split
    uint8_t overridden

cdef packed struct Entry:
    int32_t row
    int32_t column
    double value


@cython.final
cdef class Tables:
    cdef readonly NameTable row_names, column_names
    cdef Row[::1] row
    cdef int32_t[::1] last_column  # by row; apart from `row`, so that it stays in cache
    cdef Column[::1] column
    cdef Entry[::1] entry
    cdef int entry_count
    cdef int current  # the column being filled, or -1
    cdef NameTable split_entries  # the (row, column) pairs of columns that came in several runs

    cdef int add_row(self, Word name, uint8_t type) except -1
    cdef int open_column(self, Word name, bint integer) except -1
    cdef int add_entry(self, int row, double value) except -1
    cdef bint note_split_entry(self, int row) except -1
    cdef int set_side(self, int index, bint is_range, double value, int64_t line) except -1
    cdef int set_bound(self, int index, BoundType type, double value) except -1
