"""MPS, fixed or free.

Start at `reader.py`, which follows the sections. The `scanner` cuts each data line into `fields`,
parses them as `records`, and keeps the `statements`, from which `model.py` makes the Problem.
"""

import re

from affsolve.formats.format import Format, Hints, Likeness
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.writing import Written
from affsolve.problem import Problem

_SECTION = r"(?i)\s*(ROWS|COLUMNS|ENDATA)(\s+\$.*|\s+\S+)?\s*$"
_START = r"(?i)\s*(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)"


def _likeness(lines: list[str]) -> Likeness:
    if _has_section(lines):
        return Likeness.OUTLINE if re.match(_START, lines[0]) else Likeness.KEYWORD
    return Likeness.OPENING if re.match(_START, lines[0]) else Likeness.NONE


def _is_surely_model(lines: list[str]) -> bool:
    return _has_section(lines) and re.match(_START, lines[0]) is not None


def _has_section(lines: list[str]) -> bool:
    return any(re.match(_SECTION, line) for line in lines)


def _read(text: Text, _: Hints) -> Problem:
    from affsolve.formats.mps.reader import read_mps

    return read_mps(text)


def _write(problem: Problem) -> Written:
    from affsolve.formats.mps.writer import write_mps

    return write_mps(problem)


MPS = Format("mps", ".mps", _likeness, _is_surely_model, _read, _write)
