"""Cuts LP text into tokens, a block at a time, and looks one token ahead."""

from affsolve.formats.messages import FormatError
from affsolve.words.phrasing import quoted

cimport cython
from libc.math cimport NAN
from libc.string cimport memcmp, memmove, strchr, strlen

from affsolve.formats.text.number_parser cimport to_double

HIGHS_COMMENT = "File written by HiGHS"

cdef enum:
    KEPT_COMMENTS = 20
    # A table of more names than this is not in the cache. So many bytes ahead, they are fetched.
    CACHED_NAMES = 10000
    SCOUTED_BYTES = 256

# What a byte can be. Each chunk ends in a zero byte, which is none of these.
cdef enum:
    BLANK = 1
    DIGIT = 2
    LETTER = 4  # or anything else that is simply part of a name
    OPENER = 8
    WIDE = 16  # starts a typeset blank or operator, among other characters

cdef unsigned char[256] CLASSES
cdef int byte
for byte in range(256):
    CLASSES[byte] = LETTER if byte > 32 and byte not in b"+-<>=:*^\\\x7f" else 0
for byte in b" \t\v\f":
    CLASSES[byte] = BLANK
for byte in b"0123456789":
    CLASSES[byte] = DIGIT
for byte in b"[(":
    CLASSES[byte] = OPENER
for byte in b"\xc2\xe2\xef":
    CLASSES[byte] = WIDE


@cython.final
cdef class Tokens:
    def __init__(self, text):
        self.file, self.chunks, self.comments = text.file, text.chunks, []
        self.row_names, self.column_names = NameTable(), NameTable()
        self.chunk, self.line = b"", 1
        self.at = self.safe_end = self.scouted = self.chunk
        self.advance()
        self.advance()

    cdef int advance(self) except -1:
        self.this = self.next
        cdef Token* token = &self.next
        token.follows_blank = self.at[0] == c' '
        self.at += token.follows_blank
        if self.at >= self.safe_end or not 32 < self.at[0] < 0xC2 or self.at[0] == c'\\':
            self.skip_space()
        cdef const unsigned char* at = self.at
        cdef const unsigned char* end = at + 1
        cdef const unsigned char* word_end
        cdef bint may_be_name
        token.text, token.opens_line = <const char*>at, self.line != self.this.line
        token.line, token.size = self.line, 1
        if CLASSES[at[0]] & DIGIT or at[0] == c'.' and CLASSES[at[1]] & DIGIT:
            token.kind, end = NUMBER, _number_end(at)
            may_be_name = self.has_digit_names and self.this.kind != SIGN
            if token.opens_line or may_be_name:
                word_end = _name_end(at)
                if may_be_name or word_end[0] == c':':
                    token.kind, end = NAME, max(end, word_end)
            token.value = to_double(token.text, end - at)
        elif at[0] == c'-' and at[1] == c'>':
            token.kind, end = ARROW, at + 2
        elif at[0] in b"+-":
            token.kind, token.value = SIGN, 1 if at[0] == c'+' else -1
        elif at[0] in b"<=>":
            end += at[1] == c'=' or at[0] == c'=' and at[1] in b"<>"
            token.kind = COMPARISON
            token.value = <int>at[end - at - 1 if at[0] == c'=' else 0] - <int>c'='
        elif at[0] in b":*[]^":
            token.kind = COLON if at[0] == c':' else TIMES if at[0] == c'*' else QUADRATIC
        elif CLASSES[at[0]] & WIDE and _typeset(at) in b"<>-~":
            token.kind, end = COMPARISON if _typeset(at) in b"<>" else SIGN, at + 3
            token.value = 1 if _typeset(at) == c'>' else -1
        elif CLASSES[at[0]]:
            token.kind, token.value, end = NAME, NAN, _name_end(at)
        elif at[0]:
            raise self.error(token, f"the character '{shown(token)}' has no meaning here")
        else:
            token.kind, token.line, token.opens_line, end = END_OF_FILE, self.this.line, True, at
        if end - at >= LONGEST_TOKEN:
            raise self.error(token, f"a name or number has {<object>LONGEST_TOKEN:,} bytes or more")
        token.size, self.at = end - at, end
        if self.scouted - end < SCOUTED_BYTES and self.column_names.size > CACHED_NAMES:
            self.scout()
        return 0

    cdef void scout(self) noexcept:
        """Takes each word that starts like a name for one. A wrong guess costs only time."""
        cdef const unsigned char* at = max(self.at, self.scouted)
        cdef const unsigned char* end = at + min(self.safe_end - at, <Py_ssize_t>SCOUTED_BYTES)
        cdef const unsigned char* word
        while at < end:
            word = at
            while at[0] > c' ' and at[0] != c':' and at - word < SCOUTED_BYTES:
                at += 1
            if at[0] == c':':
                self.row_names.prefetch(<const char*>word, at - word)
            elif CLASSES[word[0]] & LETTER:
                self.column_names.prefetch(<const char*>word, at - word)
            at += at[0] != 0
        self.scouted = at

    cdef int refill(self) except -1:
        """Take the next chunk. One that ends inside a line is not read to its very end."""
        if self.this.size:
            self.this.text = <char*>memmove(self.kept, self.this.text, self.this.size)
        chunk = next(self.chunks, None)
        self.is_last_chunk = chunk is None
        self.chunk = <bytes>self.at + (chunk or b"")
        self.at = self.scouted = self.chunk
        self.safe_end = self.at + len(self.chunk)
        if not self.is_last_chunk and not self.chunk.endswith(b"\n"):
            self.safe_end -= min(len(self.chunk), LONGEST_TOKEN + 4)
        return 0

    cdef int skip_space(self) except -1:
        while True:
            if self.at >= self.safe_end and not self.is_last_chunk:
                self.refill()
                continue
            if CLASSES[self.at[0]] & BLANK:
                self.at += 1
            elif self.at[0] == c'\n':
                self.at, self.line = self.at + 1, self.line + 1
                self.next.follows_blank = False
                continue
            elif self.at[0] == c'\\':
                self.skip_comment()
            elif CLASSES[self.at[0]] & WIDE and _typeset(self.at) == c' ':
                self.at += 2 if self.at[0] == 0xC2 else 3
            else:
                return 0
            self.next.follows_blank = True

    cdef int skip_comment(self) except -1:
        cdef const unsigned char* end = <const unsigned char*>strchr(<const char*>self.at, c'\n')
        if end and len(self.comments) < KEPT_COMMENTS:
            size = min(end - self.at, LONGEST_TOKEN)
            self.comments.append((<const char*>self.at)[:size].decode("utf-8", "ignore"))
            # HiGHS lets a name start with a digit, but gives each number in a row a sign.
            self.has_digit_names |= self.line == 1 and HIGHS_COMMENT in self.comments[0]
        while not end:
            self.at += strlen(<const char*>self.at)
            if self.is_last_chunk:
                return 0
            self.refill()
            end = <const unsigned char*>strchr(<const char*>self.at, c'\n')
        self.at = end
        return 0

    cdef int64_t skip_rest(self) except -1:
        """Returns the line of any token after this one. An archive's checksum comes last."""
        for _ in self.chunks:
            pass
        return 0 if self.next.kind == END_OF_FILE else self.next.line

    cdef object error(self, const Token* token, str cause):
        return FormatError(self.file, token.line or None, cause)


cdef str shown(const Token* token):
    return quoted(token.text[:token.size].decode("utf-8", "replace"))


cdef bint is_word(const Token* token, const char* word) noexcept:
    """`word` is in lower case."""
    cdef int k
    if token.kind != NAME:
        return False
    for k in range(token.size):
        if token.text[k] + 32 * (c'A' <= token.text[k] <= c'Z') != word[k]:
            return False
    return word[token.size] == 0


cdef char _typeset(const unsigned char* at) noexcept:
    """The plain form of a character, `~` for a dash, which may be part of a name, or 0."""
    if at[0] == 0xC2:
        return c' ' if at[1] == 0xA0 else 0
    if not at[1]:
        return 0
    if not memcmp(at, b"\xef\xbb\xbf", 3):
        return c' '
    if not memcmp(at, b"\xe2\x89", 2) and at[2] in (0xA4, 0xA5):
        return c'<' if at[2] == 0xA4 else c'>'
    if not memcmp(at, b"\xe2\x88\x92", 3):
        return c'-'
    return 0 if memcmp(at, b"\xe2\x80\x93", 3) else c'~'


cdef inline const unsigned char* _number_end(const unsigned char* at) noexcept:
    while CLASSES[at[0]] & DIGIT:
        at += 1
    at += at[0] == c'.'
    while CLASSES[at[0]] & DIGIT:
        at += 1
    if at[0] in b"eE" and CLASSES[at[1 + (at[1] in b"+-")]] & DIGIT:
        at += 2
        while CLASSES[at[0]] & DIGIT:
            at += 1
    return at


cdef inline const unsigned char* _name_end(const unsigned char* start) noexcept:
    cdef const unsigned char* at = start + 1
    cdef Token word
    while at - start < LONGEST_TOKEN:
        if CLASSES[at[0]] & (LETTER | DIGIT):
            at += 1
        elif CLASSES[at[0]] & OPENER:
            at = _index_end(at, start + LONGEST_TOKEN)
        elif CLASSES[at[0]] & WIDE and _typeset(at) in b"\0~":
            at += 1
        else:
            break
    if at[0] == c'-':
        word.kind, word.text, word.size = NAME, <const char*>start, 15
        if at - start == 4 and is_word(&word, "semi-continuous"):
            return start + word.size
        word.size = 16
        if at - start == 5 and is_word(&word, "multi-objectives"):
            return start + word.size
    return at


cdef const unsigned char* _index_end(
    const unsigned char* opener, const unsigned char* limit
) noexcept:
    """An index such as [a-b,1] belongs to the name, whatever is in it but blanks."""
    cdef const unsigned char* at = opener + 1
    while at < limit and at[0] > 32 and at[0] not in b"[(":
        if at[0] in b"])":
            return at + 1
        at += 1
    return opener + 1
