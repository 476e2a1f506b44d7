"""The grammar of MPS data lines. Parsing changes nothing, so a line can be tried both ways."""

from affsolve.formats.mps.statements import BOUND_TYPES
from affsolve.formats.text.number_parser import parse_number
from affsolve.words.phrasing import quoted

cimport cython
from libc.math cimport isinf, isnan
from libc.string cimport memset

from affsolve.formats.mps.fields cimport NAMED, UNKNOWN, UNNAMED, same_word, text_of
from affsolve.formats.mps.statements cimport BV, FR, MI, PL
from affsolve.formats.text.number_parser cimport to_double

cdef bytes BOUND_LETTERS = "".join(BOUND_TYPES).encode()

SHAPES = {
    Section.ROWS: "a type and a name",
    Section.USERCUTS: "a type and a name",
    Section.COLUMNS: "a column, then one or two pairs of row and value",
    Section.RHS: "a set name, then one or two pairs of row and value",
    Section.RANGES: "a set name, then one or two pairs of row and value",
    Section.BOUNDS: "a type, a set name, a column and, for most types, a value",
}
UNSUPPORTED_BOUNDS = {"SC": "semi-continuous", "SI": "semi-integer"}


@cython.final
cdef class RecordParser:
    def __cinit__(self, Tables tables not None, keywords):
        self.tables = tables
        self.keywords = frozenset(keywords)

    cdef int parse(self, const Fields* fields, Record* record) except -1:
        """Fills `record` from a line of one field or more."""
        memset(record, 0, sizeof(Record))
        if self.section == COLUMNS:
            if fields.naming != UNNAMED:
                record.name = fields.word[0]
            elif self.tables.current < 0:
                return fail(record, SHAPE, fields.word[0])
            return self.parse_pairs(fields, fields.naming != UNNAMED, record)
        if self.section in (ROWS, USERCUTS):
            return self.parse_row(fields, record)
        if self.section == BOUNDS:
            record.type = bound_type(fields.word[0])
            if record.type < 0:
                return fail(record, BOUND_TYPE, fields.word[0])
        return self.parse_set_line(fields, self.section == BOUNDS, record)

    cdef int parse_row(self, const Fields* fields, Record* record) except -1:
        if fields.count < 2 or fields.naming == UNNAMED or not ends_at(fields, 2):
            return fail(record, SHAPE, fields.word[0])
        record.type = capital(fields.word[0].start[0])
        if fields.word[0].size != 1 or record.type not in (c'N', c'L', c'G', c'E'):
            return fail(record, ROW_TYPE, fields.word[0])
        record.name = fields.word[1]
        return 0

    cdef int parse_set_line(self, const Fields* fields, int first, Record* record) except -1:
        """Reads from word `first` on, which may or may not be a set name."""
        cdef Record unnamed = record[0]
        if first == fields.count:
            return fail(record, SHAPE, fields.word[0])
        record.name = fields.word[first]
        if fields.naming == UNNAMED:
            record.fault = SHAPE
        elif self.section == BOUNDS:
            self.parse_bound(fields, first + 1, record)
        else:
            self.parse_pairs(fields, first + 1, record)

        # A line that starts with the set in use is named, even if it would pass without a name.
        if fields.naming == NAMED or (
            fields.naming == UNKNOWN
            and self.set_name
            and same_word(record.name, Word(self.set_name, len(self.set_name)))
        ):
            return 0
        if not record.fault and record.count and self.set_name != b"":
            return 0
        if self.section == BOUNDS:
            self.parse_bound(fields, first, &unnamed)
        else:
            self.parse_pairs(fields, first, &unnamed)
        if (unnamed.count and not unnamed.fault) or (unnamed.fault and record.fault == SHAPE):
            record[0] = unnamed
        return 0

    cdef int parse_pairs(self, const Fields* fields, int first, Record* record) except -1:
        cdef int k, end = first
        cdef Word row, number
        while end < fields.count and not self.comment_at(fields, end):
            end += 2
        if end > fields.count or end > first + 4 or fields.count == first:
            return fail(record, SHAPE, fields.word[0])
        if end == first and not self.may_stand_alone(fields.word[0]):
            return fail(record, SHAPE, fields.word[0])
        for k in range((end - first) // 2):
            row, number = fields.word[first + 2 * k], fields.word[first + 2 * k + 1]
            record.index[k] = self.tables.row_names.find(row.start, row.size)
            if record.index[k] < 0:
                return fail(record, UNKNOWN_ROW, row)
            record.value[k] = to_double(number.start, number.size)
            if isnan(record.value[k]):
                return fail(record, NOT_A_NUMBER, number)
            if self.section == COLUMNS and isinf(record.value[k]):
                return fail(record, INFINITE, number)
            record.count += 1
        return 0

    cdef bint may_stand_alone(self, Word name) except -1:
        """Whether a name with only a comment after it can be nothing but an empty column or set."""
        if name.start[0] in b"*$" or text_of(name).upper() in self.keywords:
            return False
        return self.section == COLUMNS or self.tables.row_names.find(name.start, name.size) < 0

    cdef bint comment_at(self, const Fields* fields, int at) except -1:
        """Where a row is due, $ opens a comment, unless it may be a row's name with its value."""
        cdef Word word = fields.word[at]
        if word.start[0] != c'$':
            return False
        if self.tables.row_names.find(word.start, word.size) >= 0:
            return False
        if not self.dollar_rows or word.size == 1 or word.start[1] == c' ':
            return True
        return at + 1 == fields.count or isnan(
            to_double(fields.word[at + 1].start, fields.word[at + 1].size)
        )

    cdef int parse_bound(self, const Fields* fields, int at, Record* record) except -1:
        """The column is word `at`. A type that needs no value may still carry one."""
        cdef bint valued = record.type not in (FR, MI, PL, BV) or not ends_at(fields, at + 1)
        cdef Word word
        if at + valued >= fields.count or not ends_at(fields, at + valued + 1):
            return fail(record, SHAPE, fields.word[0])
        word = fields.word[at]
        record.index[0] = self.tables.column_names.find(word.start, word.size)
        if record.index[0] < 0:
            return fail(record, UNKNOWN_COLUMN, word)
        if valued:
            word = fields.word[at + 1]
            record.value[0] = to_double(word.start, word.size)
            if isnan(record.value[0]):
                return fail(record, NOT_A_NUMBER, word)
        record.count = 1
        return 0

    cdef str complaint(self, const Record* record):
        """The cause of a record's fault, in words."""
        text = text_of(record.culprit)
        word, section = quoted(text), Section(self.section).name
        if record.fault == ROW_TYPE:
            return f"the row type {word} is none of N, L, G and E"
        if record.fault == BOUND_TYPE:
            if kind := UNSUPPORTED_BOUNDS.get(text.upper()):
                return f"an {word} bound makes a column {kind}, which is not supported"
            return f"the bound type {word} is none of {', '.join(BOUND_TYPES)}"
        if record.fault == UNKNOWN_ROW:
            return f"{section} names the row {word}, which ROWS does not declare"
        if record.fault == UNKNOWN_COLUMN:
            return f"BOUNDS names the column {word}, which COLUMNS does not declare"
        if record.fault == INFINITE:
            return f"the coefficient {word} is infinite"
        if record.fault == NOT_A_NUMBER:
            if not isnan(parse_number(text.replace(".", "").replace(",", "."))) and "," in text:
                return f"the value {word} has a decimal comma; write numbers with a point only"
            return f"the value {word} is not a number"
        return f"a line in {section} must have {SHAPES[self.section]}"


cdef bint same_record(const Record* one, const Record* other) noexcept:
    cdef int k
    if one.type != other.type or one.count != other.count or not same_word(one.name, other.name):
        return False
    for k in range(one.count):
        if one.index[k] != other.index[k] or one.value[k] != other.value[k]:
            return False
    return True


cdef inline int fail(Record* record, Fault fault, Word culprit) noexcept:
    record.fault = fault
    record.culprit = culprit
    return 0


cdef inline bint ends_at(const Fields* fields, int at) noexcept:
    return at >= fields.count or fields.word[at].start[0] == c'$'


cdef inline char capital(char letter) noexcept:
    return letter - 32 if c'a' <= letter <= c'z' else letter


cdef int bound_type(Word word) except -2:
    cdef const char* letters = BOUND_LETTERS
    cdef int k
    if word.size == 2:
        for k in range(0, len(BOUND_LETTERS), 2):
            if capital(word.start[0]) == letters[k] and capital(word.start[1]) == letters[k + 1]:
                return k // 2
    return -1
