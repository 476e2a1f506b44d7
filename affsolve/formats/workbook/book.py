"""An open workbook: the names of its sheets and their cells, within limits of size."""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.text.addresses import CELL_LIMIT, address
from affsolve.formats.text.decoding import Content
from affsolve.formats.workbook.survey import Survey, survey
from affsolve.words.phrasing import quoted

# A workbook is held in memory, and its XML is walked in Python.
UNPACKED_LIMIT = 256 << 20

_DAMAGE = (BadZipFile, CalamineError, ExpatError, zlib.error, EOFError, OSError)
_ODDITIES = (LookupError, ValueError, RuntimeError, OverflowError)


class Workbook:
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
                self.require_extent(list(surveys))
            data.seek(0)
            self._book = CalamineWorkbook.from_filelike(data)
        self.names = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.name in surveys
        ]

    def rows(self, name: str) -> list[list[object]]:
        self.require_extent([name])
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
            raise self.error(f"the workbook unpacks to more than {UNPACKED_LIMIT >> 20} MiB")

    def require_extent(self, names: Sequence[str]) -> None:
        cells = {name: self.surveys[name].height * self.surveys[name].width for name in names}
        if sum(cells.values()) > CELL_LIMIT:
            name = max(cells, key=cells.__getitem__)
            corner = address(self.surveys[name].height, self.surveys[name].width - 1)
            raise self.error(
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
            raise self.error(str(error)) from None
        except BaseException as error:
            # A panic in Rust comes as no Exception, of a class that cannot be imported.
            if isinstance(error, _DAMAGE + _ODDITIES) or type(error).__name__ == "PanicException":
                raise self.error(f"the zip archive is damaged ({quoted(str(error))})") from None
            raise

    def error(self, cause: str) -> FormatError:
        return FormatError(self.file, None, cause)
