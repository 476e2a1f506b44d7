"""The grammar of an LP file. docs/lp.md states it."""

from affsolve.formats.lp.sections import KEYWORDS, UNSUPPORTED, Section
from affsolve.formats.messages import LineError
from affsolve.formats.text.recognition import LP_SOLVE
from affsolve.words.phrasing import quoted

cimport cython
from libc.math cimport INFINITY, isfinite, isnan
from libc.string cimport memchr

from affsolve.formats.lp.statements cimport Column, Statements
from affsolve.formats.lp.tokens cimport (
    ARROW, COLON, COMPARISON, END_OF_FILE, NAME, NUMBER, QUADRATIC, SIGN, TIMES, Token, Tokens,
    is_word, shown,
)
from affsolve.formats.text.number_parser cimport plus

cdef enum:
    LONGEST_KEYWORD = 15

cdef int MAXIMIZE = Section.MAXIMIZE, ROWS = Section.ROWS, CUTS = Section.CUTS
cdef int BOUNDS = Section.BOUNDS, GENERAL = Section.GENERAL, BINARY = Section.BINARY
cdef int END = Section.END

# By first letter, a bit for the length of each keyword: most names need no look in the table.
cdef int[256] KEYWORD_SIZES
for keyword in KEYWORDS:
    for letter in (keyword[0], keyword[0].upper()):
        KEYWORD_SIZES[ord(letter)] |= 1 << len(keyword.split()[0])

ONLY_LINEAR = "only linear programs are supported"


cdef struct Sum:
    bint variables
    bint numbers
    double constant


@cython.final
cdef class Parser:
    cdef readonly Statements statements
    cdef readonly str objective_name
    cdef readonly double constant
    cdef readonly bint maximize
    cdef readonly int used_columns
    cdef readonly dict first_lines
    cdef Tokens tokens
    cdef Token* this
    cdef Token* next
    cdef Token opening  # of the statement that is being read; only its line stays valid
    cdef int section, label

    def __init__(self, Tokens tokens not None):
        self.tokens, self.this, self.next = tokens, &tokens.this, &tokens.next
        self.statements = Statements(tokens.row_names, tokens.column_names)
        self.objective_name, self.first_lines = "obj", {}

    def read(self):
        cdef int section
        try:
            while self.this.kind != END_OF_FILE:
                self.opening, section = self.this[0], self.keyword()
                if section == END and self.section:
                    if line := self.tokens.skip_rest():
                        self.first_lines["after the end"] = line
                    return
                if section:
                    self.enter(section)
                else:
                    self.take_statement()
        except LineError as error:
            raise self.fault(str(error)) from None
        if not self.section:
            raise self.fault("the file holds only comments, and no model")
        self.first_lines["no end"] = self.this.line

    cdef int take_statement(self) except -1:
        if self.section in (ROWS, CUTS):
            self.take_row()
        elif self.section == BOUNDS:
            return self.take_bound()
        elif self.section in (GENERAL, BINARY):
            return self.take_integer()
        elif self.section in UNSUPPORTED:
            raise self.fault(f"the model has {UNSUPPORTED[self.section]}; {ONLY_LINEAR}")
        elif not self.section:
            raise self.unexpected("Minimize or Maximize")
        else:
            raise self.unexpected("a sign, or Subject To")
        self.used_columns = self.statements.column_names.size
        return 0

    cdef int keyword(self) except -1:
        """The section that this word opens, if it is no name here."""
        cdef Token* this = self.this
        cdef Token* next = self.next
        if this.kind != NAME or this.size > LONGEST_KEYWORD:
            return 0
        if not KEYWORD_SIZES[<unsigned char>this.text[0]] >> this.size & 1:
            return 0
        if next.kind == COLON and self.section >= ROWS:
            return 0
        if pair := self.two_words():
            return pair
        cdef int section = KEYWORDS.get(shown(this).lower(), 0)
        if not self.section:
            return section
        if next.kind == COLON:
            return section if section == ROWS else 0
        if next.kind == COMPARISON or is_word(next, "free") and self.section == BOUNDS:
            return 0
        if this.follows_blank and self.known_column() >= 0:
            return 0
        may_precede_sign = section == BOUNDS or section == ROWS and self.section < ROWS
        return 0 if next.kind == SIGN and not may_precede_sign else section

    cdef int two_words(self) except -1:
        if self.next.kind != NAME:
            return 0
        return KEYWORDS.get(f"{shown(self.this)} {shown(self.next)}".lower(), 0)

    cdef int enter(self, int section) except -1:
        if self.section and section <= MAXIMIZE or is_word(self.next, "multi-objectives"):
            raise self.fault("the model has several objectives; only one is supported")
        if not self.section and section > MAXIMIZE:
            if section != ROWS:
                raise self.unexpected("Minimize or Maximize")
            self.first_lines["no objective"] = self.this.line
        if self.two_words():
            self.tokens.advance()
        self.tokens.advance()
        if self.this.kind == COLON:
            self.tokens.advance()
        self.section = section
        if section <= MAXIMIZE:
            self.take_objective()
        return 0

    cdef int take_objective(self) except -1:
        self.maximize = self.section == MAXIMIZE
        if self.is_label():
            self.objective_name = self.this.text[:self.this.size].decode("utf-8")
            self.tokens.advance()
            self.tokens.advance()
        self.constant = self.take_sum().constant
        self.used_columns = self.statements.column_names.size
        if not isfinite(self.constant):
            raise self.tokens.error(&self.opening, "the objective's constant is infinite")
        return 0

    cdef inline bint is_label(self) noexcept:
        return self.next.kind == COLON and self.this.kind in (NAME, NUMBER)

    cdef inline bint is_infinity(self) noexcept:
        return self.this.text[0] in b"iI" and (
            is_word(self.this, "inf") or is_word(self.this, "infinity")
        )

    cdef inline double take_signs(self) except 0:
        cdef double sign = 1
        while self.this.kind == SIGN:
            sign *= self.this.value
            self.tokens.advance()
        return sign

    cdef Sum take_sum(self, bint may_be_limit=False) except *:
        """Terms up to the first that has no sign. A number alone at a line's end may be a limit."""
        cdef Sum found = Sum(0, 0, 0)
        cdef double value
        cdef bint is_signed
        while True:
            is_signed = self.this.kind == SIGN
            if not is_signed and (found.variables or found.numbers or not self.opens_term()):
                return found
            value = self.take_signs()
            if self.this.kind == NAME and c'0' <= self.this.text[0] <= c'9' and not self.is_label():
                raise self.fault("in a file from HiGHS, a number in a row needs its sign")
            if self.this.kind == NUMBER or self.is_infinity():
                value *= self.take_number()
                if may_be_limit and not found.variables and self.this.opens_line:
                    return Sum(0, 1, plus(found.constant, value))
                if self.this.kind == TIMES:
                    self.tokens.advance()
                elif self.this.kind != NAME or self.is_label() or self.opens_section():
                    found.numbers, found.constant = 1, plus(found.constant, value)
                    continue
            if self.this.kind != NAME or self.is_label() or self.opens_section():
                raise self.unexpected("a number or a name")
            self.take_variable(value)
            found.variables = 1

    cdef bint opens_term(self) except -1:
        if self.is_label() or self.this.kind not in (NAME, NUMBER):
            return False
        return not self.opens_section()

    cdef inline bint opens_section(self) except -1:
        """Whether a section opens here, where a name could stand too."""
        if self.section > MAXIMIZE and self.this.follows_blank:
            return False
        cdef int section = self.keyword()
        if not section or self.two_words():
            return section
        is_usual = section in (ROWS, BOUNDS, END) or not self.this.follows_blank
        return self.this.opens_line and is_usual

    cdef double take_number(self) except? -1:
        cdef double value = self.this.value if self.this.kind == NUMBER else INFINITY
        self.tokens.advance()
        if self.this.kind == NAME and not (self.this.follows_blank or self.this.opens_line):
            if self.this.text[0] == c',':
                raise self.fault("a number has a comma; write a decimal point, and no grouping")
            if self.this.text[0] in b"/%":
                raise self.fault("a number is a fraction or a percentage; write it as a decimal")
        return value

    cdef inline int column(self) except -1:
        cdef Token* name = self.this
        if name.text[0] == c'(' and not memchr(name.text, c')', name.size):
            raise self.fault("brackets cannot group terms; multiply them out")
        if name.text[name.size - 1] == c';':
            raise self.unexpected("a name")
        return self.statements.column(name)

    cdef inline int take_variable(self, double value) except -1:
        cdef int column = self.column()
        if self.section <= MAXIMIZE:
            value = plus(self.statements.column_table[column].cost, value)
            self.statements.column_table[column].cost = value
        else:
            value = self.statements.add_entry(column, value)
        if not isfinite(value):
            raise self.fault(f"the coefficient of {shown(self.this)} is infinite")
        return self.tokens.advance()

    cdef double take_limit(self) except? -1:
        cdef double sign = self.take_signs()
        if self.this.kind == NAME and not isnan(self.this.value):
            self.this.kind = NUMBER
        if self.is_label() or not (self.this.kind == NUMBER or self.is_infinity()):
            if self.this.opens_line:
                raise self.tokens.error(&self.opening, f"{self.subject()} has no right-hand side")
            raise self.unexpected("a number; variables belong on the left")
        return sign * self.take_number()

    cdef int take_comparison(self) except -2:
        cdef int side = <int>self.this.value
        if self.this.kind != COMPARISON:
            if self.this.kind == END_OF_FILE or self.is_label() or self.keyword():
                raise self.tokens.error(&self.opening, f"{self.subject()} has no <=, >= or =")
            raise self.unexpected("a sign, <=, >= or =")
        self.tokens.advance()
        return side

    cdef int take_row(self) except -1:
        cdef Column limits = Column(0, -INFINITY, INFINITY, 0, 0)
        self.take_label()
        cdef Sum left = self.take_sum(), terms = left
        cdef int side = self.take_comparison()
        if not left.variables:
            terms = self.take_sum(True)
            if not (terms.variables or terms.numbers):
                self.take_limit()
        if left.variables:
            _limit(&limits, side, plus(self.take_limit(), -left.constant))
        elif not terms.variables and self.this.kind != COMPARISON:
            _limit(&limits, side, plus(terms.constant, -left.constant))
            terms.constant = left.constant
        else:
            _limit(&limits, -side, plus(left.constant, -terms.constant))
            if self.this.kind == COMPARISON:
                self.take_same_comparison(side)
                _limit(&limits, side, plus(self.take_limit(), -terms.constant))
        if not isfinite(terms.constant) or isnan(limits.lower) or isnan(limits.upper):
            raise self.tokens.error(&self.opening, f"{self.subject()} has an infinite term")
        if not (self.this.opens_line or self.is_label() or self.keyword()):
            raise self.unexpected("the end of the row; only one number may follow <=, >= or =")
        if terms.constant:
            self.first_lines.setdefault("constant", self.opening.line)
        if self.section == CUTS:
            self.first_lines.setdefault("cuts", self.opening.line)
            self.statements.drop_row()
            return 0
        return self.statements.end_row(limits.lower, limits.upper, self.opening.line, self.label)

    cdef int take_same_comparison(self, int side) except -1:
        if not side or self.this.value != side:
            raise self.fault("two comparisons must both be <=, or both >=")
        return self.tokens.advance()

    cdef int take_label(self) except -1:
        self.label = -1
        if not self.is_label():
            if self.this.kind == NAME and self.next.opens_line and self.next.kind in (NAME, NUMBER):
                raise self.fault(f"'{shown(self.this)}' is neither a section nor a term")
            return 0
        if self.statements.row_names.find(self.this.text, self.this.size) >= 0:
            raise self.fault(f"the row {shown(self.this)} is given twice")
        self.label = self.statements.row_names.add(self.this.text, self.this.size)
        if is_word(self.this, "bounds"):
            self.first_lines["bounds as a row"] = self.this.line
        self.tokens.advance()
        return self.tokens.advance()

    cdef int take_bound(self) except -1:
        cdef int index, side = 0
        cdef double limit = 0
        cdef bint has_left = self.this.kind in (SIGN, NUMBER) or self.is_infinity()
        self.label = -1
        if self.this.kind == NAME and not isnan(self.this.value) and self.next.kind == COMPARISON:
            limit, index = self.this.value, self.known_column()
            self.tokens.advance()
            side, has_left = self.take_comparison(), True
            if self.is_limit_of(index, side):
                _limit(&self.statements.column_table[index], side, self.take_limit())
                return 0
        elif has_left:
            limit = self.take_signs()
            if self.this.kind == NUMBER or self.is_infinity():
                limit *= self.take_number()
            if self.this.kind == NAME and not self.this.opens_line:
                raise self.fault("a bound takes no coefficient; put this under Subject To")
            side = self.take_comparison()
        if self.this.kind != NAME or self.is_label():
            raise self.unexpected("a bound, such as x <= 4 or x free")
        index = self.column()
        cdef Column* column = &self.statements.column_table[index]
        self.tokens.advance()
        if has_left:
            _limit(column, -side, limit)
            if self.this.kind == COMPARISON:
                self.take_same_comparison(side)
                _limit(column, side, self.take_limit())
        elif is_word(self.this, "free"):
            column.lower, column.upper = -INFINITY, INFINITY
            self.tokens.advance()
        elif self.this.kind == COMPARISON:
            side = self.take_comparison()
            _limit(column, side, self.take_limit())
        else:
            name = self.statements.column_names.name(index)
            cause = f"'{quoted(name)}' is neither a section nor a bound, such as x <= 4 or x free"
            raise self.tokens.error(&self.opening, cause)
        return 0

    cdef int known_column(self) except -2:
        return self.statements.column_names.find(self.this.text, self.this.size)

    cdef bint is_limit_of(self, int column, int side) except -1:
        """In `3 <= 4`, where either may be a name: whether this is a limit of the first."""
        if column < 0 or self.next.kind == COMPARISON:
            return False
        if self.this.kind == SIGN or not side:
            return True
        if self.this.kind == NAME and isnan(self.this.value):
            return False
        if self.known_column() >= 0:
            raise self.fault("both sides of the bound are names of variables; export it as MPS")
        return True

    cdef int take_integer(self) except -1:
        if self.this.kind != NAME:
            raise self.unexpected("the name of an integer variable")
        cdef int index = self.column()
        self.statements.column_table[index].integer |= 2 if self.section == BINARY else 1
        return self.tokens.advance()

    cdef str subject(self):
        if self.label < 0:
            return "the bound" if self.section == BOUNDS else "the row"
        return f"the row {quoted(self.statements.row_names.name(self.label))}"

    cdef object fault(self, str cause):
        return self.tokens.error(self.this, cause)

    cdef object unexpected(self, str expected):
        cdef Token* this = self.this
        if this.kind in (QUADRATIC, TIMES):
            return self.fault(f"the model has a quadratic term or a product; {ONLY_LINEAR}")
        if this.kind == ARROW:
            return self.fault(f"the model has an indicator constraint; {ONLY_LINEAR}")
        if this.kind == END_OF_FILE:
            return self.fault("the file ends in the middle of a statement")
        if this.text[this.size - 1] == c';':
            return self.fault(f"a statement ends in a semicolon: {LP_SOLVE}")
        return self.fault(f"found '{shown(this)}', but expected {expected}")


cdef inline void _limit(Column* limits, int side, double value) noexcept:
    if side <= 0:
        limits.upper = value
    if side >= 0:
        limits.lower = value
