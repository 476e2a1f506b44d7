"""Fits a reading of A to readings of b and c: by size, by label, or by index."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.three_files.grid import Labels
from affsolve.formats.tables.three_files.readings import Reading
from affsolve.problem import Indices
from affsolve.words.phrasing import counted, quoted


class UnclearBase(FormatError):
    """The triplets fit whether they count from 0 or from 1."""


@dataclass(frozen=True)
class Axis:
    """The rows as b gives them, or the columns as c does. `reading` is None if there are none."""

    noun: str
    file: str
    reading: Reading | None

    @property
    def size(self) -> int:
        return self.reading.shape[self.reading.is_row] if self.reading else 0

    @property
    def guessed(self) -> int:
        return self.reading.guessed if self.reading else 0

    @property
    def separator(self) -> str | None:
        return self.reading.grid.marks.separator if self.reading else None

    @cached_property
    def labels(self) -> list[str] | None:
        if not self.reading:
            return None
        return _checked_labels(self.reading, across=self.reading.is_row)

    @cached_property
    def names(self) -> list[str] | None:
        return _names(self.labels, self.reading)

    def has(self) -> str:
        remark = self.reading.remark() if self.reading else ""
        return f"{quoted(self.file)} has {counted(self.size, 'value')}{remark}"

    def lacks(self, label: str) -> str:
        """A first line whose value is spoilt passes for a header, and takes its label along."""
        cause = f"is not among the labels of {quoted(self.file)}"
        header = self.reading.grid.header if self.reading else None
        if header and header.text(0) == label and not header.is_number.any():
            return f"{cause}: line {header.line} there has no number, so it is taken for a header"
        return cause


@dataclass(frozen=True)
class Match:
    """For dense A, `indices` orders the vector. For triplets, it has each entry's place."""

    names: list[str] | None
    indices: Indices


def match_dense(matrix: Reading, axes: tuple[Axis, Axis]) -> list[Match]:
    for size, axis in zip(matrix.shape, axes, strict=True):
        if size != axis.size:
            remark = matrix.remark() if axis is axes[0] else ""
            cause = f"the matrix has {counted(size, axis.noun)}{remark}, but {axis.has()}"
            raise FormatError(matrix.grid.file, None, cause)
    return [_match_labels(matrix, axis, across=axis is axes[1]) for axis in axes]


def _match_labels(matrix: Reading, axis: Axis, across: bool) -> Match:
    own, theirs = _checked_labels(matrix, across), axis.labels
    names, order = _names(own, matrix), np.arange(axis.size, dtype=np.int32)
    if own is None or theirs is None:
        return Match(names or axis.names, order)
    places = {label: place for place, label in enumerate(theirs)}
    missing = [label for label in own if label not in places]
    if not missing:
        return Match(names, np.array([places[label] for label in own], np.int32))
    # Labels such as V1, V2 say no more than the order, which the other side must not deny.
    if _is_numbered(own) and _is_numbered(theirs):
        return Match(names or axis.names, order)
    if len(missing) == len(own):
        for numbered, other, chosen in ((own, theirs, axis.names), (theirs, own, names)):
            if _is_numbered(numbered) and not all(label[-1].isdigit() for label in other):
                return Match(chosen, order)
    cause = f"the {axis.noun} '{quoted(missing[0])}' {axis.lacks(missing[0])}"
    raise FormatError(matrix.grid.file, None, cause)


def _checked_labels(reading: Reading, across: bool) -> list[str] | None:
    labels = reading.column_labels() if across else reading.row_labels()
    if labels is None or (all(labels) and len(set(labels)) == len(labels)):
        return labels
    seen: set[str] = set()
    for place, label in enumerate(labels):
        if not label or label in seen:
            header = reading.grid.header or reading.grid.first
            line = header.line if across else int(reading.lines[place])
            cause = f"the label '{quoted(label)}' is repeated" if label else "a label is empty"
            raise FormatError(reading.grid.file, line, cause)
        seen.add(label)
    return labels


def _is_numbered(labels: list[str], prefix: str | None = None) -> bool:
    stem, start = labels[0][:-1], labels[0][-1]
    return (
        start in "01"
        and prefix in (None, stem)
        and all(label == f"{stem}{number}" for number, label in enumerate(labels, int(start)))
    )


def _names(labels: list[str] | None, reading: Reading | None) -> list[str] | None:
    is_order = labels and reading and reading.is_anonymous and _is_numbered(labels, "")
    return None if is_order else labels


def match_triplets(matrix: Reading, axes: tuple[Axis, Axis], base: int | None) -> list[Match]:
    sides = [
        _Side(matrix, labels, axis)
        for labels, axis in zip(matrix.grid.labels[matrix.left :], axes, strict=True)
    ]
    has_words = not all(side.is_whole.all() for side in sides)
    all_named = base is None and all(side.is_named() for side in sides)
    by_name = [
        all_named or not side.is_whole.all() or (has_words and side.is_named()) for side in sides
    ]
    numbered = [side for side, named in zip(sides, by_name, strict=True) if not named]
    places = [side.by_name() if named else None for side, named in zip(sides, by_name, strict=True)]
    if numbered and base is None:
        base = _base(numbered)
    return [
        Match(side.axis.names, side.by_number(base or 0) if found is None else found)
        for side, found in zip(sides, places, strict=True)
    ]


def _base(sides: list[_Side]) -> int:
    if any((side.values == 0).any() for side in sides):
        return 0
    if any((side.values == side.axis.size).any() for side in sides):
        return 1
    for side in sides:
        side.by_number(1)
    cause = "the indices may count from 0 or from 1; give --index-base 0 or --index-base 1"
    raise UnclearBase(sides[0].matrix.grid.file, None, cause)


class _Side:
    """The row or the column of each triplet."""

    def __init__(self, matrix: Reading, labels: Labels, axis: Axis) -> None:
        self.matrix, self.labels, self.axis = matrix, labels, axis
        self.indices = labels.indices[matrix.top :]
        self.values = labels.values[self.indices]
        self.is_whole = self.values == np.floor(self.values)

    @cached_property
    def _places(self) -> Indices:
        places = {label: place for place, label in enumerate(self.axis.names or ())}
        by_text = np.array([places.get(name, -1) for name in self.labels.names], np.int32)
        return by_text.take(self.indices)

    def is_named(self) -> bool:
        return self.axis.names is not None and bool((self._places >= 0).all())

    def by_name(self) -> Indices:
        if self.axis.names is None:
            cause = f"is not a whole number, and {quoted(self.axis.file)} has no labels"
            raise self._error(int(self.is_whole.argmin()), cause)
        if not self.is_named():
            unknown = self._places < 0
            words = unknown & ~self.is_whole
            record = int((words if words.any() else unknown).argmax())
            raise self._error(record, self.axis.lacks(self.labels.names[self.indices[record]]))
        return self._places

    def by_number(self, base: int) -> Indices:
        outside = (self.values < base) | (self.values >= self.axis.size + base)
        if outside.any():
            cause = f"is out of range: indices count from {base}, and {self.axis.has()}"
            raise self._error(int(outside.argmax()), cause)
        return np.asarray(self.values - base, np.int32)

    def _error(self, record: int, cause: str) -> FormatError:
        text = quoted(self.labels.names[self.indices[record]])
        line = int(self.matrix.lines[record])
        return FormatError(self.matrix.grid.file, line, f"the {self.axis.noun} '{text}' {cause}")
