"""The records of a solution's CSV, as people and spreadsheets save it, and the numbers in them.

The models' CSV reader would not do: it tidies cells, and here every name must come back exactly.
"""

import csv
import io
import math
import re
from collections.abc import Container

from affsolve.formats.messages import FormatError
from affsolve.formats.text.numbers import Kind, formatted

_STATED_SEPARATOR = re.compile(r'\s*"?sep=(.)"?[\t ,;]*\r?\n', re.IGNORECASE)
_OTHER_MARK = {Kind.POINT_OR_GROUP: Kind.COMMA, Kind.COMMA_OR_GROUP: Kind.POINT}


class Records:
    """`lines` holds each record's number and cells, without empty columns at the sides."""

    def __init__(self, text: str, file: str, names: Container[str]) -> None:
        """A line that starts with # is a comment, unless that is one of the `names`."""
        stated = _STATED_SEPARATOR.match(text)
        self.separator = stated[1] if stated else _separator(text)
        if self.separator == " ":
            text = text.replace("\t", " ")
        stream = io.StringIO(text, newline="")
        reader = csv.reader(
            stream, delimiter=self.separator, skipinitialspace=self.separator == " "
        )
        try:
            lines = [(reader.line_num, cells) for cells in reader if any(map(str.strip, cells))]
        except csv.Error as error:
            raise FormatError(file, reader.line_num, str(error)) from None
        lines = [
            (number, _without_empty_end(cells))
            for number, cells in lines[bool(stated) :]
            if not cells[0].lstrip().startswith("#") or self._has_name(cells, names)
        ]
        indents = (_indent(cells) for _, cells in lines if all(cells[-2:]))
        indent = min(indents, default=0)
        self.lines = [(number, cells[min(indent, _indent(cells)) :]) for number, cells in lines]
        self._kinds: set[Kind] | None = None

    def number_or_text(self, cell: str) -> float | str:
        """The other numbers say what 1,234 is. Failing that, it is a fraction among semicolons."""
        number = plain_number_or_text(cell)
        if isinstance(number, float) and (
            self.separator in ", " or not cell.strip()[-4:].startswith(".")
        ):
            return number
        value, kind = _number(cell)
        if math.isnan(value):
            return number
        if kind not in _OTHER_MARK:
            return value
        if self._kinds is None:
            self._kinds = {_number(cell)[1] for _, cells in self.lines for cell in cells[1:]}
        if _OTHER_MARK[kind] in self._kinds:
            return float(round(1000 * value))
        return value if self.separator == ";" or Kind.COMMA in self._kinds else number

    def _has_name(self, cells: list[str], names: Container[str]) -> bool:
        return cells[0].strip() in names or self.separator.join(cells[:-1]) in names


def plain_number_or_text(cell: str) -> float | str:
    try:
        # Python alone reads 1_0 as ten.
        return cell if "_" in cell else float(cell)
    except ValueError:
        return cell.strip()


def _number(cell: str) -> tuple[float, Kind]:
    value, kind = formatted(cell)
    if math.isnan(value) and isinstance(
        number := plain_number_or_text(cell.replace(",", ".")), float
    ):
        return number, Kind.COMMA if "," in cell else Kind.UNMARKED
    return value, kind


def _separator(text: str) -> str:
    """The first that every line has, but for a title. One with semicolons may hold commas too."""
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith("#")]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    for mark in counts:
        start = next((k for k, line in enumerate(lines) if mark in line), len(lines))
        is_titled = not any(re.search(r",\s*\S*\d", line) for line in lines[:start])
        if counts[mark] == len(lines) - start > 0 and is_titled:
            return mark
    return "," if counts[","] or not any(map(str.split, lines)) else " "


def _indent(cells: list[str]) -> int:
    return next(k for k, cell in enumerate(cells) if cell.strip())


def _without_empty_end(cells: list[str]) -> list[str]:
    """A name keeps the empty cell of its value."""
    end = len(cells) - _indent(cells[::-1])
    return cells[: max(end, _indent(cells) + 2)]
