"""Reads MPS with pysmps, and refuses whatever pysmps 1.5.6 would misread or crash on."""

from __future__ import annotations

import string
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote_from_bytes, unquote

import numpy as np

from affsolve.formats.messages import FormatError
from affsolve.formats.mps.reader import KEYWORDS, SENSE_COMMENT, VALUE_SECTIONS, WORD, read_mps
from affsolve.formats.text.decoding import Source, Text, open_text
from affsolve.problem import Problem
from affsolve.words.phrasing import counted, quoted

# The text is kept, and gone through twice in Python.
TEXT_LIMIT = 32 << 20
# pysmps holds the dense matrix twice: 320 MB at this size.
CELL_LIMIT = 20_000_000
# It copies that matrix for each new column, and searches lists of names for each line.
# Both grow faster than the model; at these limits they take about 15 and 30 seconds.
COPY_LIMIT = 10_000_000_000
SEARCH_LIMIT = 2_000_000_000

KNOWN_SECTIONS = {"NAME", "ROWS", "COLUMNS", "RHS", "BOUNDS", "ENDATA"}
KNOWN_BOUNDS = {"LO", "UP", "FX", "FR", "PL"}  # PL is skipped, which is nearly always right.
ODD_LINE = "it needs every name, without spaces, and no comment, on a data line"
# pysmps decodes by the locale, so it gets ASCII with all else percent-encoded.
PLAIN_BYTES = string.printable.replace("%", "")


def read_with_pysmps(source: Source) -> Problem:
    """The model that pysmps reads from a path or an open file, once unpacked and decoded.

    Raises FormatError unless that is the very model that `affsolve.read` gives.
    """
    with open_text(source) as text:
        chunks = list(_limited(text))
    expected = read_mps(Text(text.file, iter(chunks)))
    content = b"".join(chunks)
    review = _Review(text.file, expected)
    review.check_lines(content.decode().split("\n"))
    review.check_size()
    try:
        found = _load(content)
    except (OSError, ImportError, MemoryError):
        raise
    except Exception as error:  # pysmps raises bare Exception too.
        cause = f"pysmps fails on this file ({quoted(str(error))}); use the default reader"
        raise FormatError(text.file, None, cause) from error
    review.check_model(found)
    return replace(
        found,
        name=expected.name,
        objective_name=expected.objective_name,
        warnings=expected.warnings,
    )


def _limited(text: Text) -> Iterator[bytes]:
    size = 0
    for chunk in text.chunks:
        size += len(chunk)
        if size > TEXT_LIMIT:
            raise _too_large(text.file, f"more than {TEXT_LIMIT >> 20} MiB of text")
        yield chunk


def _too_large(file: str, size: str) -> FormatError:
    cause = f"the model is too large for the dense matrices of pysmps ({size})"
    return FormatError(file, None, f"{cause}; use the default reader")


def _load(content: bytes) -> Problem:
    from pysmps.smps_loader import load_mps  # type: ignore[import-untyped]

    with TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        path.write_text(quote_from_bytes(content, PLAIN_BYTES), "ascii")
        _, _, rows, columns, kinds, types, c, A, _, sides, _, bounds = load_mps(path)
    rhs = next(iter(sides.values()), np.zeros(len(rows)))
    limits = next(iter(bounds.values()), {"LO": 0.0, "UP": np.inf})
    return Problem(
        c,
        np.asarray(A).reshape(len(rows), len(columns)),
        np.where([kind == "L" for kind in types], -np.inf, rhs),
        np.where([kind == "G" for kind in types], np.inf, rhs),
        limits["LO"],
        limits["UP"],
        integer=[kind == "integral" for kind in kinds],
        row_names=map(unquote, rows),
        col_names=map(unquote, columns),
    )


class _Review:
    """Judges a valid MPS file, whose true model is `expected`, by what pysmps makes of it."""

    def __init__(self, file: str, expected: Problem) -> None:
        self.file = file
        self.expected = expected
        self.rows = set(expected.row_names)
        self.columns = set(expected.col_names)
        self.sets: set[str] = set()
        self.bound_lines: dict[str, int] = {}  # the last one of each column
        self.has_objective = False
        self.data_lines = 0

    def refusal(self, section: str, line: int | None, reason: str) -> FormatError:
        cause = f"pysmps cannot read the {section} section: {reason}; use the default reader"
        return FormatError(self.file, line, cause)

    def check_lines(self, lines: list[str]) -> None:
        section, section_line = "NAME", 0
        for number, line in enumerate(lines, 1):
            words = WORD.findall(line)
            if self.expected.maximize and SENSE_COMMENT.match(line):
                raise self.refusal("OBJSENSE", number, "it ignores *SENSE, and would minimise")
            if not words or line.startswith("*") or words[0] == "*":
                continue
            keyword = words[0].upper()
            if keyword == "NAME" or (keyword in KEYWORDS and len(words) <= 2):
                section, section_line = keyword, number
                reason = self._header_fault(words)
            elif section in KNOWN_SECTIONS | VALUE_SECTIONS:
                self.data_lines += 1
                reason = self._data_fault(section, words, number)
            else:
                raise self.refusal(section, section_line, "it does not know this section")
            if reason:
                raise self.refusal(section, number, reason)
            if section == "ENDATA":
                return

    def _header_fault(self, words: list[str]) -> str | None:
        if words[0].upper().startswith("OBJSENS") and self.expected.maximize:
            return "it ignores the sense, and would minimise"
        if words[0] not in KEYWORDS:
            return "it knows keywords in capitals only"
        if words == ["NAME"]:
            return "it needs a name for the model"
        if words[0] in VALUE_SECTIONS and self.has_objective:
            return "it takes this section for data when it follows ROWS"
        return None

    def _data_fault(self, section: str, words: list[str], line: int) -> str | None:
        if words[0] in ("ROWS", "COLUMNS", "ENDATA"):
            return f"it takes the name {words[0]} for a keyword"
        if section == "ROWS":
            return self._row_fault(words)
        if section == "BOUNDS":
            return self._bound_fault(words, line)
        if section not in ("COLUMNS", "RHS") or words[1:2] == ["'MARKER'"]:
            return None
        if len(words) not in (3, 5) or (section == "COLUMNS" and words[0] not in self.columns):
            return ODD_LINE
        if section == "RHS":
            self.sets.add(words[0])
        for row in words[1::2]:
            if row not in self.rows and row != self.expected.objective_name:
                return ODD_LINE
            if section == "RHS" and row not in self.rows:
                return "it knows no constant in the objective"
        return _number_fault(words[2::2])

    def _row_fault(self, words: list[str]) -> str | None:
        if len(words) < 2 or words[0].upper() not in ("N", "L", "G", "E"):
            return ODD_LINE
        if words[0].islower():
            return "it knows row types in capitals only"
        if words[0] == "N":
            if self.has_objective:
                return "it knows only one N row"
            self.has_objective = True
        return ODD_LINE if len(words) > 2 and not words[2].startswith("$") else None

    def _bound_fault(self, words: list[str], line: int) -> str | None:
        if words[0] not in KNOWN_BOUNDS:
            return f"it skips {quoted(words[0])} bounds"
        valued = words[0] not in ("FR", "PL")
        if len(words) < 3 + valued or words[2] not in self.columns:
            return ODD_LINE
        self.sets.add(words[1])
        self.bound_lines[words[2]] = line
        return _number_fault(words[3 : 3 + valued])

    def check_size(self) -> None:
        rows, columns, sets = len(self.rows), len(self.columns), len(self.sets)
        cells = rows * columns + 2 * sets * max(rows, columns)
        searches = self.data_lines * (rows + columns + sets)
        if cells > CELL_LIMIT or cells * columns > COPY_LIMIT or searches > SEARCH_LIMIT:
            raise _too_large(self.file, f"{counted(rows, 'row')}, {counted(columns, 'column')}")

    def check_model(self, found: Problem) -> None:
        """The last guard, which also catches where pysmps follows another convention."""
        expected = self.expected
        if found.row_names != expected.row_names:
            raise self.refusal("ROWS", None, "it finds other rows")
        if found.col_names != expected.col_names:
            raise self.refusal("COLUMNS", None, "it finds other columns")
        if (found.c != expected.c).any() or (found.A - expected.A).count_nonzero():
            raise self.refusal("COLUMNS", None, "it finds other coefficients")
        if (found.integer != expected.integer).any():
            raise self.refusal("COLUMNS", None, "it finds other integer columns")
        if (found.maximize, found.constant) != (expected.maximize, expected.constant):
            section = "OBJSENSE" if expected.maximize else "RHS"
            raise self.refusal(section, None, "it finds another objective")
        for section, axis, lines in (("RHS", "row", {}), ("BOUNDS", "col", self.bound_lines)):
            for (name, wrong), (_, right) in zip(
                _intervals(found, axis), _intervals(expected, axis), strict=True
            ):
                if wrong != right:
                    reason = f"it puts {quoted(name)} in {wrong} instead of {right}"
                    raise self.refusal(section, lines.get(name), reason)


def _intervals(problem: Problem, axis: str) -> Iterator[tuple[str, list[float]]]:
    names, lower, upper = (getattr(problem, f"{axis}_{end}") for end in ("names", "lower", "upper"))
    return zip(names, np.column_stack([lower, upper]).tolist(), strict=True)


def _number_fault(numbers: list[str]) -> str | None:
    for number in numbers:
        try:
            float(number)
        except ValueError:
            return f"it does not know the number {quoted(number)}"
    return None
