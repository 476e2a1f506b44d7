"""Text that a spreadsheet would run or a terminal obey, and how a CSV cell keeps it text."""

import re
from collections.abc import Iterable

from affsolve.words.phrasing import escaped

GUARD = "'"

# A spreadsheet runs a cell that starts so. One that splits at semicolons or tabs does that even
# inside quotes, unless they open its own cell.
_FORMULA_START = re.compile(r'^(?=\s*[-=+@])|(?:(?<=;)|(?<=[^\t]\t))(?=[ "]*+[-=+@])')
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def without_formulas(text: str, guard: str = GUARD) -> str:
    return _FORMULA_START.sub(guard, text)


def without_controls(text: str) -> str:
    return _CONTROL.sub(lambda found: escaped(found[0]), text)


def csv_line(cells: Iterable[object]) -> str:
    """Unlike the csv module, this quotes what any separator would split."""
    return ",".join(map(_cell, cells)) + "\r\n"


def in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _cell(value: object) -> str:
    if isinstance(value, str) and _NEEDS_QUOTES.search(value):
        return in_quotes(value)
    return "" if value is None else str(value)
