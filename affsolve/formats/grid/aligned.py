"""A grid whose cells are set apart by blanks, so that an empty cell cannot be seen."""

import math
import re

from affsolve.formats.messages import FormatError
from affsolve.formats.text.number_parser import parse_number
from affsolve.formats.text.numbers import formatted
from affsolve.formats.text.senses import MAXIMIZES, SIGNS
from affsolve.words.phrasing import counted

_OTHER_HEADINGS = re.compile(
    r"sense|sign|type|rhs|limits?|available|capacity|notes?", re.IGNORECASE
)


def aligned_rows(rows: list[list[str]], lines: list[int], file: str) -> list[list[str]]:
    """With each name in one cell, and the headings above their numbers. No cell may be left out."""
    spans = [_numbers_span(words) for words in rows]
    marked = [k for k, (start, end) in enumerate(spans) if start < end < len(rows[k])]
    if not marked:
        return rows
    width = max(spans[k][1] - spans[k][0] for k in marked)
    first = next(k for k, (start, end) in enumerate(spans) if end - start == width or k in marked)
    aligned = []
    for k, (words, (start, end)) in enumerate(zip(rows, spans, strict=True)):
        if k < first or start == end == len(words):
            aligned.append([" ".join(words)])
        elif end - start == width:
            aligned.append([" ".join(words[:start]), *words[start:]])
        else:
            cause = (
                f"the line has {counted(end - start, 'number')}, but another has {width}; "
                "where blanks separate the cells, none may be empty"
            )
            raise FormatError(file, lines[k], cause)
    above = next((k for k in reversed(range(first)) if any(map(str.isalpha, "".join(rows[k])))), -1)
    headings = list(rows[above]) if above >= 0 else []
    while len(headings) > width and _OTHER_HEADINGS.fullmatch(headings[-1]):
        headings.pop()
    if len(headings) not in (width, width + 1):
        cause = (
            f"expected a line above that names the {counted(width, 'variable')}, a word for each"
        )
        raise FormatError(file, lines[first], cause)
    aligned[above] = ["", *headings[-width:]]
    return aligned


def _numbers_span(words: list[str]) -> tuple[int, int]:
    """The numbers after the name, up to a comparison, `max` or the end of the line."""
    marks = (k for k, word in enumerate(words) if k and _is_mark(word, _is_number(words[k - 1])))
    start = end = next(marks, len(words))
    while start > 1 and _is_number(words[start - 1]):
        start -= 1
    return start, end


def _is_mark(word: str, follows_number: bool) -> bool:
    return word[:1] in SIGNS or (follows_number and word.lower() in MAXIMIZES)


def _is_number(word: str) -> bool:
    return not (math.isnan(parse_number(word)) and math.isnan(formatted(word)[0]))
