"""The outline of an MPS file: sections, markers and the end. The scanner takes the data lines."""

from __future__ import annotations

import math
import re
from itertools import pairwise

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.mps.model import Heading, build_problem
from affsolve.formats.mps.records import Section
from affsolve.formats.mps.scanner import Scanner
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.number_parser import parse_number
from affsolve.formats.text.recognition import not_a_model
from affsolve.problem import Problem
from affsolve.words.phrasing import quoted

DATA_SECTIONS = {
    "ROWS": Section.ROWS,
    "LAZYCONS": Section.ROWS,
    "DELAYEDROWS": Section.ROWS,
    "USERCUTS": Section.USERCUTS,
    "MODELCUTS": Section.USERCUTS,
    "COLUMNS": Section.COLUMNS,
    "RHS": Section.RHS,
    "RANGES": Section.RANGES,
    "BOUNDS": Section.BOUNDS,
}
VALUE_SECTIONS = {"OBJSENSE", "OBJSENS", "OBJNAME"}
UNSUPPORTED_SECTIONS = {
    "QUADOBJ": "a quadratic objective",
    "QMATRIX": "a quadratic objective",
    "QUADS": "a quadratic objective",
    "HESSIAN": "a quadratic objective",
    "QSECTION": "quadratic terms",
    "QCMATRIX": "a quadratic constraint",
    "CSECTION": "a conic constraint",
    "INDICATORS": "indicator constraints",
    "SOS": "special ordered sets",
    "SETS": "special ordered sets",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
}
KEYWORDS = {"NAME", "ENDATA", *DATA_SECTIONS, *VALUE_SECTIONS, *UNSUPPORTED_SECTIONS}
SENSES = {
    stem + ending: stem == "MAX" for stem in ("MAX", "MIN") for ending in ("", "IMIZE", "IMISE")
}

WORD = re.compile(r"\S+", re.ASCII)
SENSE_COMMENT = re.compile(r"\*\s*SENSE\s*:\s*(MAX|MIN)(IMI[SZ]E)?\s*$", re.IGNORECASE | re.ASCII)
# OR-Tools counts its columns in a comment, and lists those without entries in BOUNDS only.
COLUMN_COUNT_COMMENT = re.compile(r"\*\s+Variables\s+: ([0-9]{1,9})\s*$")
GLPK_COMMENT = re.compile(r"\* Format: +(Fixed|Free) MPS\s*$")
LP_SOLVE_COMMENT = re.compile(r"\*<meta origsense='(MAX|MIN)'>")
MAX_REMARK = re.compile(r"\(\s*MAX(IMI[SZ]E)?\s*\)|\sMAXIMI[SZ]E$", re.IGNORECASE)
# What may follow the model's name: a remark set off by blanks or brackets, or COIN-OR's FREE.
AFTER_NAME = re.compile(r"\s\s|\t|\s[($]|\sFREE$")

# Lines that are not data are slow to read. This many, beyond two markers a column, are no model.
IDLE_LINE_LIMIT = 200_000


def read_mps(text: Text) -> Problem:
    """The model in `text`, which is read to its end: a checksum or a quadratic part may wait."""
    outline = _Outline(text.file)
    try:
        for chunk in text.chunks:
            for line, complaint in outline.scanner.scan(chunk):
                outline.take(line, complaint)
        outline.finish()
    except LineError as error:
        raise FormatError(text.file, outline.scanner.line, str(error)) from None
    return build_problem(outline.scanner.tables, outline.heading, outline.warnings, text.file)


class _Outline:
    def __init__(self, file: str) -> None:
        self.file = file
        self.scanner = Scanner(KEYWORDS)
        self.heading = Heading()
        self.warnings: list[str] = []
        self.keyword = ""  # of the current section
        self.keyword_line = 0
        self.seen: set[str] = set()
        self.awaits_value = False
        self.stated_sense: bool | None = None
        self.comment_sense: bool | None = None
        self.lp_solve_sense: bool | None = None
        self.name_says_max = False
        self.first_ignored_line = 0
        self.idle_lines = 0

    def take(self, line: str, complaint: str) -> None:
        """Deal with a line that the scanner, for the reason `complaint`, did not take as data."""
        self.idle_lines += 1
        if self.idle_lines > IDLE_LINE_LIMIT + 2 * self.scanner.tables.column_names.size:
            raise LineError(f"more than {IDLE_LINE_LIMIT:,} lines add nothing to the model")
        words = WORD.findall(line)
        if line.startswith("*"):
            self._take_comment(line)
        elif self.keyword == "COLUMNS" and (marker := _marker(words)):
            self._mark(marker)
        elif self._is_header(line, words):
            self._open(words[0].upper(), line.strip()[len(words[0]) :].strip())
        elif self._is_comment(words):
            pass
        elif self.awaits_value:
            self._take_value(line.strip())
        elif self.keyword in UNSUPPORTED_SECTIONS:
            part = UNSUPPORTED_SECTIONS[self.keyword]
            cause = f"the {self.keyword} section holds {part}; only linear programs are supported"
            raise FormatError(self.file, self.keyword_line, cause)
        elif "ENDATA" in self.seen:
            self.first_ignored_line = self.first_ignored_line or self.scanner.line
        else:
            raise LineError(self._cause(line, words, complaint))

    def finish(self) -> None:
        if not self.seen:
            raise LineError("the file holds only comments, and no model")
        if "ENDATA" not in self.seen:
            raise LineError(f"the file ends in the {self.keyword} section, with no ENDATA")
        self.warnings += self.scanner.warnings()
        if self.scanner.marked_integer:
            self.warnings.append("An INTORG marker has no INTEND: every column after it is marked.")
        if self.first_ignored_line:
            self.warnings.append(
                f"The text after ENDATA, from line {self.first_ignored_line}, is ignored."
            )
        if {self.stated_sense, self.comment_sense} == {True, False}:
            self.warnings.append("OBJSENSE and the *SENSE comment disagree; OBJSENSE is used.")
        if self.name_says_max and {self.stated_sense, self.comment_sense} == {None}:
            self.warnings.append("MAX on the NAME line is ignored; only OBJSENSE sets the sense.")
        self.heading.maximize = bool(
            self.comment_sense if self.stated_sense is None else self.stated_sense
        )
        if self.lp_solve_sense is not None:
            # lp_solve gives the constant of the minimization that it holds. Where it writes no
            # OBJSENSE, the costs are those of that minimization too.
            self.heading.rhs_is_constant = not (self.lp_solve_sense and self.heading.maximize)
            self.heading.is_negated = self.lp_solve_sense and self.stated_sense is None

    def _take_comment(self, line: str) -> None:
        if "ROWS" in self.seen:
            return
        if match := SENSE_COMMENT.match(line):
            self.comment_sense = SENSES[match[1].upper()]
        elif match := COLUMN_COUNT_COMMENT.match(line):
            self.scanner.announced_columns = int(match[1])
        elif GLPK_COMMENT.match(line):
            self.heading.by_glpk = True
        elif match := LP_SOLVE_COMMENT.match(line):
            self.lp_solve_sense = SENSES[match[1]]

    def _is_declared(self, name: str) -> bool:
        tables = self.scanner.tables
        return name in tables.row_names or name in tables.column_names

    def _is_header(self, line: str, words: list[str]) -> bool:
        """A keyword can also be a name, at the start of a faulty data line."""
        keyword = words[0].upper()
        indented = line[0].isspace()
        if keyword not in KEYWORDS or (indented and self.awaits_value and len(words) == 1):
            return False
        if "ENDATA" in self.seen:
            return keyword == "ENDATA" or keyword in UNSUPPORTED_SECTIONS
        if self.scanner.section == Section.NO_DATA and not (indented and "ROWS" in self.seen):
            return True
        if len(words) == 1 or words[1].startswith("$"):
            return not (indented and words[0] in self.scanner.tables.column_names)
        if keyword not in DATA_SECTIONS and keyword != "ENDATA":
            return not (indented and self._is_declared(words[0]))
        # Some writers repeat the set's name or put a label after the keyword.
        has_label = len(words) == 2 and not self._is_declared(words[1])
        return has_label and not indented and keyword != self.keyword

    def _is_comment(self, words: list[str]) -> bool:
        """After a blank, * and $ can also start a name: a faulty data line must not vanish."""
        if words[0][0] not in "*$":
            return False
        if self.awaits_value and self.keyword == "OBJNAME":
            return not words[0].strip("*$")
        if self.scanner.section not in (Section.COLUMNS, Section.RHS, Section.RANGES):
            return True
        if self._is_declared(words[0]):
            return False
        return not words[0].strip("*$") or not any(
            word in self.scanner.tables.row_names or not math.isnan(parse_number(word))
            for word in words[1:3]
        )

    def _open(self, keyword: str, rest: str) -> None:
        if self.awaits_value:
            raise FormatError(self.file, self.keyword_line, f"{self.keyword} has no value")
        if keyword == "NAME" and "ROWS" in self.seen:
            raise LineError("NAME starts a second model, but the first has no ENDATA")
        if keyword in DATA_SECTIONS.keys() - {"ROWS"} and "ROWS" not in self.seen:
            raise LineError(f"{keyword} comes before any ROWS section")
        if keyword == "ENDATA" and "COLUMNS" not in self.seen:
            raise LineError("ENDATA comes before any COLUMNS section")
        if DATA_SECTIONS.get(keyword) == Section.USERCUTS and keyword not in self.seen:
            self.warnings.append(f"The {keyword} rows are left out: they are no part of the LP.")
        self.keyword, self.keyword_line = keyword, self.scanner.line
        self.seen.add(keyword)
        self.scanner.enter(DATA_SECTIONS.get(keyword, Section.NO_DATA))
        self.awaits_value = keyword in VALUE_SECTIONS
        if keyword == "NAME":
            self.heading.name = AFTER_NAME.split(rest, maxsplit=1)[0]
            self.name_says_max = bool(MAX_REMARK.search(rest))
        elif self.awaits_value and rest and not self._is_comment(rest.split()):
            self._take_value(rest)

    def _take_value(self, value: str) -> None:
        self.awaits_value = False
        value = re.split(r"\s\$(?:\s|$)", value, maxsplit=1)[0].rstrip()
        if self.keyword == "OBJNAME":
            if self.heading.objective not in ("", value):
                raise LineError("a second OBJNAME contradicts the first")
            self.heading.objective, self.heading.objective_line = value, self.scanner.line
            return
        sense = SENSES.get(value.partition("$")[0].strip().upper())
        if sense is None:
            raise LineError(f"OBJSENSE must be MAX or MIN, not {quoted(value)}")
        if self.stated_sense not in (None, sense):
            raise LineError("a second OBJSENSE contradicts the first")
        self.stated_sense = sense

    def _mark(self, marker: str) -> None:
        if marker.startswith("SOS"):
            raise LineError("an SOS marker opens a special ordered set, which is not supported")
        if marker not in ("INTORG", "INTEND"):
            raise LineError(f"the marker {quoted(marker)} is neither INTORG nor INTEND")
        self.scanner.marked_integer = marker == "INTORG"

    def _cause(self, line: str, words: list[str], complaint: str) -> str:
        if words[0] == "#":
            return "a comment starts with * in MPS, not with #"
        if self.seen and len(words) == 1:
            if words[0].upper() in SENSES:
                return f"{quoted(words[0])} needs an OBJSENSE line of its own before it"
            if not line[0].isspace():
                return f"{quoted(words[0])} is not a known section"
        if "ROWS" not in self.seen:
            return not_a_model(line)
        if self.keyword == "ROWS" and words[0].upper() == "N" and len(words) == 6:
            return "the N row has a priority and a weight; multiple objectives are not supported"
        return complaint or f"unexpected text in the {self.keyword} section: {quoted(line.strip())}"


def _marker(words: list[str]) -> str | None:
    """What a marker line marks. Without quotes, MARKER may be a row, so it needs a known kind."""
    if not words[0].strip("*$"):
        return None
    for word, following in pairwise(map(str.upper, words)):
        kind = following.strip("'\"")
        if word.strip("'\"") == "MARKER" != kind and (
            word != "MARKER" or kind in ("INTORG", "INTEND", "SOSORG", "SOSEND")
        ):
            return kind
    return None
