"""A model as a spreadsheet has it: a row for each limit, and a column for each variable.

Start at `model.py`. `page.py` cuts the text into cells, and `layout.py` finds the model in them.
"""

import operator
import re
from itertools import dropwhile

from affsolve.formats.format import Format, Hints, Likeness
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.senses import MAXIMIZES, ROW_SENSES, SIGNS
from affsolve.formats.text.writing import Written
from affsolve.problem import Problem

_NUMBER = re.compile(r"[^\w]*+([A-Z]{2,3}\W)?\d[\d.,'\s]*+(e[-+]?\d+)?\D{0,4}|-", re.IGNORECASE)
_SENSE_TRIPLET = re.compile(r"\bsense\b\W+?([<=>≤≥]|m(ax|in)|[lge]\b)", re.IGNORECASE)
_SIGN_AND_LIMIT = re.compile(r"[<=>≤≥]++\W*+\d.*")
_ALIGNED_ROW = re.compile(
    r"\s[^\s\w]*+\d[\d.,]*+\S?\s+([<=>≤≥]++\s*+\W*+\d|(max|min)\w*+\s*$)", re.I
)


def _is_marked_row(line: str) -> bool:
    """Numbers with a comparison or `max` after them. In a triplet, one comes after `sense`."""
    line = re.split(r"\s#", line)[0]
    for separator in ",;\t|":
        cells = [cell.strip(' "\xa0').lower() for cell in line.split(separator)]
        cells = list(dropwhile(operator.not_, cells))
        numbers = [k for k, cell in enumerate(cells) if k and _NUMBER.fullmatch(cell)]
        if sum(cell in SIGNS for cell in cells[1:]) > 1:
            return True  # on its side, which the reader says
        for k, cell in enumerate(cells if numbers else ()):
            is_sign = cell.removeprefix("'") in SIGNS or _SIGN_AND_LIMIT.fullmatch(cell)
            if is_sign and (k > 1 or numbers[1:]):
                return True
            # A word may also be a triplet's column, after an index and a row that is a number.
            is_word = cell in MAXIMIZES or cell in ROW_SENSES
            if is_word and k > numbers[0] and (k, len(cells), numbers) != (2, 4, [1, 3]):
                return True
    return False


def _likeness(lines: list[str]) -> Likeness:
    lines = [line for line in lines if not _SENSE_TRIPLET.search(line)]
    if any(map(_is_marked_row, lines)):
        return Likeness.TELLING_DATA
    is_aligned = any(_ALIGNED_ROW.search(line) for line in lines)
    return Likeness.OPENING if is_aligned else Likeness.NONE


def _is_surely_model(lines: list[str]) -> bool:
    return _likeness(lines) == Likeness.TELLING_DATA and any(
        re.search(r"[<>≤≥]|[,;\t]\W?=", line) for line in lines
    )


def _read(text: Text, hints: Hints) -> Problem:
    from affsolve.formats.grid.model import read_grid

    return read_grid(text, hints.decimal)


def _write(problem: Problem) -> Written:
    from affsolve.formats.grid.writer import write_grid

    return write_grid(problem)


GRID = Format("grid", ".csv", _likeness, _is_surely_model, _read, _write)
