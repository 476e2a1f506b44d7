"""Models as CSV: one triplet table, or the `three_files/` A, b and c.

Start at `triplets.py`. For both kinds, `sheet.py` cuts text into records, and
`../text/numbers.py` reads the cells.
"""

import re

from affsolve.formats.format import Format, Hints, Likeness
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.recognition import HEAD_LINES, foreign_format
from affsolve.formats.text.writing import Written
from affsolve.problem import Problem

_VALUE = (
    r"""\s*"?([-+]?([$£€]?\.?\d[\d.,]*(e[-+]?\d+| ?[%€])?|inf\w*|nan)|[<=>]+|m(ax|in)\w*|val\w*)"""
    r""""?[\s,;]*$"""
)
_CELL = r"""("([^"]|"")*+"|[^"\t,;|]++)"""
_TRIPLET = rf"(?i)[\s,;]*+({_CELL}\s*?[\t,;|] *+){{2,3}}{_VALUE}"
_SPACED_TRIPLET = rf"""(?i)\s*+(("[^"]*+"|\S++)\s++){{2,3}}{_VALUE}"""
_TABLE_WORD = r"""(?i)(^|[\s,;|"])(obj|rhs|sense)[\s,;|"]"""


def _likeness(lines: list[str]) -> Likeness:
    if any(re.match(_TRIPLET, line) for line in lines):
        return Likeness.DATA
    first = lines[0].strip()
    if foreign_format(first) and not _is_spaced(first):
        return Likeness.NONE
    has_cells = any(map(_is_spaced, lines)) or any(
        line.count(mark) >= 2 or re.match(_TABLE_WORD, line)
        for line in lines[:2]
        for mark in ",;\t"
    )
    return Likeness.SHAPE if has_cells else Likeness.NONE


def _is_surely_model(lines: list[str]) -> bool:
    triplets = [line for line in lines if re.match(_TRIPLET, line) or _is_spaced(line)]
    is_cut = len(lines) >= HEAD_LINES
    has_words = any(re.search(_TABLE_WORD, line) for line in triplets)
    has_names = any(re.match(r'\s*"?[^\W\d]\w*"?[\s,;|]+"?[^\W\d]', line) for line in triplets[1:])
    return 2 * len(triplets) > len(lines) and (has_words or (is_cut and has_names))


def _is_spaced(line: str) -> bool:
    return re.match(_SPACED_TRIPLET, line) is not None


def _read(text: Text, hints: Hints) -> Problem:
    from affsolve.formats.tables.triplets import read_table

    return read_table(text, hints.decimal, hints.numeric_labels)


def _write(problem: Problem) -> Written:
    from affsolve.formats.tables.writer import write_table

    return write_table(problem)


TRIPLET_TABLE = Format("table", ".csv", _likeness, _is_surely_model, _read, _write)
