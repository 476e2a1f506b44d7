"""One of the three CSV files as a header, columns that may be labels, and sparse numbers."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.entries import check_count
from affsolve.formats.tables.sheet import Block, Positions, Record, Sheet, triplet_order
from affsolve.formats.text.name_table import NameTable
from affsolve.formats.text.numbers import SPOILT_NUMBER, Kind, Kinds, Marks, bad_number
from affsolve.problem import Indices, Vector
from affsolve.words.phrasing import quoted

_QUOTED_INDEX = re.compile(rb'^"1"[\t ,;][^"]', re.MULTILINE)
_COMMENT = re.compile(rb"^#(.*)", re.MULTILINE)


class Labels:
    """A column that may turn out to hold labels or numbers. Each text is kept once."""

    def __init__(self) -> None:
        self._table = NameTable()
        self._parts: list[tuple[Indices, Vector, Kinds]] = []

    def add(self, block: Block, column: int) -> None:
        cells, known = block.column(column), self._table.size
        indices = block.cells.indices_in(self._table, cells)
        highest = np.maximum.accumulate(np.concatenate([[known - 1], indices]))
        self._parts.append((indices, *block.cells.numbers(cells[np.diff(highest) > 0])))

    def finish(self) -> None:
        """Record k holds `names[indices[k]]`. `values` and `kinds` go with `names`."""
        self.indices, self.values, self.kinds = map(np.concatenate, zip(*self._parts, strict=True))
        self.names = self._table.names()
        del self._parts, self._table

    def text(self, record: int) -> str:
        return self.names[int(self.indices[record])]


@dataclass(frozen=True)
class Grid:
    """The records from the first with data on. Their first columns are `labels`."""

    file: str
    header: Record | None
    is_triplets: bool  # by its header
    has_index: bool  # by its header, which has an empty corner or none
    first: Record
    lines: Positions
    labels: list[Labels]
    numbers: sparse.csr_array[np.float64]
    kinds: Kinds  # of the stored numbers
    marks: Marks
    warnings: list[str]

    @property
    def width(self) -> int:
        return len(self.first)

    @property
    def has_decimal_commas(self) -> bool:
        return "," in self.marks.shown() or any(Kind.COMMA in part.kinds for part in self.labels)


def read_grid(sheet: Sheet, places: int) -> Grid:
    """`places` is the most entries that the file can need."""
    if sheet.sample.startswith(b"%%MatrixMarket"):
        raise FormatError(sheet.file, 1, "the file is in Matrix Market format; save it as CSV")
    header, first, indent = _layout(sheet)
    width = len(first)
    order = _triplet_order(sheet, header, width)
    has_index = header is not None and (len(header) < width or not header.text(0))
    # Triplets may have an index column too.
    count = width - 1 if width <= 4 else 1
    columns = [*range(width - 3), *(width - 3 + k for k in order)] if order else range(width)
    labels = [Labels() for _ in range(count)]
    numbers = _Numbers(sheet, np.array(columns[count:]), indent, places)
    lines = []
    for block in sheet.blocks(first.line, width, indent):
        for label, column in zip(labels, columns, strict=False):
            label.add(block, column)
        numbers.add(block)
        lines.append(block.lines)
    if not lines:
        raise FormatError(sheet.file, None, "the file holds no numbers")
    for label in labels:
        label.finish()
    return Grid(
        sheet.file,
        header,
        order is not None,
        has_index,
        first,
        np.concatenate(lines),
        labels,
        *numbers.finish(),
        numbers.marks,
        sheet.warnings,
    )


def is_bare_header(sheet: Sheet) -> bool:
    """Is there a header of two or three words, and nothing else? Such a file has no entries."""
    if len(sheet.top) != 1 or len(sheet.top[0]) > 3:
        return False
    words = [text.lower() for text in sheet.top[0].texts]
    if words != ["name", "value"] and not triplet_order(words):
        return False
    return not any(sheet.blocks(sheet.top[0].line + 1, len(words)))


def _layout(sheet: Sheet) -> tuple[Record | None, Record, int]:
    """The header, the first record of data, and the number of empty columns on the left."""
    top = sheet.top
    for k, record in enumerate(top[:-1]):
        if len(record) <= 4 and triplet_order(record.texts[-3:]):
            indent = min(record.indent, top[k + 1].indent)
            _check_titles(sheet, top[:k], None)
            # R leaves the header of its index column out.
            if not len(record) <= len(top[k + 1]) <= 4:
                raise sheet.wrong_width(top[k + 1].line, len(top[k + 1]), len(record))
            return record.without(indent), top[k + 1].without(indent), indent
    data = [record for record in top if record.is_number[-1]]
    if not data:
        for _ in sheet.blocks(top[-1].line + 1 if top else 0, 0):
            break
        if not top:
            raise FormatError(sheet.file, None, "the file is empty but for comments")
        record = top[:2][-1]  # The first may be a header.
        cause = f"the last cell {bad_number(record.text(-1))}"
        raise FormatError(sheet.file, record.line, cause)
    widths = Counter(map(len, data))
    width = max(widths, key=lambda width: (widths[width], width))
    indent = min(record.indent for record in data if len(record) == width)
    start = next(k for k, r in enumerate(top) if len(r) == width and r.is_number[-1])
    # Whole numbers are labels too, if they follow an empty corner.
    has_corner = top[start].indent == indent + 1 and top[start].numbers[1].max() <= Kind.DIGITS
    if has_corner and start + 1 < len(top) and len(top[start + 1]) == width:
        start += 1
    first = top[start].without(indent)
    header = top[start - 1].without(indent) if start else None
    is_quoted_one = first.text(0) == "1" and _QUOTED_INDEX.search(sheet.sample) is not None
    if header is not None and not _is_header(header, first, is_quoted_one):
        header = None
    _check_titles(sheet, top[: start - (header is not None)], None if header else width)
    return header, first, indent


def _is_header(record: Record, first: Record, is_quoted_one: bool) -> bool:
    if len(record) == len(first) and len(record) > 1 and not record.text(0):
        return True
    if len(record) == len(first):
        is_spoilt = len(record) <= 2 and SPOILT_NUMBER.fullmatch(record.text(-1))
        return not (record.is_number.any() or is_spoilt)
    if len(record) != len(first) - 1 or not len(record):
        return False
    # R's write.table, and pandas with blanks, leave the corner out. A title is as short.
    if record.texts == [str(k) for k in range(len(record))]:
        return first.text(0) == "0" or not first.is_number[0]
    is_labelled = not first.is_number[0] and first.is_number[1:].all()
    return not record.is_number.any() and bool(is_labelled or is_quoted_one)


def _check_titles(sheet: Sheet, titles: list[Record], width: int | None) -> None:
    """Without a header, whose `width` is then None, a line with a number in it is faulty data."""
    for title in titles:
        title = title.without(title.indent)
        is_spoilt = len(title) <= 2 and SPOILT_NUMBER.fullmatch(title.text(-1))
        is_prose = sheet.separator == " " and not title.is_number[0] and len(title) != width
        if is_prose or not (title.is_number.any() or is_spoilt):
            continue
        if width is None or (not title.is_number[0] and len(title) < width - 1):
            sheet.warnings.append(
                f"Line {title.line} of {quoted(sheet.file)} holds a number, but is taken for a "
                "title."
            )
        elif len(title) != width:
            raise sheet.wrong_width(title.line, len(title), width)
        else:
            cause = f"cell {width} {bad_number(title.text(-1))}"
            raise FormatError(sheet.file, title.line, cause)


def _triplet_order(sheet: Sheet, header: Record | None, width: int) -> list[int] | None:
    if width not in (3, 4):
        return None
    if header:
        return triplet_order(header.texts[-3:])
    # numpy.savetxt writes its header as a comment.
    comments = (re.findall(r"[^\s,;]+", line.decode()) for line in _COMMENT.findall(sheet.sample))
    return next(filter(None, map(triplet_order, comments)), None) if width == 3 else None


class _Numbers:
    """Keeps the nonzeros of the columns that must be numbers."""

    def __init__(self, sheet: Sheet, columns: Positions, indent: int, places: int) -> None:
        self.marks = Marks(sheet.file, sheet.separator)
        self._columns = columns
        self._indent = indent
        self._places = places
        self._count = 0
        self._parts: list[tuple[Vector, Indices, Indices, Kinds]] = []

    def add(self, block: Block) -> None:
        width = self._columns.size

        def place(index: int) -> tuple[int, str]:
            return block.place(index // width, self._columns[index % width])

        values, kinds = block.cells.numbers(block.positions[:, self._columns].ravel())
        if not (finite := np.isfinite(values)).all():
            index = int(finite.argmin())
            line, text = place(index)
            cell = self._indent + self._columns[index % width] + 1
            raise FormatError(self.marks.file, line, f"cell {cell} {bad_number(text)}")
        self.marks.note(kinds, place)
        stored = np.flatnonzero(values)
        counts = np.bincount(stored // width, minlength=block.lines.size).astype(np.int32)
        self._parts.append(
            (values[stored], (stored % width).astype(np.int32), counts, kinds[stored])
        )
        self._count += max(stored.size, block.lines.size)
        check_count(self._count, self._places, self.marks.file, int(block.lines[-1]))

    def finish(self) -> tuple[sparse.csr_array[np.float64], Kinds]:
        values, columns, counts, kinds = map(np.concatenate, zip(*self._parts, strict=True))
        starts = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
        shape = counts.size, self._columns.size
        return sparse.csr_array((values, columns, starts), shape=shape), kinds


def count_from(values: Vector, kinds: Kinds) -> int | None:
    """0 or 1, if the cells count up from there in plain digits."""
    if values.size and values[0] in (0, 1) and (kinds == Kind.DIGITS.value).all():
        return int(values[0]) if (np.diff(values) == 1).all() else None
    return None
