cimport cython
from libc.stdint cimport int64_t

from affsolve.formats.text.name_table cimport NameTable

cdef enum Kind:
    END_OF_FILE
    NAME
    NUMBER
    SIGN  # the value is 1 or -1
    COMPARISON  # the value is -1 for <=, 0 for = and 1 for >=
    COLON
    TIMES
    ARROW
    QUADRATIC  # a bracket or a power

cdef enum:
    LONGEST_TOKEN = 1000

cdef struct Token:
    Kind kind
    const char* text
    int size
    double value  # of a name: what it is as a number, or NaN
    int64_t line
    bint opens_line
    bint follows_blank


@cython.final
cdef class Tokens:
    cdef Token this, next
    cdef readonly str file
    cdef readonly list comments
    cdef object chunks
    cdef bytes chunk
    cdef const unsigned char* at
    cdef const unsigned char* safe_end
    cdef const unsigned char* scouted
    cdef NameTable row_names, column_names
    cdef int64_t line
    cdef bint is_last_chunk
    cdef bint has_digit_names
    cdef char kept[LONGEST_TOKEN]

    cdef int advance(self) except -1
    cdef void scout(self) noexcept
    cdef int refill(self) except -1
    cdef int skip_space(self) except -1
    cdef int skip_comment(self) except -1
    cdef int64_t skip_rest(self) except -1
    cdef object error(self, const Token* token, str cause)


cdef str shown(const Token* token)
cdef bint is_word(const Token* token, const char* word) noexcept
