"""Picks the sheet that holds a model, and reads it as text."""

from __future__ import annotations

import io
import math
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from affsolve.formats.format import Format, Hints, likest
from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.text.addresses import CELL_LIMIT, address
from affsolve.formats.text.decoding import Content, Text
from affsolve.formats.text.formulas import in_quotes
from affsolve.formats.text.recognition import top_lines
from affsolve.formats.text.writing import examples
from affsolve.formats.workbook.survey import Survey, survey
from affsolve.problem import Problem, variant
from affsolve.words.phrasing import quoted

# A workbook is held in memory, and its XML is walked in Python.
UNPACKED_LIMIT = 256 << 20

_DAMAGE = (BadZipFile, CalamineError, ExpatError, zlib.error, EOFError, OSError)
_ODDITIES = (LookupError, ValueError, RuntimeError, OverflowError)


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


class _Workbook:
    def __init__(self, content: Content) -> None:
        self.file, data = content.file, io.BytesIO()
        for block in content.blocks:
            self._require_size(data.tell() + data.write(block))
        with self._reporting(), ZipFile(data) as archive:
            self._require_size(sum(member.file_size for member in archive.infolist()))
            surveys = survey(archive)
            if surveys is None:
                raise LineError("the file is a zip archive, and no workbook; take the model out")
            # The stated sizes are believed only once each member has been unpacked to its end.
            if damaged := archive.testzip():
                raise BadZipFile(damaged)
            self.surveys: dict[str, Survey] = surveys
            # All sheets of an .ods file are loaded at once.
            if "content.xml" in archive.namelist():
                self._require_extent(list(surveys))
            data.seek(0)
            self._book = CalamineWorkbook.from_filelike(data)
        self.names = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.name in surveys
        ]

    def sheet_called(self, wish: str) -> str:
        for is_meant in (wish.__eq__, lambda name: name.casefold() == wish.casefold()):
            if name := next(filter(is_meant, self.names), None):
                return name
        raise self._error(f"there is no sheet '{quoted(wish)}', only {_listed(self.names)}")

    def sheet_with_model(self, formats: Sequence[Format]) -> str:
        filled = [name for name in self.names if self.surveys[name].height]
        if not filled:
            raise self._error("the workbook is empty")
        names = self.sheets_with_models(formats) if filled[1:] else filled
        if not names:
            raise self._error(
                f"no sheet looks like a model; give --sheet with one of {_listed(filled)}"
            )
        if names[1:]:
            raise self._error(
                f"several sheets hold a model; give --sheet with one of {_listed(names)}"
            )
        return names[0]

    def sheets_with_models(self, formats: Sequence[Format]) -> list[str]:
        self._require_extent(self.names)
        tops = {name: top_lines(self.text(name))[0] for name in self.names}
        return [
            name
            for name, lines in tops.items()
            if lines and likest(formats, lines).is_surely_model(lines)
        ]

    def text(self, name: str) -> Text:
        """Line k is row k."""
        lines = (";".join(map(_cell, row)).rstrip(";") + "\n" for row in self._rows(name))
        return Text(self.file, iter(["".join(lines).encode(errors="replace") or b"\n"]), ";")

    def last_cell(self, name: str, line: int) -> str:
        row = self._rows(name)[line - 1]
        return address(line, max(column for column, value in enumerate(row) if value != ""))

    def _rows(self, name: str) -> list[list[object]]:
        self._require_extent([name])
        found = self.surveys[name]
        with self._reporting():
            given = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows: list[list[object]] = [[*row, *[""] * (found.width - len(row))] for row in given]
        rows += ([""] * found.width for _ in range(found.height - len(rows)))
        for (row, column), fault in found.faults.items():
            if 0 <= row < len(rows) and 0 <= column < found.width:
                rows[row][column] = fault
        return rows

    def _require_size(self, size: int) -> None:
        if size > UNPACKED_LIMIT:
            raise self._error(f"the workbook unpacks to more than {UNPACKED_LIMIT >> 20} MiB")

    def _require_extent(self, names: Sequence[str]) -> None:
        cells = {name: self.surveys[name].height * self.surveys[name].width for name in names}
        if sum(cells.values()) > CELL_LIMIT:
            name = max(cells, key=cells.__getitem__)
            corner = address(self.surveys[name].height, self.surveys[name].width - 1)
            raise self._error(
                f"the sheet '{quoted(name)}' reaches to {corner}, and a workbook may span "
                f"{CELL_LIMIT:,} cells; delete what is far from the model, or other large sheets"
            )

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except FormatError:
            raise
        except LineError as error:
            raise self._error(str(error)) from None
        except BaseException as error:
            # A panic in Rust comes as no Exception, of a class that cannot be imported.
            if isinstance(error, _DAMAGE + _ODDITIES) or type(error).__name__ == "PanicException":
                raise self._error(f"the zip archive is damaged ({quoted(str(error))})") from None
            raise

    def _error(self, cause: str) -> FormatError:
        return FormatError(self.file, None, cause)


def _listed(names: Sequence[str]) -> str:
    return examples([f"'{quoted(name)}'" for name in names], limit=10)


def _cell(value: object) -> str:
    """A number has no decimal mark, so that it sits beside text cells with either."""
    if isinstance(value, float) and math.isfinite(value):
        if value.is_integer():
            return str(int(value))
        is_negative, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * is_negative}{''.join(map(str, digits))}e{exponent}"
    text = re.sub(r"[\r\n\0]+", " ", str(value)).strip()
    return in_quotes(text) if text else ""
