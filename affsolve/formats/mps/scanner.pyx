"""Runs through MPS text, stores each data line, and hands the other lines back.

Fixed and free format are told apart line by line. They differ only where a fixed field holds
several words or none; such a line is parsed both ways, and nearly always just one makes sense.
"""

from affsolve.formats.messages import LineError
from affsolve.words.phrasing import quoted

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memchr

from affsolve.formats.mps.fields cimport (
    FIELD_3_START, UNNAMED, Fields, Word, same_word, split_fixed, split_free, text_of,
)
from affsolve.formats.mps.records cimport (
    BOUNDS, COLUMNS, NO_DATA, RANGES, RHS, ROWS, SHAPE, UNKNOWN_COLUMN, USERCUTS,
    Record, RecordParser, Section, same_record,
)
from affsolve.formats.mps.statements cimport BoundType, Tables

SET_SECTIONS = {RHS: "RHS", RANGES: "RANGES", BOUNDS: "BOUNDS"}


@cython.final
cdef class Scanner:
    cdef readonly Tables tables
    cdef readonly int64_t line
    cdef public bint marked_integer
    cdef public int announced_columns  # BOUNDS may add columns until there are so many
    cdef RecordParser parser
    cdef str complaint  # why the last line is not data
    cdef bint flush_left  # whether some data line began in column 1
    cdef int64_t skipped_column_line  # the first comment that would pass for a line of COLUMNS
    cdef bint in_first_set
    cdef dict first_sets  # by section: the name of the set that counts
    cdef dict second_sets  # by section: the name and line of the first set that does not
    # The first line of each kind, or 0.
    cdef int64_t fixed_line, free_line, comment_like_line, data_like_line

    def __cinit__(self, keywords):
        self.tables = Tables()
        self.parser = RecordParser(self.tables, keywords)
        self.first_sets = {}
        self.second_sets = {}

    @property
    def section(self):
        return self.parser.section

    def enter(self, Section section):
        self.parser.section = section
        self.parser.set_name = None

    def scan(self, bytes chunk not None):
        """Yields each line that is not data, and why not. `chunk` must end in LF."""
        cdef const char* start = chunk
        cdef const char* stop = start + len(chunk)
        cdef const char* end
        if not chunk.endswith(b"\n"):
            raise ValueError("a chunk must hold whole lines")
        while start < stop:
            end = <const char*>memchr(start, c'\n', stop - start)
            self.line += 1
            if not self.take(start, end):
                yield start[:end - start].decode("utf-8"), self.complaint
            start = end + 1

    def warnings(self):
        for section, (name, line) in self.second_sets.items():
            name = f"the set {quoted(name)}" if name else "a set without a name"
            yield (
                f"Only the first {SET_SECTIONS[section]} set is used: "
                f"{name} (line {line}) and any further ones are ignored."
            )
        if self.fixed_line and self.free_line:
            yield (
                f"Line {self.fixed_line} was read as fixed format, "
                f"although line {self.free_line} does not keep to the fixed positions."
            )
        if self.comment_like_line:
            yield (
                f"Line {self.comment_like_line} was read as data; "
                "to make it a comment, put * in column 1."
            )
        if line := self.data_like_line or self.flush_left * self.skipped_column_line:
            yield f"Line {line} was read as a comment, although it would also make sense as data."

    cdef bint take(self, const char* start, const char* end) except -1:
        """Stores or skips a line, or leaves a complaint and returns False."""
        cdef Fields words
        cdef Record record
        cdef Word first
        cdef bint lone_sign
        self.complaint = ""
        if start[0] == c'*' or (start[0] == c'$' and not self.flush_left):
            return self.skip_comment(start, end)
        split_free(start, end, &words)
        if words.count == 0:
            return True
        if self.parser.section == NO_DATA:
            return False
        self.read_either_way(start, &words, &record)
        if record.fault == UNKNOWN_COLUMN and (
            self.tables.column_names.size < self.announced_columns
        ):
            self.tables.open_column(record.culprit, False)
            self.read_either_way(start, &words, &record)
        if record.fault:
            self.complaint = self.parser.complaint(&record)
            return False

        first = words.word[0]
        lone_sign = first.size == 1 and first.start[0] in b"*$"
        if lone_sign and same_word(first, record.name) and (
            self.parser.section != COLUMNS or first.start - start >= FIELD_3_START
        ):
            self.data_like_line = self.data_like_line or self.line
            return True
        if (record.name.size and (lone_sign or first.start[0] == c'*')) or (
            start[0] == c'#' and not self.flush_left
        ):
            self.comment_like_line = self.comment_like_line or self.line
        self.flush_left |= first.start == start
        self.store(&record)
        return True

    cdef bint skip_comment(self, const char* start, const char* end) except -1:
        """Returns False for a comment that may mean something, as in *SENSE:Maximize."""
        cdef Fields words
        cdef Record record
        if self.parser.section == COLUMNS and not self.skipped_column_line:
            split_free(start, end, &words)
            self.parser.parse(&words, &record)
            if not record.fault:
                self.skipped_column_line = self.line
        if self.parser.section != NO_DATA:
            return True
        if memchr(start, c':', end - start) == NULL:
            return not (start[1] == c'<' and b"origsense" in start[:end - start])
        comment = start[:end - start].upper()
        return not (b"SENSE" in comment or b"VARIABLES" in comment or b"FORMAT" in comment)

    cdef int read_either_way(self, const char* line, const Fields* words, Record* record) except -1:
        cdef Fields fields
        cdef Record fixed
        cdef bint typed = self.parser.section in (ROWS, USERCUTS, BOUNDS)
        self.parser.parse(words, record)
        if not split_fixed(line, words, typed, &fields):
            if not record.fault:
                self.free_line = self.free_line or self.line
            return 0
        if fields.count == words.count and fields.naming != UNNAMED:
            return 0
        self.parser.parse(&fields, &fixed)
        if fixed.fault:
            if record.fault and fixed.fault != SHAPE and (self.fixed_line or not self.free_line):
                record[0] = fixed
            return 0
        if not record.fault and (
            same_record(record, &fixed)
            or not self.prefers_fixed(record, fields.count < words.count)
        ):
            return 0
        self.fixed_line = self.fixed_line or self.line
        record[0] = fixed
        return 0

    cdef bint prefers_fixed(self, const Record* free, bint joined) except -1:
        """Settles a line that makes sense both ways, by the lines before it if need be."""
        cdef bint declares_row = self.parser.section in (ROWS, USERCUTS)
        if not joined or (free.count == 0 and not declares_row):
            return True  # The free reading would overlook a blank field, or hold no entry.
        if (self.fixed_line == 0) != (self.free_line == 0):
            return self.fixed_line != 0
        if declares_row:
            return False  # A short $ comment. If it was part of the name, COLUMNS will object.
        raise LineError(
            "the line has one meaning in fixed format and another in free format; "
            "take the spaces out of its names, or separate its fields with tabs"
        )

    cdef int store(self, const Record* record) except -1:
        cdef Section section = self.parser.section
        cdef int k
        if section in (ROWS, USERCUTS):
            self.parser.dollar_rows |= record.name.start[0] == c'$'
            return self.tables.add_row(record.name, record.type if section == ROWS else c'U')
        if section == COLUMNS:
            if record.name.size:
                self.tables.open_column(record.name, self.marked_integer)
        elif record.count == 0 or not self.counts(record.name):
            return 0
        for k in range(record.count):
            if section == COLUMNS:
                self.tables.add_entry(record.index[k], record.value[k])
            elif section in (RHS, RANGES):
                self.tables.set_side(record.index[k], section == RANGES, record.value[k], self.line)
            else:
                self.tables.set_bound(record.index[k], <BoundType>record.type, record.value[k])
        return 0

    cdef bint counts(self, Word name) except -1:
        """Whether a line belongs to the first set. One without a name continues the line before."""
        cdef bytes current = self.parser.set_name
        if current is None or (name.size and not same_word(name, Word(current, len(current)))):
            text, section = text_of(name), <int>self.parser.section
            self.parser.set_name = text.encode()
            self.in_first_set = self.first_sets.setdefault(section, text) == text
            if not self.in_first_set:
                self.second_sets.setdefault(section, (text, self.line))
        return self.in_first_set
