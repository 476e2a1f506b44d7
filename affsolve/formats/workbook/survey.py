"""What python-calamine does not tell: a sheet's extent before it loads, and cells with no value.

It holds every cell between the corners, and gives an error or a formula with no value as empty.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.parsers import expat
from zipfile import ZipFile

from affsolve.formats.messages import LineError
from affsolve.formats.text.numbers import NO_VALUE

Attributes = dict[str, str]

_ADDRESS = re.compile(r"([A-Z]{1,9})(\d{1,12})", re.IGNORECASE | re.ASCII)


@dataclass
class Survey:
    """Of one sheet. Rows and columns count from 0."""

    height: int = 0
    width: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    zero_formulas: list[tuple[int, int]] = field(default_factory=list)
    """Only in a workbook that asks to be recalculated: their 0 may be a script's placeholder."""

    def reach(self, rows: int, columns: int) -> None:
        self.height, self.width = max(self.height, rows), max(self.width, columns)


def survey(archive: ZipFile) -> dict[str, Survey] | None:
    """By the name of the sheet; None if the archive is no workbook."""
    if "xl/workbook.xml" in archive.namelist():
        return _excel_sheets(archive)
    if "content.xml" in archive.namelist() and b"spreadsheet" in archive.read("mimetype"):
        walk = _OpenDocumentWalk()
        _parse(archive, "content.xml", walk.start, walk.end, walk.text)
        return walk.sheets
    return None


def _parse(
    archive: ZipFile,
    member: str,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] = len,
    text: Callable[[str], object] = len,
) -> None:
    """The handlers get the tags without their prefixes."""

    def refuse(*_: object) -> None:
        raise LineError("the workbook has an XML document type, which no spreadsheet writes")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    with archive.open(member) as stream:
        parser.ParseFile(stream)


def _elements(archive: ZipFile, member: str, wanted: str) -> list[Attributes]:
    found: list[Attributes] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == wanted:
            found.append({name.rpartition(":")[2]: text for name, text in attributes.items()})

    _parse(archive, member, start)
    return found


def _excel_sheets(archive: ZipFile) -> dict[str, Survey]:
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    members = {link["Id"]: str(PurePosixPath("/xl", link["Target"]))[1:] for link in links}
    settings = _elements(archive, "xl/workbook.xml", "calcPr")
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
    sheets, walks = {}, {}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        member = members[sheet["id"]]
        if member in walks:
            raise LineError("the workbook is damaged: two sheets are one")
        walk = walks[member] = _ExcelWalk(is_stale)
        _parse(archive, member, walk.start, walk.end, walk.text)
        sheets[sheet["name"]] = walk.sheet
    return sheets


class _ExcelWalk:
    def __init__(self, is_stale: bool) -> None:
        self.sheet, self._is_stale = Survey(), is_stale
        self._row = self._column = -1
        self._tag = self._type = self._value = ""
        self._parts: set[str] = set()

    def start(self, tag: str, attributes: Attributes) -> None:
        self._tag = tag
        self._parts.add(tag)
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            self._column += 1
            if "r" in attributes:
                self._row, self._column = _place(attributes["r"])
            self._type, self._value, self._parts = attributes.get("t", "n"), "", set()

    def text(self, text: str) -> None:
        if self._tag == "v":
            self._value += text

    def end(self, tag: str) -> None:
        self._tag = ""
        if tag != "c" or not self._parts:
            return
        place, value = (self._row, self._column), self._value.strip()
        self.sheet.reach(self._row + 1, self._column + 1)
        is_text = "is" in self._parts or (self._type == "str" and "v" in self._parts)
        if self._type == "e":
            self.sheet.faults[place] = value or NO_VALUE
        elif "f" in self._parts and not (value or is_text):
            self.sheet.faults[place] = NO_VALUE
        elif "f" in self._parts and value == "0" and self._is_stale:
            self.sheet.zero_formulas.append(place)


def _place(address: str) -> tuple[int, int]:
    if not (parts := _ADDRESS.fullmatch(address)):
        raise LineError("the workbook is damaged: a cell has no address")
    column = 0
    for letter in parts[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(parts[2]) - 1, column - 1


class _OpenDocumentWalk:
    def __init__(self) -> None:
        self.sheets: dict[str, Survey] = {}
        self._sheet = Survey()
        self._row = self._column = self._rows = self._columns = 0
        self._cell: Attributes = {}
        self._text, self._is_shown = "", False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            self._sheet, self._row = self.sheets.setdefault(attributes["table:name"], Survey()), 0
        elif tag == "table-row":
            self._column, self._rows = 0, abs(int(attributes.get("table:number-rows-repeated", 1)))
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell, self._text, self._is_shown = attributes, "", False
            self._columns = abs(int(attributes.get("table:number-columns-repeated", 1)))
        elif tag == "p":
            self._is_shown = True

    def text(self, text: str) -> None:
        self._text = self._text or text.strip()

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._rows
        elif tag in ("table-cell", "covered-table-cell"):
            self._end_cell()
            self._column += self._columns

    def _end_cell(self) -> None:
        has_value = any(name.startswith("office:") for name in self._cell)
        has_formula = "table:formula" in self._cell
        if has_value or has_formula:
            self._sheet.reach(self._row + self._rows, self._column + self._columns)
        if self._cell.get("calcext:value-type") == "error":
            self._sheet.faults[self._row, self._column] = f"#{self._text.lstrip('#')}"
        # For a formula that gives "", LibreOffice stores no value but an empty paragraph.
        elif has_formula and not (has_value or self._is_shown):
            self._sheet.faults[self._row, self._column] = NO_VALUE
