"""Splits lines into cells, as RFC 4180 does, with no Python object for each."""

import numpy as np

from affsolve.formats.text.numbers import Kind, formatted, localised

cimport cython
from libc.math cimport NAN, isnan
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memchr, memcpy

from affsolve.formats.text.name_table cimport NameTable, enlarged
from affsolve.formats.text.number_parser cimport to_double

cdef enum:
    FIRST_CAPACITY = 256
    # Bounds the memory that one line can take.
    CELL_LIMIT = 10000000
    # Longer numbers with a decimal comma take the slow way.
    SHORT_NUMBER = 64
    # From "1.234" to "123.456".
    SHORTEST_GROUPED = 5
    LONGEST_GROUPED = 7

cdef uint8_t TEXT = Kind.TEXT, DIGITS = Kind.DIGITS, UNMARKED = Kind.UNMARKED
cdef uint8_t POINT = Kind.POINT, POINT_OR_GROUP = Kind.POINT_OR_GROUP
cdef uint8_t COMMA = Kind.COMMA, COMMA_OR_GROUP = Kind.COMMA_OR_GROUP


@cython.final
cdef class Cells:
    """The records of some whole lines, up to the first fault or a quote that is still open.

    Record k is on line `lines[k]` and holds the cells from `firsts[k]` up to `firsts[k + 1]`.
    Comments, empty records and the empty cells at the end of a record are left out.
    The separator " " stands for any run of blanks, and "" for none.
    """

    cdef readonly object firsts, lines
    cdef readonly bytes rest  # from the record that was not finished
    cdef readonly int64_t line  # where `rest` starts
    cdef readonly str fault
    cdef readonly list doubtful_comments  # the lines of those that may be data
    cdef public bint is_plain  # $45, 5% and the like are text
    cdef bytes data
    cdef const char* source
    cdef Py_ssize_t at, end, size, count
    cdef char separator
    cdef uint8_t[::1] content  # the cells without their quotes, end to end
    cdef int32_t[::1] starts  # where each begins in `content`; one more for the end

    def __cinit__(self, bytes data not None, str separator, int64_t line, bint remarks):
        """With `remarks`, a # after a blank ends the line from the third cell on."""
        if len(data) >> 31 or not data.endswith(b"\n"):
            raise ValueError("data must be whole lines, of under 2 GiB")
        self.data, self.source, self.end, self.line = data, data, len(data), line
        self.separator = ord(separator or "\n")
        self.content = np.empty(self.end, np.uint8)
        self.starts = np.zeros(FIRST_CAPACITY, np.int32)
        self.fault, self.doubtful_comments = "", []
        cdef int64_t[::1] firsts = np.zeros(data.count(b"\n") + 1, np.int64)
        cdef int64_t[::1] lines = np.empty_like(firsts)
        cdef Py_ssize_t records = 0, start
        while self.at < self.end:
            start, lines[records] = self.at, self.line
            if not self.take_line(remarks):
                self.at, self.line = start, lines[records]
                break
            self.line += 1
            if self.count > firsts[records]:
                records += 1
                firsts[records] = self.count
        self.rest = data[self.at:]
        self.firsts, self.lines = np.asarray(firsts)[:records + 1], np.asarray(lines)[:records]

    def text(self, Py_ssize_t cell):
        cdef Py_ssize_t size = self.size_of(cell)
        return self.start_of(cell)[:size].decode("utf-8")

    def are_empty(self, cells):
        starts = np.asarray(self.starts)
        return starts[cells] == starts[cells + 1]

    def numbers(self, const int64_t[::1] cells):
        """The value and the Kind of each cell. Text gives NaN."""
        cdef double[::1] values = np.empty(cells.shape[0])
        cdef uint8_t[::1] kinds = np.empty(cells.shape[0], np.uint8)
        cdef Py_ssize_t k, size
        for k in range(cells.shape[0]):
            size = self.size_of(cells[k])
            kinds[k] = read_number(self.start_of(cells[k]), size, &values[k])
            if kinds[k] == TEXT and not self.is_plain and may_be_formatted(
                self.start_of(cells[k]), size
            ):
                values[k], kinds[k] = formatted(self.text(cells[k]))
        return np.asarray(values), np.asarray(kinds)

    def indices_in(self, NameTable table not None, const int64_t[::1] cells):
        """The index of each cell's text in `table`, which gains those that are new."""
        cdef int32_t[::1] indices = np.empty(cells.shape[0], np.int32)
        cdef Py_ssize_t k, size
        cdef int index
        for k in range(cells.shape[0]):
            size = self.size_of(cells[k])
            index = table.find(self.start_of(cells[k]), size)
            indices[k] = index if index >= 0 else table.add(self.start_of(cells[k]), size)
        return np.asarray(indices)

    cdef Py_ssize_t size_of(self, Py_ssize_t cell) except -1:
        if not 0 <= cell < self.count:
            raise IndexError(cell)
        return self.starts[cell + 1] - self.starts[cell]

    cdef const char* start_of(self, Py_ssize_t cell) except NULL:
        return <const char*>&self.content[self.starts[cell]]

    cdef bint take_line(self, bint remarks) except -1:
        cdef Py_ssize_t first = self.count, filled = self.count
        self.skip_blanks()
        if self.source[self.at] == c'#' and self.skip_comment():
            return True
        while True:
            if self.source[self.at] != c'"':
                self.take_bare(remarks and self.count - first >= 2)
            elif not self.take_quoted(remarks and self.count - first >= 2):
                return False
            if self.count - first == CELL_LIMIT:
                self.fault = f"the line has more than {<object>CELL_LIMIT:,} cells"
                return False
            self.count += 1
            if self.count == self.starts.shape[0]:
                self.starts = enlarged(self.starts, self.count)
            self.starts[self.count] = self.size
            if self.size > self.starts[self.count - 1]:
                filled = self.count
            self.at += 1
            if self.source[self.at - 1] == c'\n':
                self.count = filled
                return True
            self.skip_blanks()

    cdef void skip_blanks(self) noexcept:
        cdef Py_ssize_t size
        while self.source[self.at] != c'\t' or self.separator != c'\t':
            size = blank_size(self.source + self.at)
            if not size:
                return
            self.at += size

    cdef Py_ssize_t line_end(self) noexcept:
        return <const char*>memchr(self.source + self.at, c'\n', self.end - self.at) - self.source

    cdef bint skip_comment(self) except -1:
        """A spreadsheet's #N/A or #DIV/0! is no comment: a value is missing there."""
        cdef const char* text = self.source + self.at
        cdef Py_ssize_t size = self.line_end() - self.at, k = 1
        while c'A' <= text[k] <= c'Z' or text[k] in b"/0":
            k += 1
        if k > 3 and (text[k] in b"!?" or text[:k] == b"#N/A"):
            return False
        self.at += size + 1
        while text[size - 1] in b' \t,;"':
            size -= 1
        if text[1] not in b" \t" and (c'0' <= text[size - 1] <= c'9' or text[size - 1] == c'='):
            if memchr(text, self.separator, size):
                self.doubtful_comments.append(self.line)
        return True

    cdef bint at_remark(self) noexcept:
        return self.source[self.at] == c'#' and self.source[self.at - 1] in b" \t"

    cdef int take_bare(self, bint remarks) except -1:
        """Stops on the separator or the line's end."""
        cdef Py_ssize_t filled = self.size, blank = 0
        cdef char byte
        while True:
            byte = self.source[self.at]
            if byte in (c'\n', self.separator) or (byte == c'\t' and self.separator == c' '):
                break
            if remarks and self.at_remark():
                self.at = self.line_end()
                break
            self.content[self.size] = byte
            self.size += 1
            blank = blank or blank_size(self.source + self.at)
            if blank:
                blank -= 1
            else:
                filled = self.size
            self.at += 1
        self.size = filled
        return 0

    cdef bint take_quoted(self, bint remarks) except -1:
        cdef Py_ssize_t after
        while True:
            self.at += 1
            if self.at == self.end:
                return False
            if self.source[self.at] == c'"':
                self.at += 1
                if self.source[self.at] != c'"':
                    break
            self.line += self.source[self.at] == c'\n'
            self.content[self.size] = self.source[self.at]
            self.size += 1
        after = self.at
        if self.separator == c' ' and self.source[after] in b" \t":
            return True
        self.skip_blanks()
        if remarks and self.at_remark():
            self.at = self.line_end()
        if self.source[self.at] in (c'\n', self.separator):
            return True
        self.fault = "text follows a closing quote; write a quote inside quotes twice"
        return False


cdef inline Py_ssize_t blank_size(const char* at) noexcept:
    """The bytes of a blank, a no-break space, or the byte order mark of a joined file."""
    if at[0] in b" \t":
        return 1
    if at[0] == <char>0xC2 and at[1] == <char>0xA0:
        return 2
    return 3 if at[0] == <char>0xEF and at[1] == <char>0xBB and at[2] == <char>0xBF else 0


cdef bint may_be_formatted(const char* text, Py_ssize_t size) noexcept:
    """Spares most names the slow test."""
    cdef Py_ssize_t k, letters = 0, others = 0
    for k in range(size):
        if c'a' <= (text[k] | 32) <= c'z':
            letters += 1
        else:
            others += not c'0' <= text[k] <= c'9' and text[k] != c'_'
    return letters <= 3 and others > 0 and size <= SHORT_NUMBER


cdef int read_number(const char* text, Py_ssize_t size, double* value) except -1:
    cdef char[SHORT_NUMBER] copy
    cdef Py_ssize_t k, mark = -1, digits = 0, letters = 0
    cdef bint is_signed, may_group
    while size and text[0] == c' ':
        text, size = text + 1, size - 1
    while size and text[size - 1] == c' ':
        size -= 1
    for k in range(size):
        digits += c'0' <= text[k] <= c'9'
        letters += c'a' <= (text[k] | 32) <= c'z'
        if text[k] in b".,":
            mark = k
    if mark > 0 and text[mark] == c',' and size <= SHORT_NUMBER:
        memcpy(copy, text, size)
        copy[mark] = c'.'
        value[0] = to_double(copy, size) if mark < size - 1 else NAN
    else:
        value[0] = to_double(text, size)
    if isnan(value[0]):
        if not digits or letters > 1 or c'A' <= text[0] <= c'z':
            return TEXT
        value[0], kind = localised(text[:size].decode("utf-8"))
        return kind
    if mark < 0:
        return DIGITS if digits == size else UNMARKED
    is_signed = text[0] in b"+-"
    may_group = (
        SHORTEST_GROUPED <= size - is_signed <= LONGEST_GROUPED
        and digits == size - is_signed - 1
        and mark == size - 4
        and text[is_signed] != c'0'
    )
    if text[mark] == c'.':
        return POINT_OR_GROUP if may_group else POINT
    return COMMA_OR_GROUP if may_group else COMMA
