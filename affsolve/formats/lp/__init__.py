"""The LP format of CPLEX, Gurobi and GLPK, which modelling tools and textbooks write.

Start at `parser.pyx`, which takes `tokens` and fills the `statements`, from which `reader.py` makes
the Problem.
"""

import re

from affsolve.formats.format import Format, Hints, Likeness
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.writing import Written
from affsolve.problem import Problem

_SENSE = r"(?i)\s*(max|min)(imi[sz]e|imum)?"
_ROWS = r"\b(subject\s+to|such\s+that|s\.t\.?|st\.?)"
_LATER_SECTION = rf"(?i)\s*({_ROWS}(\s|:|\\|$)|(bounds?|end)\s*(\\|$))"


def _likeness(lines: list[str]) -> Likeness:
    statements = _without_comments(lines)
    if _is_surely_model(lines):
        return Likeness.OUTLINE
    if not statements or re.match(rf"{_SENSE}(\s++(?!:)|\\|$)|{_ROWS}\s*$", statements[0]):
        return Likeness.OPENING
    # With a title above, or a misspelt first word. This reader says best what is wrong there.
    has_rows = any(re.match(rf"(?i)\s*{_ROWS}\s*$", line) for line in statements)
    return Likeness.OPENING if has_rows or len(statements) < len(lines) else Likeness.NONE


def _is_surely_model(lines: list[str]) -> bool:
    statements = _without_comments(lines)
    if not statements or not re.match(rf"{_SENSE}([\s:\\]|$)", statements[0]):
        return False
    # One word alone may also be the title of a table.
    if re.match(rf"{_SENSE}[ \t]*(\\.*)?\n\s*([-+]|[^\s,;]+\s*:)", "\n".join(statements[:2])):
        return True
    return any(re.match(_LATER_SECTION, line) for line in statements[1:])


def _without_comments(lines: list[str]) -> list[str]:
    return [line for line in lines if not line.lstrip().startswith("\\")]


def _read(text: Text, _: Hints) -> Problem:
    from affsolve.formats.lp.reader import read_lp

    return read_lp(text)


def _write(problem: Problem) -> Written:
    from affsolve.formats.lp.writer import write_lp

    return write_lp(problem)


LP = Format("lp", ".lp", _likeness, _is_surely_model, _read, _write, takes_cut_lines=True)
