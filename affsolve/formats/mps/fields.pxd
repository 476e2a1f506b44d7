from libc.string cimport memcmp

cdef enum:
    # More than a data line can have, even with spaces in all its names. The rest is not looked at.
    MAX_WORDS = 24
    FIELD_3_START = 14

cdef struct Word:
    const char* start
    Py_ssize_t size

cdef enum Naming:
    # Whether field 2, the name of the column or set, is there. Only fixed positions can tell.
    UNKNOWN
    NAMED
    UNNAMED

cdef struct Fields:
    int count
    Word word[MAX_WORDS]
    Naming naming
    bint tabbed
    bint ascii

cdef void split_free(const char* line, const char* end, Fields* words) noexcept
cdef bint split_fixed(const char* line, const Fields* words, bint typed, Fields* fields) noexcept

cdef inline bint same_word(Word one, Word other) noexcept:
    return one.size == other.size and (
        one.size == 0 or memcmp(one.start, other.start, one.size) == 0
    )

cdef inline str text_of(Word word):
    return word.start[:word.size].decode("utf-8") if word.size else ""
