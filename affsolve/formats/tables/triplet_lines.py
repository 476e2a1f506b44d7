"""The lines of a triplet table as arrays, without its title and header."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.messages import FormatError
from affsolve.formats.solutions.csv_writer import HEADER as SOLUTION_HEADER
from affsolve.formats.tables.entries import check_count
from affsolve.formats.tables.sheet import Block, Positions, Record, Sheet, triplet_order
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.name_table import NameTable
from affsolve.formats.text.numbers import SPOILT_NUMBER, Kind, Marks, bad_number
from affsolve.problem import Indices, Vector
from affsolve.words.phrasing import quoted

RESERVED_ROWS = ("obj", "lower", "upper")
RESERVED_COLUMNS = ("rhs", "sense", "lower", "upper")

# A header is looked for this far down. Above it is the title.
TITLE_LINES = 10
_SHORT_HEADERS = {("i", "j", "v"), ("i", "j", "x"), ("i", "j", "value"), ("r", "c", "v")}


@dataclass(frozen=True)
class Lines:
    """One item for each line. Under the column `sense`, the value is an index into `senses`."""

    file: str
    rows: Indices
    columns: Indices
    values: Vector
    numbers: Positions
    row_names: list[str]
    column_names: list[str]
    senses: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class _Layout:
    skipped: list[Record]
    first_line: int
    indent: int = 0
    width: int = 3
    order: tuple[int, ...] = (0, 1, 2)
    has_header: bool = False


def read_lines(text: Text, decimal: str | None, numeric_labels: bool | None) -> Lines:
    sheet = Sheet(text, is_table=True)
    if sheet.top and tuple(sheet.top[0].texts[: len(SOLUTION_HEADER)]) == SOLUTION_HEADER:
        raise FormatError(text.file, sheet.top[0].line, "the file is a solution, not a model")
    layout = _layout(sheet.top, numeric_labels)
    if layout.width == 3 and sheet.top and all(len(r) > 3 and r.is_number.all() for r in sheet.top):
        cause = "the file looks like a matrix, not a triplet table; give it as A, with b and c"
        raise FormatError(text.file, sheet.top[0].line, cause)
    if _is_bare_grid(sheet.top, layout):
        cause = "the file looks like a grid, but has no column of <=, >= or = with limits beside it"
        raise FormatError(text.file, layout.skipped[-1].line, cause)
    collector = _Collector(sheet, layout.order)
    for block in sheet.blocks(layout.first_line, layout.width, layout.indent):
        collector.add(block)
    for record in layout.skipped:
        _check_skipped(record, layout, sheet, collector)
    if not collector.count:
        raise FormatError(text.file, None, "the table is empty: it has no row,column,value line")
    return collector.lines(decimal)


def _is_bare_grid(top: list[Record], layout: _Layout) -> bool:
    """Under a header of unknown words, each line has a name of its own, and then only numbers."""
    if layout.has_header or not layout.skipped or layout.skipped[-1].is_number.any():
        return False
    records = [record.without(record.indent) for record in top[len(layout.skipped) :]]
    header = layout.skipped[-1]
    if len(header) - header.indent < 2 or len({each.text(0) for each in records}) < len(records):
        return False
    return all(
        not each.is_number[0] and (each.is_number | each.cells.are_empty(each.positions))[1:].all()
        for each in records
    )


def _is_entry(record: Record) -> bool:
    return len(record) >= 3 and (record.is_number[-1] or record.text(-2).lower() == "sense")


def _layout(top: list[Record], numeric_labels: bool | None) -> _Layout:
    for k, record in enumerate(top[:TITLE_LINES]):
        if len(record) < 3:
            continue
        words = tuple(text.lower() for text in record.without(len(record) - 3).texts)
        # pandas heads columns that have no names with 0,1,2.
        counts = words == ("0", "1", "2") and k < len(top) - 1 and not any(map(_is_entry, top[:k]))
        is_header = counts and (numeric_labels or record.indent > top[k + 1].indent)
        order = [0, 1, 2] if is_header or words in _SHORT_HEADERS else triplet_order(words)
        if order:
            below = top[k + 1] if k + 1 < len(top) else record
            # R leaves the header of its index column out.
            is_short = len(below) == len(record) + 1 and below.text(0) == "1"
            width = len(record) + is_short
            if width - below.indent <= 4:
                indent = max(width - 4, 0)
                places = tuple(width - indent - 3 + place for place in order)
                return _Layout(top[:k], record.line + 1, indent, width - indent, places, True)
    start = next((k for k, record in enumerate(top[:TITLE_LINES]) if _is_entry(record)), None)
    if start is None:
        return _Layout([], 0)
    first = top[start]
    if numeric_labels is None and first.texts == ["0", "1", "2"] and len(top) > start + 1:
        names = {text for record in top[start + 1 :] for text in record.texts[:2]}
        if not any(map(str.isdigit, names)):
            return _Layout(top[: start + 1], first.line + 1)
    indent = min(first.indent, len(first) - 3)
    if len(first) == 4 and start and top[start - 1].indent == 1 > indent:
        return _Layout(top[:start], first.line, 0, 4, (1, 2, 3))
    return _Layout(top[:start], first.line, indent)


def _check_skipped(record: Record, layout: _Layout, sheet: Sheet, collector: _Collector) -> None:
    """A line at the top is a title or a header only if the table does not know its names."""
    record = record.without(record.indent)
    words = record.texts
    if len(words) == 1:
        words = re.split(r"[\s,;|]+", words[0])
        if len(words) != 3 or not re.fullmatch(r"[-+.\d<=>eE]+", words[2]):
            return
    elif layout.has_header and not _is_entry(record):
        return
    row, column = words[:2]
    is_reserved = row.lower() in RESERVED_ROWS or column.lower() in RESERVED_COLUMNS
    is_known = row in collector.row_names or column in collector.column_names
    is_spoilt = len(record) == 3 and not _is_entry(record) and SPOILT_NUMBER.fullmatch(words[2])
    if words == ["0", "1", "2"] and is_known:
        cause = "0,1,2 may be a header or an entry; give --numeric-labels or --no-numeric-labels"
    elif not (is_reserved or is_known or is_spoilt):
        sheet.warnings.append(
            f"Line {record.line} is taken for a title or a header: '{quoted(' '.join(words))}'."
        )
        return
    elif len(record) != 3:
        raise sheet.wrong_width(record.line, len(record), 3)
    elif _is_entry(record):
        cause = "an entry stands above the header"
    else:
        cause = f"the value {bad_number(words[2])}"
    raise FormatError(sheet.file, record.line, cause)


class _Collector:
    def __init__(self, sheet: Sheet, order: tuple[int, ...]) -> None:
        self.row_names, self.column_names, self._senses = NameTable(), NameTable(), NameTable()
        self.count = 0
        self._sheet = sheet
        self._order = order
        self._marks = Marks(sheet.file, sheet.separator)
        self._sense_columns: list[int] = []
        self._parts: tuple[list[NDArray[Any]], ...] = [], [], [], [], []

    def add(self, block: Block) -> None:
        cells = block.cells
        row_cells, column_cells, value_cells = map(block.column, self._order)
        known = self.column_names.size
        rows = cells.indices_in(self.row_names, row_cells)
        columns = cells.indices_in(self.column_names, column_cells)
        for column in range(known, self.column_names.size):
            if self.column_names.name(column).lower() == "sense":
                self._sense_columns.append(column)
        values, kinds = cells.numbers(value_cells)
        is_sense = np.isin(columns, self._sense_columns)
        values[is_sense] = cells.indices_in(self._senses, value_cells[is_sense])
        kinds[is_sense] = Kind.UNMARKED

        nameless = cells.are_empty(row_cells) | cells.are_empty(column_cells)
        if (wrong := nameless | np.isnan(values)).any():
            record = int(wrong.argmax())
            line, text = block.place(record, self._order[2])
            cause = "a name is empty" if nameless[record] else f"the value {bad_number(text)}"
            raise FormatError(self._sheet.file, line, cause)
        self._marks.note(kinds, lambda record: block.place(record, self._order[2]))
        self.count += rows.size
        places = self.row_names.size * self.column_names.size
        check_count(self.count, places, self._sheet.file, int(block.lines[-1]))
        arrays: list[NDArray[Any]] = [rows, columns, values, kinds, block.lines]
        for part, new in zip(self._parts, arrays, strict=True):
            part.append(new)

    def lines(self, decimal: str | None) -> Lines:
        rows, columns, values, kinds, numbers = map(_joined, self._parts)
        warnings = self._sheet.warnings
        return Lines(
            self._sheet.file,
            rows,
            columns,
            self._marks.settled(values, kinds, decimal, warnings),
            numbers,
            self.row_names.names(),
            self.column_names.names(),
            self._senses.names(),
            warnings,
        )


def _joined(parts: list[NDArray[Any]]) -> NDArray[Any]:
    whole = np.concatenate(parts)
    parts.clear()
    return whole
