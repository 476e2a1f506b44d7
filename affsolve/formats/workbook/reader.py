"""Picks the sheet that holds a model, and reads it as text."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from affsolve.formats.format import Format, Hints, likest
from affsolve.formats.messages import FormatError
from affsolve.formats.text.addresses import address
from affsolve.formats.text.decoding import Content, Text
from affsolve.formats.text.formulas import in_quotes
from affsolve.formats.text.recognition import top_lines
from affsolve.formats.text.writing import examples
from affsolve.formats.workbook.book import Workbook
from affsolve.problem import Problem, variant
from affsolve.words.phrasing import quoted


def read_workbook(
    content: Content, sheet: str | None, formats: Sequence[Format], hints: Hints
) -> Problem:
    """Each sheet is taken for the likest of `formats`."""
    book = _Workbook(content)
    name = book.sheet_called(sheet) if sheet is not None else book.sheet_with_model(formats)
    lines, text = top_lines(book.text(name))
    try:
        problem = likest(formats, lines).read(text, hints)
    except FormatError as error:
        cause = error.cause
        if cause.startswith("the value ") and error.line:
            cause = f"the cell {book.last_cell(name, error.line)}: {cause}"
        raise FormatError(
            error.file, error.line, f"on the sheet '{quoted(name)}', {cause}"
        ) from None
    warnings = list(problem.warnings)
    if zeros := book.surveys[name].zero_formulas:
        cells = examples([address(row + 1, column) for row, column in zeros])
        warnings.append(
            f"The workbook asks to be recalculated, and the stored value of {cells} is 0. "
            "If a script wrote it, open it in a spreadsheet, recalculate, and save it."
        )
    return variant(problem, warnings=tuple(f"Sheet '{quoted(name)}': {each}" for each in warnings))


def has_model(content: Content, formats: Sequence[Format]) -> bool:
    return bool(_Workbook(content).sheets_with_models(formats))


class _Workbook(Workbook):
    """One that should hold a model."""

    def sheet_called(self, wish: str) -> str:
        for is_meant in (wish.__eq__, lambda name: name.casefold() == wish.casefold()):
            if name := next(filter(is_meant, self.names), None):
                return name
        raise self.error(f"there is no sheet '{quoted(wish)}', only {_listed(self.names)}")

    def sheet_with_model(self, formats: Sequence[Format]) -> str:
        filled = [name for name in self.names if self.surveys[name].height]
        if not filled:
            raise self.error("the workbook is empty")
        names = self.sheets_with_models(formats) if filled[1:] else filled
        if not names:
            raise self.error(
                f"no sheet looks like a model; give --sheet with one of {_listed(filled)}"
            )
        if names[1:]:
            raise self.error(
                f"several sheets hold a model; give --sheet with one of {_listed(names)}"
            )
        return names[0]

    def sheets_with_models(self, formats: Sequence[Format]) -> list[str]:
        self.require_extent(self.names)
        tops = {name: top_lines(self.text(name))[0] for name in self.names}
        return [
            name
            for name, lines in tops.items()
            if lines and likest(formats, lines).is_surely_model(lines)
        ]

    def text(self, name: str) -> Text:
        """Line k is row k."""
        lines = (";".join(map(_cell, row)).rstrip(";") + "\n" for row in self.rows(name))
        return Text(self.file, iter(["".join(lines).encode(errors="replace") or b"\n"]), ";")

    def last_cell(self, name: str, line: int) -> str:
        row = self.rows(name)[line - 1]
        return address(line, max(column for column, value in enumerate(row) if value != ""))


def _listed(names: Sequence[str]) -> str:
    return examples([f"'{quoted(name)}'" for name in names], limit=10)


def _cell(value: object) -> str:
    """A number has no decimal mark, so that it sits beside text cells with either."""
    if isinstance(value, float) and math.isfinite(value):
        if value.is_integer():
            return str(int(Decimal(repr(value))))
        is_negative, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * is_negative}{''.join(map(str, digits))}e{exponent}"
    text = re.sub(r"[\r\n\0]+", " ", str(value)).strip()
    return in_quotes(text) if text else ""
