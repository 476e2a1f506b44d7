"""The ways to read a grid: a first row or column that counts may be labels, or data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy import sparse

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.sheet import Positions
from affsolve.formats.tables.three_files.grid import Grid, Labels, count_from
from affsolve.formats.text.numbers import DECIMAL_HINT, Kind, Marks, bad_number
from affsolve.words.phrasing import quoted

# Over a column of labels that are numbers.
_LABEL_HEADS = {"name", "label", "index", "id", "row", "col", "column", "variable", "constraint"}


@dataclass(frozen=True)
class Reading:
    """`grid` without its first `top` records and `left` columns, each 0 or 1, which are labels.

    `guessed` is the number of those labels that could as well be data.
    """

    grid: Grid
    top: int = 0
    left: int = 0
    guessed: int = 0
    is_row: bool = False  # of a vector

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.lines.size - self.top, self.grid.width - self.left

    @property
    def lines(self) -> Positions:
        return self.grid.lines[self.top :]

    @property
    def is_anonymous(self) -> bool:
        """Labels that only count are no names, unless a header gives them a title."""
        return self.grid.has_index or self.guessed > 0

    @property
    def counts_from_zero(self) -> bool:
        return self.guessed > 0 and (self.top > 0 or self.grid.first.text(0) == "0")

    def row_labels(self) -> list[str] | None:
        if not self.left:
            return None
        labels = self.grid.labels[0]
        return [labels.names[index] for index in labels.indices[self.top :].tolist()]

    def column_labels(self) -> list[str] | None:
        header = self.grid.first if self.top else self.grid.header
        return None if header is None else header.texts[-self.shape[1] :]

    def remark(self) -> str:
        """For a message about sizes."""
        header = self.grid.first if self.top else self.grid.header
        return "" if header is None else f" below the header on line {header.line}"

    def guess(self) -> str:
        parts = ["line"] * self.top + ["column"] * (self.left and not self.grid.has_index)
        return f"the first {' and '.join(parts)} of {quoted(self.grid.file)}"

    def numbers(
        self, decimal: str | None, others: Sequence[Marks], warnings: list[str], skip: int = 0
    ) -> sparse.csr_array[np.float64]:
        """The cells, without `skip` more columns on the left."""
        grid, marks = self.grid, self.grid.marks.copy()
        columns = range(self.left + skip, len(grid.labels))
        for column in columns:
            self._check_numbers(grid.labels[column], column, marks)
        parts = [(grid.labels[k].values, grid.labels[k].kinds) for k in columns]
        parts.append((grid.numbers.data, grid.kinds))
        values, kinds = map(np.concatenate, zip(*parts, strict=True))
        *leading, stored = np.split(
            marks.settled(values, kinds, decimal, warnings, others),
            np.cumsum([part[0].size for part in parts[:-1]], dtype=int),
        )
        rest = sparse.csr_array(
            (stored, grid.numbers.indices, grid.numbers.indptr), shape=grid.numbers.shape
        )
        blocks = [
            sparse.csr_array(column[grid.labels[k].indices[self.top :], None])
            for k, column in zip(columns, leading, strict=True)
        ]
        return sparse.csr_array(sparse.hstack([*blocks, rest[self.top :]], format="csr"))

    def _check_numbers(self, labels: Labels, column: int, marks: Marks) -> None:
        indices = labels.indices[self.top :]

        def place(record: int) -> tuple[int, str]:
            return int(self.lines[record]), labels.text(self.top + record)

        if not (finite := np.isfinite(labels.values)[indices]).all():
            line, text = place(int(finite.argmin()))
            raise FormatError(self.grid.file, line, f"cell {column + 1} {bad_number(text)}")
        marks.note(labels.kinds[indices], place)


def readings(grid: Grid, numeric_labels: bool | None) -> Iterator[Reading]:
    """Those without a guess come first."""
    for top, left in product((0, 1), (0, 1)):
        if left >= grid.width or (grid.has_index and not left):
            continue
        if top and (grid.header or grid.is_triplets or not _counts_across(grid, left)):
            continue
        guessed = _index_doubt(grid, top) if left else 0
        if guessed is not None and not (numeric_labels is False and (top or guessed)):
            yield Reading(grid, top, left, guessed + top * (grid.width - left))


def vector_readings(grid: Grid, numeric_labels: bool | None) -> list[Reading]:
    found = []
    for reading in readings(grid, numeric_labels):
        rows, columns = reading.shape
        if columns == 1:
            found.append(reading)
        if rows == 1:
            found.append(replace(reading, is_row=True))
    if not found:
        cause = f"expected one row or one column, but found {grid.lines.size:,} by {grid.width:,}"
        if grid.width == 2 and grid.marks.separator == ",":
            cause += f"; {DECIMAL_HINT}"
        raise FormatError(grid.file, None, cause)
    # A first column that is surely labels is not also data.
    labelled = [reading for reading in found if reading.left and not reading.guessed]
    return [reading for reading in found if reading.left] if labelled else found


def _counts_across(grid: Grid, left: int) -> bool:
    values, kinds = grid.first.numbers
    start = count_from(values[left:], kinds[left:])
    # pandas counts from 0. A corner over its index column is a word.
    return start == 0 and grid.lines.size > 1 and not (left and grid.first.is_number[0])


def _index_doubt(grid: Grid, top: int) -> int | None:
    """How many cells of the first column are guessed to be labels. None if it holds none."""
    labels = grid.labels[0]
    indices = labels.indices[top:]
    kinds = labels.kinds[indices]
    if grid.has_index or (grid.is_triplets and grid.width == 4):
        return 0
    if grid.is_triplets:
        return None
    if grid.header and grid.header.text(0).lower() in _LABEL_HEADS:
        return 0
    # One word among numbers is a bad value.
    if 2 * np.count_nonzero(kinds == Kind.TEXT.value) > kinds.size and "" not in labels.names:
        return 0
    if grid.header and grid.width == 2 and grid.header.text(1).lower() == "value":
        return 0
    start = count_from(labels.values[indices], kinds)
    if start == 1 and kinds.size > 1:
        return 1  # Data count 1, 2, 3 too often for that to tell much.
    return kinds.size if start == 0 else None
