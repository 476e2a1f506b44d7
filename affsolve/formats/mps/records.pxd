cimport cython

from affsolve.formats.mps.fields cimport Fields, Word
from affsolve.formats.mps.statements cimport Tables

cpdef enum Section:
    NO_DATA, ROWS, USERCUTS, COLUMNS, RHS, RANGES, BOUNDS

cdef enum Fault:
    NO_FAULT, SHAPE, ROW_TYPE, BOUND_TYPE, UNKNOWN_ROW, UNKNOWN_COLUMN, NOT_A_NUMBER, INFINITE

cdef struct Record:
    Fault fault
    Word culprit  # the word at fault
    int type  # a row's letter, or a BoundType
    Word name  # of the new row, the column or the set; empty if left out
    int count
    int index[2]  # rows, or in BOUNDS a column
    double value[2]


@cython.final
cdef class RecordParser:
    cdef Tables tables
    cdef frozenset keywords
    cdef Section section
    cdef bytes set_name  # that of the line before; None at the start of a section
    cdef bint dollar_rows  # whether some row's name starts with $

    cdef int parse(self, const Fields* fields, Record* record) except -1
    cdef int parse_row(self, const Fields* fields, Record* record) except -1
    cdef int parse_pairs(self, const Fields* fields, int first, Record* record) except -1
    cdef int parse_bound(self, const Fields* fields, int at, Record* record) except -1
    cdef int parse_set_line(self, const Fields* fields, int first, Record* record) except -1
    cdef bint may_stand_alone(self, Word name) except -1
    cdef bint comment_at(self, const Fields* fields, int at) except -1
    cdef str complaint(self, const Record* record)


cdef bint same_record(const Record* one, const Record* other) noexcept
