"""The cells of a grid as arrays of one shape: texts, numbers, and how the numbers are written."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.grid.aligned import aligned_rows
from affsolve.formats.messages import FormatError
from affsolve.formats.tables.cells import Cells
from affsolve.formats.tables.sheet import SEPARATORS, Record, Sheet
from affsolve.formats.text.addresses import CELL_LIMIT, address
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.formulas import in_quotes
from affsolve.formats.text.numbers import Kind, Kinds
from affsolve.formats.text.senses import MAXIMIZES, ROW_SENSES, SIGNS
from affsolve.problem import Vector

Mask = NDArray[np.bool_]

_SIGN_AND_LIMIT = re.compile(rf"({'|'.join(sorted(SIGNS, key=len, reverse=True))})\s*+(\W*+\d.*)")


@dataclass(frozen=True)
class Page:
    """A row for each line that is not empty."""

    file: str
    separator: str
    lines: list[int]
    places: list[int]  # of the columns in the file, where `<= 400` is one cell
    texts: NDArray[np.object_]
    values: Vector
    kinds: Kinds
    warnings: list[str]

    @cached_property
    def is_number(self) -> Mask:
        return np.not_equal(self.kinds, Kind.TEXT.value)

    @cached_property
    def is_text(self) -> Mask:
        is_filled: Mask = self.texts.astype(bool)
        return is_filled & ~self.is_number

    def word(self, row: int, column: int) -> str:
        return " ".join(self.texts[row, column].lower().split())

    def address(self, row: int, column: int) -> str:
        return address(self.lines[row], self.places[column])

    def error(self, row: int | None, cause: str) -> FormatError:
        return FormatError(self.file, None if row is None else self.lines[row], cause)


def is_mark(word: str) -> bool:
    return word in ROW_SENSES or word in MAXIMIZES


def read_page(text: Text) -> Page:
    sheet = Sheet(text)
    if not sheet.is_stated:
        sheet.split_at(max(SEPARATORS, key=lambda mark: _score(sheet, mark)))
    rows: list[list[str]] = []
    lines, width = [], 0
    for cells in sheet.all_cells():
        for k, line in enumerate(cells.lines.tolist()):
            width = max(width, int(cells.firsts[k + 1] - cells.firsts[k]))
            if width * (len(rows) + 1) > CELL_LIMIT:
                cause = f"a grid may have {CELL_LIMIT:,} cells; write this model as a triplet table"
                raise FormatError(text.file, line, cause)
            rows.append(Record(cells, np.arange(*cells.firsts[k : k + 2]), line).texts)
            lines.append(line)
    if sheet.separator == " ":
        rows = aligned_rows(rows, lines, text.file)
    texts = np.full((len(rows), max(map(len, rows), default=0)), "", dtype=object)
    for k, row in enumerate(rows):
        texts[k, : len(row)] = row
    texts, places = _with_limits_apart(texts)
    return Page(text.file, sheet.separator, lines, places, texts, *_numbers(texts), sheet.warnings)


def _score(sheet: Sheet, separator: str) -> tuple[bool, int]:
    """The lines in which a comparison or `max` is a cell of its own. Blanks are the last resort."""
    marked = sum(
        any(is_mark(text.lower()) or _SIGN_AND_LIMIT.fullmatch(text) for text in record.texts[1:])
        for record in sheet.sampled(separator)
    )
    return bool(marked) and separator != " ", marked


def _with_limits_apart(texts: NDArray[np.object_]) -> tuple[NDArray[np.object_], list[int]]:
    """A column of cells such as `<= 400` becomes two, unless the signs have a column already."""
    places = list(range(texts.shape[1]))
    if any(text in SIGNS for text in set(texts.ravel())):
        return texts, places
    for column in places:
        found = list(map(_SIGN_AND_LIMIT.fullmatch, texts[:, column]))
        if any(found):
            texts = np.insert(texts, column + 1, "", axis=1)
            for row, parts in enumerate(found):
                if parts:
                    texts[row, column : column + 2] = parts.groups()
            return texts, sorted([*places, column])
    return texts, places


def _numbers(texts: NDArray[np.object_]) -> tuple[Vector, Kinds]:
    """Each distinct text is read once."""
    distinct = dict.fromkeys(texts.ravel())
    quoted = "\t".join(in_quotes(text) for text in [*distinct, "end"])
    cells = Cells(f"{quoted}\n".encode(), "\t", 1, False)
    values, kinds = cells.numbers(np.arange(len(distinct), dtype=np.int64))
    numbers = {text: k for k, text in enumerate(distinct)}
    indices = np.fromiter(map(numbers.get, texts.ravel()), int, texts.size).reshape(texts.shape)
    return values[indices], kinds[indices]
