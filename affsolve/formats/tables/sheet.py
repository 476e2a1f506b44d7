"""Delimited text as a stream of records. Finds the separator; knows no model."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, tee

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.cells import Cells
from affsolve.formats.text.decoding import LINE_LIMIT, Text
from affsolve.formats.text.numbers import Kind, Kinds
from affsolve.problem import Vector
from affsolve.words.phrasing import counted, quoted

Positions = NDArray[np.int64]

# In order of preference: a file with semicolons may hold commas too, but hardly the reverse.
SEPARATORS = "\t;,| "
# The layout is found from this many lines at the top, or from fewer if they are very long.
SAMPLE_LINES = 100
FEWEST_SAMPLE_LINES = 5
SAMPLE_SIZE = 1 << 20

_STATED_SEPARATOR = re.compile(rb'\s*"?sep=([\t -!#-/:-@|])"?[\t ,;]*\n', re.IGNORECASE)
_FILLED_LINE = re.compile(rb"^[\t ,;]*+[^#\n].*\n", re.MULTILINE)
# What a cell looks like when the line was split at the wrong character.
_WRONGLY_SPLIT = re.compile(r".*[,;]|\d+( +-?\d+)+")
_HEADER_WORDS = (
    {"row", "rows", "constraint"},
    {"col", "cols", "column", "columns", "variable", "var"},
    {"value", "values", "val", "coefficient", "coef", "coeff", "data"},
)


def triplet_order(texts: Iterable[str]) -> list[int] | None:
    """Where a header such as row,col,value has the row, the column and the value."""
    words = [text.strip().lower() for text in texts]
    order = [k for known in _HEADER_WORDS for k, word in enumerate(words) if word in known]
    roles = all(known.intersection(words) for known in _HEADER_WORDS)
    return order if roles and len(words) == len(order) == 3 else None


@dataclass(frozen=True)
class Record:
    """One record, for the few at the top of a file that are looked at one by one."""

    cells: Cells
    positions: Positions
    line: int

    def __len__(self) -> int:
        return self.positions.size

    @cached_property
    def texts(self) -> list[str]:
        return [self.cells.text(position) for position in self.positions.tolist()]

    @cached_property
    def numbers(self) -> tuple[Vector, Kinds]:
        return self.cells.numbers(self.positions)

    @property
    def is_number(self) -> NDArray[np.bool_]:
        return np.not_equal(self.numbers[1], Kind.TEXT.value)

    @property
    def indent(self) -> int:
        return int(self.cells.are_empty(self.positions).argmin())

    def text(self, index: int) -> str:
        return self.cells.text(self.positions[index])

    def without(self, count: int) -> Record:
        return Record(self.cells, self.positions[count:], self.line)


@dataclass(frozen=True)
class Block:
    """Records of one width: `positions[record, column]` is a cell of `cells`."""

    cells: Cells
    positions: Positions
    lines: Positions

    def column(self, index: int) -> Positions:
        return np.ascontiguousarray(self.positions[:, index])

    def place(self, record: int, column: int) -> tuple[int, str]:
        return int(self.lines[record]), self.cells.text(self.positions[record, column])


class Sheet:
    """`top` holds the first records; `blocks` gives all from some line on, once."""

    def __init__(self, text: Text, *, is_table: bool = False, is_plain: bool = False) -> None:
        """With `is_plain`, cells such as $45 and 5% are text."""
        self.file, self._is_plain = text.file, is_plain
        self.warnings: list[str] = []
        self._is_table = is_table
        self._first_line, head = _head(text.chunks)
        if stated := _STATED_SEPARATOR.match(head):
            self._first_line += stated[0].count(b"\n")
            head = head[stated.end() :] + b"\n"
        self._chunks: Iterator[bytes] = chain([head], text.chunks)
        ends = [line.end() for line in islice(_FILLED_LINE.finditer(head), SAMPLE_LINES)]
        self.sample = head[: ends[-1]] if ends else head
        separator = stated[1].decode() if stated else text.separator
        self.is_stated = separator is not None
        self.split_at(separator or self._likeliest_separator())

    def split_at(self, separator: str) -> None:
        self.separator = separator
        self.top = self.sampled(separator)

    def twin(self, separator: str) -> Sheet:
        """The same text with another separator. What one has read is kept for the other."""
        twin = copy.copy(self)
        self._chunks, twin._chunks = tee(self._chunks)
        twin.warnings = []
        twin.split_at(separator)
        return twin

    def may_be_one_column(self) -> bool:
        """Could its separating commas all be decimal ones?"""
        if self.separator != "," or self.is_stated:
            return False
        return self._score("")[0] >= max(self._score(",")[0], 1)

    def blocks(self, first_line: int, width: int, indent: int = 0) -> Iterator[Block]:
        """Each record must have `width` cells, after `indent` empty ones."""
        for cells in self.all_cells():
            start = int(np.searchsorted(cells.lines, first_line))
            firsts, lines = cells.firsts[start:-1], cells.lines[start:]
            widths = np.diff(cells.firsts[start:]) - indent
            wrong = np.flatnonzero(widths != width)
            end = wrong[0] if wrong.size else lines.size
            if end:
                positions = firsts[:end, None] + np.arange(indent + width)
                stray = ~cells.are_empty(positions[:, :indent]).all(axis=1)
                if stray.any():
                    cause = "the line starts further left than those above it"
                    raise FormatError(self.file, int(lines[stray.argmax()]), cause)
                yield Block(cells, positions[:, indent:], lines[:end])
            if wrong.size:
                raise self.wrong_width(int(lines[end]), max(int(widths[end]), 0), width)

    def wrong_width(self, line: int, found: int, width: int) -> FormatError:
        cause = f"the line has {counted(found, 'cell')}"
        if self._is_table:
            cause += ", but a triplet table has row,column,value"
        else:
            cause += f", but other lines have {width:,}"
        if found < width:
            cause += "; a value is missing"
        elif self.separator == "," and self._is_table:
            cause += "; quote a cell that holds a comma"
        return FormatError(self.file, line, cause)

    def all_cells(self) -> Iterator[Cells]:
        rest, line, warned = b"", self._first_line, False
        for chunk in self._chunks:
            cells = self._cells(rest + chunk, self.separator, line)
            if cells.doubtful_comments and not warned:
                warned = True
                self.warnings.append(
                    f"Line {cells.doubtful_comments[0]} of {quoted(self.file)} looks like data, "
                    "but is a comment. Quote a name that starts with #."
                )
            yield cells
            rest, line = cells.rest, cells.line
            if cells.fault:
                raise FormatError(self.file, line, cells.fault)
            if len(rest) > LINE_LIMIT:
                break
        if rest:
            raise FormatError(self.file, line, "a quote is opened and not closed")

    def _cells(self, data: bytes, separator: str, line: int) -> Cells:
        cells = Cells(data, separator, line, self._is_table)
        cells.is_plain = self._is_plain
        return cells

    def sampled(self, separator: str) -> list[Record]:
        cells = self._cells(self.sample, separator, self._first_line)
        return [
            Record(cells, np.arange(cells.firsts[k], cells.firsts[k + 1]), line)
            for k, line in enumerate(cells.lines[:SAMPLE_LINES].tolist())
        ]

    def _likeliest_separator(self) -> str:
        present = [mark for mark in SEPARATORS if mark.encode() in self.sample]
        if len(present) < 2:
            return "".join(present)
        return max(present, key=self._score)

    def _score(self, separator: str) -> tuple[int, int, int]:
        """The records that look like data; those of them that are split; failing any, the cells."""
        records = self.sampled(separator)
        widths = [len(record) for record in records if self._is_neat(record)]
        cells = sum(min(len(record), 3) for record in records)
        return len(widths), sum(width > 1 for width in widths), 0 if widths else cells

    def _is_neat(self, record: Record) -> bool:
        record = record.without(record.indent)
        is_number = record.is_number
        if self._is_table and len(record) not in (3, 4):
            return False
        if not (is_number[-1] and is_number[3:].all()):
            return len(record) == 3 and (
                record.text(1).lower() == "sense" or triplet_order(record.texts) is not None
            )
        labels = np.flatnonzero(~is_number).tolist()
        return not any(_WRONGLY_SPLIT.fullmatch(record.text(k)) for k in labels)


def _head(chunks: Iterator[bytes]) -> tuple[int, bytes]:
    """The top of the text and the number of its first line: a flood of comments is not kept."""
    first_line, head, filled = 1, b"", 0
    for chunk in chunks:
        if len(head) > SAMPLE_SIZE and not filled:
            first_line, head = first_line + head.count(b"\n"), b""
        head += chunk
        filled += sum(1 for _ in islice(_FILLED_LINE.finditer(chunk), SAMPLE_LINES))
        is_long = len(head) > SAMPLE_SIZE and head.count(b"\n") >= FEWEST_SAMPLE_LINES
        if filled >= SAMPLE_LINES or (filled and is_long):
            break
    return first_line, head
