"""Numbers as spreadsheets write them, and which mark is a file's decimal one."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.messages import FormatError
from affsolve.formats.text.number_parser import parse_number
from affsolve.problem import Vector
from affsolve.words.phrasing import quoted

Kinds = NDArray[np.uint8]

# Stands in a workbook's text for a formula that was never worked out.
NO_VALUE = "#NO VALUE!"
DECIMAL_HINT = "if the commas are decimal ones, give --decimal ,"


class Kind(IntEnum):
    """How a cell is written."""

    TEXT = 0
    DIGITS = 1
    UNMARKED = 2  # any other number without a point or a comma
    POINT = 3  # shows that the decimal mark is a point
    COMMA = 4
    POINT_OR_GROUP = 5  # 1.234, which is held as a fraction until the mark is known
    COMMA_OR_GROUP = 6


_SURE = {".": Kind.POINT, ",": Kind.COMMA}
_UNSURE = {".": Kind.POINT_OR_GROUP, ",": Kind.COMMA_OR_GROUP}
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_LOCALISED = re.compile(
    r"(?P<whole>[-+]?([1-9]\d{0,2}(?P<group>[.,' \u2019\xa0\u2009\u202f])\d{3}"
    r"((?P=group)\d{3})*|\d+))"
    r"((?P<mark>[.,])(?P<fraction>\d+))?(?P<exponent>[eE][-+]?\d+)?",
    re.ASCII,
)
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[£¥\u20a0-\u20c0\uffe5]|kr\.?|zł|Kč|Fr\.|Ft"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR)"
)
_FORMATTED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])?(?P<before>{_CURRENCY})?\s*+"
    r"(?P<inner>[-(](?=\s*+[\d∞]))?\s*+"
    rf"(?P<digits>\d(?:[\d.,'\u2019\s]*\d)?|-|∞)\s*+(?P<after>{_CURRENCY}|%)?(?P<close>\))?"
)
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2013\u2014", "-"))
_SYMBOLS = {"-": 0.0, "∞": math.inf}
# A value that went wrong, and must not pass for a title or a header.
SPOILT_NUMBER = re.compile(r"[-+.]?\d[^\s_]*|[-+]?nan|na|n/a|null|none|#\S+", re.IGNORECASE)


def localised(text: str) -> tuple[float, Kind]:
    """A number with its thousands grouped, or with a typeset minus."""
    text = text.replace("\N{MINUS SIGN}", "-")
    return (math.nan, Kind.TEXT) if " " in text else _grouped(text)


def formatted(text: str) -> tuple[float, Kind]:
    """A number as a spreadsheet shows it: $45.00, 45,00 €, 5%, (5.00), 4 000, or a dash for 0."""
    parts = _FORMATTED.fullmatch(text.strip().translate(_DASHES))
    if not parts or (parts["before"] and parts["after"]):
        return math.nan, Kind.TEXT
    signs = "".join(parts[name] or "" for name in ("open", "sign", "inner", "close"))
    currency, digits = parts["before"] or parts["after"], parts["digits"]
    if signs not in ("", "+", "-", "()") or (digits == "-" and signs):
        return math.nan, Kind.TEXT
    if digits in _SYMBOLS:
        value, kind = _SYMBOLS[digits], Kind.UNMARKED
    elif currency == "%":
        value, kind = _grouped(f"{digits}e-2")
    else:
        value, kind = _grouped(digits)
        # Those who write $1,200 or £1,200 have decimal points.
        if kind == Kind.COMMA_OR_GROUP and parts["before"] in ("$", "£"):
            value, kind = parse_number(digits.replace(",", "")), Kind.POINT
    return -value if signs in ("-", "()") else value, kind


def _grouped(text: str) -> tuple[float, Kind]:
    parts = _LOCALISED.fullmatch(text)
    if not parts or (parts["group"] and parts["group"] == parts["mark"]):
        return math.nan, Kind.TEXT
    whole, group, mark, fraction, exponent = (
        parts[name] or "" for name in ("whole", "group", "mark", "fraction", "exponent")
    )
    if group in _OTHER and not mark and whole.count(group) == 1:
        kind = _SURE[group] if exponent else _UNSURE[group]
        return parse_number(whole.replace(",", ".") + exponent), kind
    value = parse_number(f"{whole.replace(group, '')}.{fraction}{exponent}")
    return value, _SURE.get(mark or _OTHER.get(group, ""), Kind.UNMARKED)


def bad_number(text: str) -> str:
    """The cause for refusing a cell that is no finite number."""
    if not text:
        return "is empty; write 0 for a zero"
    if text == NO_VALUE:
        return "is a formula with no stored value; open the workbook in a spreadsheet, and save it"
    is_infinite = "∞" in text or math.isinf(parse_number(text.replace(",", ".")))
    cause = "infinite" if is_infinite else "not a number"
    return f"is '{quoted(text)}', which is {cause}"


class Marks:
    """The first number of each Kind in a file."""

    def __init__(self, file: str, separator: str) -> None:
        self.file = file
        self.separator = separator
        self._first: dict[Kind, tuple[int, str]] = {}

    def note(self, kinds: Kinds, place: Callable[[int], tuple[int, str]]) -> None:
        """`place` gives the line and the text for an index into `kinds`."""
        for kind in (*_SURE.values(), *_UNSURE.values()):
            if kind not in self._first and (found := kinds == kind.value).any():
                self._first[kind] = place(int(found.argmax()))

    def copy(self) -> Marks:
        marks = Marks(self.file, self.separator)
        marks._first = dict(self._first)
        return marks

    def settled(
        self,
        values: Vector,
        kinds: Kinds,
        decimal: str | None,
        warnings: list[str],
        others: Sequence[Marks] = (),
    ) -> Vector:
        """`values`, with each number like 1.234 as the file means it."""
        mark = self._own_mark() or decimal or self._likely_mark(others, warnings)
        grouped = _UNSURE[_OTHER[mark]]
        if grouped not in self._first:
            return values
        if mark != decimal:
            line, text = self._first[grouped]
            warnings.append(
                f"{quoted(self.file)} has decimal {_NAMES[mark]}s, so the {_NAMES[_OTHER[mark]]} "
                f"in '{text}' on line {line} groups thousands."
            )
        return np.where(kinds == grouped.value, np.round(values * 1000), values)

    def shown(self) -> set[str]:
        """The decimal marks that some number proves."""
        return {mark for mark, kind in _SURE.items() if kind in self._first}

    def _own_mark(self) -> str | None:
        shown = self.shown()
        if len(shown) == 2:
            (early, one), (late, other) = sorted(self._first[kind] for kind in _SURE.values())
            cause = f"'{quoted(other)}' has another decimal mark than '{quoted(one)}'"
            raise FormatError(self.file, late, f"{cause} on line {early}")
        if shown:
            return shown.pop()
        # Programs that separate with commas or blanks do not group thousands with points.
        is_plain = self.separator in (",", " ") and Kind.COMMA_OR_GROUP not in self._first
        return "." if is_plain else None

    def _likely_mark(self, others: Sequence[Marks], warnings: list[str]) -> str:
        """The model's other files may confirm a decimal mark, but never make one a group mark."""
        unsure = {mark for mark, kind in _UNSURE.items() if kind in self._first}
        if not unsure:
            return "."
        shown = {mark for other in others for mark in other.shown()}
        if len(unsure) == 1 and unsure == shown:
            return shown.pop()
        line, text = min(self._first[_UNSURE[mark]] for mark in unsure)
        doubt = f"'{text}' may be a fraction or have its thousands grouped"
        separators = {marks.separator for marks in (self, *others)}
        if unsure != {"."} or "," in shown or ";" in separators:
            raise FormatError(self.file, line, f"{doubt}; give --decimal . or --decimal ,")
        if "\t" in separators:
            warnings.append(
                f"In {quoted(self.file)}, line {line}, {doubt}. It is read as a fraction; "
                "--decimal settles it."
            )
        return "."
