cimport cython
from libc.stdint cimport int32_t, int64_t

from affsolve.formats.lp.tokens cimport Token
from affsolve.formats.text.name_table cimport NameTable


cdef struct Row:
    double lower
    double upper
    int64_t line
    int32_t end  # of its entries
    int32_t label  # an index into `row_names`, or -1

cdef struct Column:
    double cost
    double lower  # NaN until it is stated
    double upper
    int32_t place  # one more than that of its last entry
    int32_t integer  # 1 for general, 2 for binary


@cython.final
cdef class Statements:
    cdef readonly NameTable row_names, column_names
    cdef readonly int row_count, entry_count
    cdef int row_start
    cdef Row[::1] row_table
    cdef Column[::1] column_table
    cdef int32_t[::1] entry_columns
    cdef double[::1] entry_values

    cdef int column(self, const Token* name) except -1
    cdef double add_entry(self, int column, double value) except? -1
    cdef int end_row(self, double lower, double upper, int64_t line, int label) except -1
    cdef void drop_row(self) noexcept
