"""The two ways to cut an MPS line into fields: at blanks, and at fixed positions."""

cdef enum:
    FIELD_COUNT = 6
    # Punched cards carried a label in columns 73 to 80.
    LABEL_START = 72
    LABEL_END = 80

# Counted from 0, ends excluded. Fields 4 and 6 hold numbers, which writers let run over their end.
cdef int[FIELD_COUNT + 1] STARTS = [0, 1, 4, FIELD_3_START, 24, 39, 49]
cdef int[FIELD_COUNT + 1] ENDS = [0, 3, 12, 22, 36, 47, 61]


cdef inline bint is_blank(char byte) noexcept:
    return byte == c' ' or c'\t' <= byte <= c'\r'


cdef void split_free(const char* line, const char* end, Fields* words) noexcept:
    """Cuts at blanks. The line's LF is at `end`, and stops each word."""
    cdef const char* at = line
    cdef const char* start
    cdef unsigned char bits = 0
    cdef bint tab_seen = False
    cdef int count = 0
    words.tabbed = False
    while count < MAX_WORDS:
        while at[0] == c' ':
            at += 1
        if at == end:
            break
        if is_blank(at[0]):
            tab_seen = True
            at += 1
            continue
        start = at
        while not is_blank(at[0]):
            bits |= <unsigned char>at[0]
            at += 1
        words.word[count] = Word(start, at - start)
        words.tabbed = tab_seen
        count += 1
    words.count = count
    words.naming = UNKNOWN
    words.ascii = bits < 0x80


cdef bint split_fixed(const char* line, const Fields* words, bint typed, Fields* fields) noexcept:
    """Joins the words that share a field, and tells whether the line keeps to the positions.

    `typed` lines start with field 1. Some writers pad names by characters, and some by bytes.
    """
    if words.tabbed:
        return False
    if not words.ascii and join(line, words, typed, True, fields):
        return True
    return join(line, words, typed, False, fields)


cdef bint join(
    const char* line, const Fields* words, bint typed, bint by_characters, Fields* fields
) noexcept:
    cdef int k, field, previous = 0 if typed else 1
    cdef Py_ssize_t start, end, shift = 0
    cdef bint maybe_comment = False, aligned = False
    cdef Word word
    cdef Word* last
    fields.count = 0
    fields.naming = UNNAMED
    for k in range(words.count):
        word = words.word[k]
        start = position(line, word.start, by_characters)
        end = position(line, word.start + word.size, by_characters)
        if 0 < k == words.count - 1 and LABEL_START <= start and end <= LABEL_END:
            return True
        # CPLEX and SCIP give numbers more room, which pushes the later fields to the right.
        # Their names start exactly in place; a line with a stray word seldom does.
        aligned |= start == FIELD_3_START
        if aligned and previous == 4:
            shift = max(0, start - STARTS[5])
        field = field_at(start - shift, end - shift)
        if aligned and previous in (3, 5) and start - shift >= STARTS[previous + 1]:
            field = previous + 1
        if word.start[0] == c'$' and previous >= 2 and field != previous:
            maybe_comment = True
        if k > 0 and field == previous and field in (2, 3, 5):
            last = &fields.word[fields.count - 1]
            last.size = word.start + word.size - last.start
        elif field == previous + 1 or (field == 3 and previous == 1):
            fields.word[fields.count] = word
            fields.count += 1
            previous = field
            if field == 2:
                fields.naming = NAMED
        elif maybe_comment:
            append_rest(words, k, fields)
            return True
        else:
            return False
    return True


cdef void append_rest(const Fields* words, int first, Fields* fields) noexcept:
    cdef int k
    for k in range(first, words.count):
        fields.word[fields.count] = words.word[k]
        fields.count += 1


cdef inline Py_ssize_t position(const char* line, const char* at, bint by_characters) noexcept:
    cdef Py_ssize_t k, count = at - line
    if by_characters:
        for k in range(at - line):
            count -= (line[k] & 0xC0) == 0x80
    return count


cdef inline int field_at(Py_ssize_t start, Py_ssize_t end) noexcept:
    """The field that holds this span, or 0."""
    cdef int field
    for field in range(1, FIELD_COUNT + 1):
        if start < ENDS[field]:
            if start >= STARTS[field] and (end <= ENDS[field] or field in (4, 6)):
                return field
            break
    return 0
