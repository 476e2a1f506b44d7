"""A model from the three CSV files. Of the readings that fit together, one must stand out."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, product, tee

import numpy as np
from scipy import sparse

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.entries import SURPLUS_LIMIT, summed
from affsolve.formats.tables.sheet import Sheet
from affsolve.formats.tables.three_files.grid import is_bare_header, read_grid
from affsolve.formats.tables.three_files.matching import (
    Axis,
    Match,
    UnclearBase,
    match_dense,
    match_triplets,
)
from affsolve.formats.tables.three_files.readings import Reading, readings, vector_readings
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.numbers import DECIMAL_HINT, Marks
from affsolve.formats.text.recognition import top_lines
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import counted, quoted

# As many values as one line may hold.
VECTOR_LIMIT = 10_000_000

# Data seldom count 0,1,2 by chance, nor start with a count in two files at once.
TELLING_LABELS = 3
TELLING_FILES = 2
# A spreadsheet saves a total as it shows it, with few decimals.
TOTAL_ROUNDING = 1e-3

# An error that needs a guess ranks after all those that need none.
_GUESS_RANK = 10
# Only such files are kept in memory for a second reading.
_MAY_BE_FORMATTED = re.compile(r"[$%(\x80-\U0010ffff]|-(?![\w.])|\d \d{3}\b|[A-Z]{3}|kr|F[rt]")
_MAY_COUNT = "may be labels that count, as pandas writes them"


@dataclass(frozen=True)
class _Fit:
    matrix: Reading
    axes: tuple[Axis, Axis]
    is_dense: bool
    matches: list[Match] | UnclearBase

    @property
    def readings(self) -> list[Reading]:
        return [self.matrix, *(axis.reading for axis in self.axes if axis.reading)]

    @property
    def guesses(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.guessed]

    @property
    def guessed(self) -> int:
        # 0,1,2 is as likely a first triplet as any other.
        own = self.matrix.guessed if self.is_dense or self.matrix.left else self.matrix.top
        return own + sum(axis.guessed for axis in self.axes)

    @property
    def is_telling(self) -> bool:
        return self.guessed >= TELLING_LABELS or len(self.guesses) >= TELLING_FILES

    @property
    def is_labelled_throughout(self) -> bool:
        return all(reading.guessed or reading.grid.header for reading in self.readings)

    def guess(self) -> str:
        return ", and ".join(reading.guess() for reading in self.guesses)


def read_csv_model(
    texts: Sequence[Text], index_base: int | None, decimal: str | None, numeric_labels: bool | None
) -> Problem:
    """`texts` are A, b and c. Cells such as 5% or (1) are numbers, or failing that labels."""
    heads, texts = zip(*map(top_lines, texts), strict=True)
    if not any(map(_MAY_BE_FORMATTED.search, chain(*heads))):
        return _read(texts, False, index_base, decimal, numeric_labels)
    twins = ([Text(text.file, chunks) for chunks in tee(text.chunks)] for text in texts)
    first, second = zip(*twins, strict=True)
    try:
        return _read(first, False, index_base, decimal, numeric_labels)
    except FormatError:
        with suppress(FormatError):
            return _read(second, True, index_base, decimal, numeric_labels)
        raise


def _read(
    texts: Sequence[Text],
    is_plain: bool,
    index_base: int | None,
    decimal: str | None,
    numeric_labels: bool | None,
) -> Problem:
    sheets = (_sheet(text, decimal, is_plain) for text in texts)
    sheet = next(sheets)
    has_commas = sheet.separator == ","
    rows = _axes("row", next(sheets), decimal, has_commas, numeric_labels)
    columns = _axes("column", next(sheets), decimal, has_commas, numeric_labels)
    if not columns[0].size:
        raise FormatError(columns[0].file, None, "the file holds no numbers")
    if is_bare_header(sheet):
        return _without_entries(sheet.file, (rows[0], columns[0]), decimal)
    height, width = (max(axis.size for axis in axes) for axes in (rows, columns))
    grid = read_grid(sheet, height * width)
    fits, errors = [], []
    for matrix, b, c in product(readings(grid, numeric_labels), rows, columns):
        for outcome in _fits(matrix, (b, c), index_base):
            if isinstance(outcome, _Fit):
                fits.append(outcome)
            else:
                errors.append(outcome)
    warnings: list[str] = []
    return _problem(_choose(fits, errors, numeric_labels, warnings), decimal, warnings)


def _sheet(text: Text, decimal: str | None, is_plain: bool) -> Sheet:
    sheet = Sheet(text, is_plain=is_plain)
    if decimal == "," and sheet.may_be_one_column():
        sheet.split_at("")
    return sheet


def _axes(
    noun: str, sheet: Sheet, decimal: str | None, has_commas: bool, numeric_labels: bool | None
) -> list[Axis]:
    """Lines like 1,5 are read both ways, unless commas separate the cells of A."""
    if is_bare_header(sheet):
        return [Axis(noun, sheet.file, None)]
    sheets = [sheet]
    if decimal is None and not has_commas and sheet.may_be_one_column():
        sheets.insert(0, sheet.twin(""))
    axes, errors = [], []
    for way in sheets:
        try:
            found = vector_readings(read_grid(way, VECTOR_LIMIT - SURPLUS_LIMIT), numeric_labels)
            axes += [Axis(noun, sheet.file, reading) for reading in found]
        except FormatError as error:
            if error.cause.startswith("the line has") and way.may_be_one_column():
                cause = f"{error.cause}; {DECIMAL_HINT}"
                error = FormatError(error.file, error.line, cause)
            errors.append(error)
    if not axes:
        raise errors[0]
    return axes


def _fits(
    matrix: Reading, axes: tuple[Axis, Axis], base: int | None
) -> Iterator[_Fit | tuple[int, FormatError]]:
    """Each error comes with a rank: the lowest is of the reading that came closest."""
    grid, (height, width) = matrix.grid, matrix.shape
    guesses = _GUESS_RANK * bool(matrix.guessed or axes[0].guessed or axes[1].guessed)
    misses = (height != axes[0].size) + (width != axes[1].size)
    if not grid.is_triplets:
        try:
            yield _Fit(matrix, axes, True, match_dense(matrix, axes))
        except FormatError as error:
            if width == 2 and axes[1].size == 1 and grid.marks.separator == ",":
                error = FormatError(error.file, None, f"{error.cause}; {DECIMAL_HINT}")
            yield guesses + 2 * misses, error
            if not misses:
                return
    if width != 3 or (not grid.is_triplets and _header_names_columns(matrix, axes[1])):
        return
    try:
        yield _Fit(matrix, axes, False, match_triplets(matrix, axes, base))
    except UnclearBase as error:
        yield _Fit(matrix, axes, False, error)
    except FormatError as error:
        if grid.is_triplets:
            yield guesses, error
        else:
            shape = f"{height:,} by 3, {axes[0].has()} and {axes[1].has()}"
            cause = f"as triplets, {error.cause}; as a dense matrix it is {shape}"
            yield guesses + 1, FormatError(error.file, error.line, cause)


def _header_names_columns(matrix: Reading, columns: Axis) -> bool:
    """As against the three parts of a triplet."""
    reading = columns.reading
    if not (reading and matrix.grid.header):
        return False
    if matrix.grid.header.is_number.any():
        return matrix.column_labels() != ["0", "1", "2"]
    theirs = reading.column_labels() if reading.is_row else reading.row_labels()
    return set(matrix.column_labels() or ()) <= set(theirs or ())


def _choose(
    fits: list[_Fit],
    errors: list[tuple[int, FormatError]],
    numeric_labels: bool | None,
    warnings: list[str],
) -> _Fit:
    dense = [fit for fit in fits if fit.is_dense]
    if any(not fit.guesses or fit.is_labelled_throughout for fit in dense):
        if not numeric_labels and any(_is_valid_triplets(fit) for fit in fits):
            warnings.append(
                f"{quoted(dense[0].matrix.grid.file)} is read as a dense matrix, but would fit as "
                "triplets too. If it holds triplets, put the header row,col,value on it."
            )
        fits = dense
    fits = _with_clear_commas(fits)
    if not fits:
        raise min(errors, key=lambda ranked: ranked[0])[1]
    best = max(fits, key=lambda fit: (fit.guessed, fit.is_dense))
    if numeric_labels:
        return best
    if plain := next((fit for fit in fits if not fit.guesses), None):
        _weigh_rival(plain, best, warnings)
        return plain
    if best.is_telling or all(rank >= _GUESS_RANK for rank, _ in errors):
        warnings.append(f"Taken for labels, since only then do the sizes agree: {best.guess()}.")
        return best
    error = min(errors, key=lambda ranked: ranked[0])[1]
    cause = f"{error.cause}; {best.guess()} {_MAY_COUNT}: give --numeric-labels"
    raise FormatError(error.file, error.line, cause)


def _weigh_rival(plain: _Fit, rival: _Fit, warnings: list[str]) -> None:
    """All fits as it stands, but so it does without some cells that count from 0."""
    if not rival.guesses or not all(reading.counts_from_zero for reading in rival.guesses):
        return
    doubt = f"{rival.guess()} {_MAY_COUNT}"
    # Three sizes that agree are strong evidence, which only a long count outweighs.
    if rival.matrix.guessed >= TELLING_LABELS if plain.is_dense else rival.is_telling:
        cause = f"{doubt}, or data; give --numeric-labels or --no-numeric-labels"
        raise FormatError(rival.guesses[0].grid.file, None, cause)
    if rival.matrix.guessed > 1 or not plain.is_dense:
        warnings.append(f"Read as data, but {doubt}: --numeric-labels would say so.")


def _is_valid_triplets(fit: _Fit) -> bool:
    if fit.is_dense or fit.guesses:
        return False
    rows, columns = (labels.indices.tolist() for labels in fit.matrix.grid.labels[-2:])
    return len(set(zip(rows, columns, strict=True))) == len(rows)


def _with_clear_commas(fits: list[_Fit]) -> list[_Fit]:
    """If lines like 1,5 fit both ways, decimal commas in A decide."""
    for k in (0, 1):
        if len({fit.axes[k].separator for fit in fits}) < 2:
            continue
        if not fits[0].matrix.grid.has_decimal_commas:
            cause = "the commas may be decimal ones or separators; give --decimal , or --decimal ."
            raise FormatError(fits[0].axes[k].file, None, cause)
        fits = [fit for fit in fits if fit.axes[k].separator != ","]
    return fits


def _problem(fit: _Fit, decimal: str | None, warnings: list[str]) -> Problem:
    if isinstance(fit.matches, UnclearBase):
        raise FormatError(fit.matches.file, None, fit.matches.cause)
    matrix, (rows, columns) = fit.matrix, fit.matches
    marks = [reading.grid.marks for reading in fit.readings]
    for reading in fit.readings:
        warnings += reading.grid.warnings
    b, c = (_vector(axis, decimal, marks, warnings) for axis in fit.axes)
    A: sparse.sparray
    if fit.is_dense:
        A = matrix.numbers(decimal, marks, warnings)
        b, c = b[rows.indices], c[columns.indices]
    else:
        file = matrix.grid.file
        values = matrix.numbers(decimal, marks, warnings, skip=2).toarray().ravel()
        entries = rows.indices, columns.indices, values
        A = summed(entries, (b.size, c.size), matrix.lines, file, warnings)
        _warn_of_total(fit.axes[0], b, rows, warnings)
        _warn_of_total(fit.axes[1], c, columns, warnings)
        if not matrix.grid.is_triplets and (values.size == b.size or c.size == 3):
            warnings.append(
                f"{quoted(file)} is read as triplets: it has {counted(values.size, 'row')} of 3, "
                f"but {fit.axes[0].has()} and {fit.axes[1].has()}. "
                "The header row,col,value confirms that."
            )
    return Problem(c, A, b, b, row_names=rows.names, col_names=columns.names, warnings=warnings)


def _warn_of_total(axis: Axis, values: Vector, match: Match, warnings: list[str]) -> None:
    """Triplets have no shape that would show a spreadsheet's total to be one value too many."""
    last = values.size - 1
    if not axis.names or last < 2 or not values[last] or last in match.indices:
        return
    if math.isclose(values[last], sum(values[:last].tolist()), rel_tol=TOTAL_ROUNDING):
        warnings.append(
            f"'{quoted(axis.names[last])}' in {quoted(axis.file)} looks like a total, "
            f"but is read as a {axis.noun} without entries."
        )


def _without_entries(file: str, axes: tuple[Axis, Axis], decimal: str | None) -> Problem:
    grids = [axis.reading.grid for axis in axes if axis.reading]
    warnings = [warning for grid in grids for warning in grid.warnings]
    if axes[0].size:
        warnings.append(f"{quoted(file)} has a header and no entries, so A is zero.")
    b, c = (_vector(axis, decimal, [grid.marks for grid in grids], warnings) for axis in axes)
    A = sparse.csc_array((b.size, c.size))
    return Problem(c, A, b, b, row_names=axes[0].names, col_names=axes[1].names, warnings=warnings)


def _vector(axis: Axis, decimal: str | None, marks: list[Marks], warnings: list[str]) -> Vector:
    if axis.reading is None:
        return np.zeros(0)
    return axis.reading.numbers(decimal, marks, warnings).toarray().ravel()
