"""The claim in a solution's CSV, or in lines of name,value.

The models' CSV reader would not do: it tidies cells, and here every name must come back exactly.
"""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solutions.claim import Claim, Entries, require_known_version, stated_facts
from affsolve.formats.solutions.csv_writer import HEADER
from affsolve.formats.text.formulas import GUARD
from affsolve.problem import Problem
from affsolve.words.phrasing import quoted

_NOT_A_SOLUTION = "this is not a solution: expected JSON, affsolve's CSV, or lines of name,value"


def read_csv(text: str, file: str, problem: Problem) -> Claim:
    """Raises FormatError for a fault in one line, and LineError for one of the whole file."""
    delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    records = (cells for cells in reader if any(map(str.strip, cells)))
    try:
        first = next(records, [])
        table: _FullTable | _ValueTable
        if first[:3] == list(HEADER[:3]):
            table = _FullTable(problem, delimiter, first)
        else:
            table = _ValueTable(problem, delimiter)
            if first and not table.is_header(first):
                table.add(first)
        for cells in records:
            table.add(cells)
    except (LineError, csv.Error) as error:
        raise FormatError(file, reader.line_num, str(error)) from None
    return table.claim()


def _delimiter(text: str) -> str:
    """Spreadsheets also save with tabs or, where the comma is the decimal mark, semicolons."""
    lines = [line for line in text.split("\n") if line.strip()]
    return next((mark for mark in "\t;" if all(mark in line for line in lines)), ",")


def number_or_text(cell: str, delimiter: str = ",") -> float | str:
    try:
        # Python alone reads 1_0 as ten.
        return cell if "_" in cell else float(cell.replace(",", ".") if delimiter == ";" else cell)
    except ValueError:
        return cell.strip()


class _FullTable:
    """What `solution_csv` writes, with its lines in any order."""

    def __init__(self, problem: Problem, delimiter: str, header: Sequence[str]) -> None:
        self._delimiter = delimiter
        self._header = tuple(header)
        self._facts: dict[str, tuple[str | None, float | str | None]] = {}
        self._vectors = {
            kind: [Entries(label, kind, names) for label in labels]
            for kind, names, labels in (
                ("column", problem.col_names, ("value", "reduced cost", "certificate")),
                ("row", problem.row_names, ("activity", "dual", "certificate")),
            )
        }

    def add(self, cells: list[str]) -> None:
        kind, name, *texts = cells + [""] * (len(HEADER) - len(cells))
        numbers = [
            number_or_text(text, self._delimiter) if text.strip() else None for text in texts
        ]
        if kind == "format_version":
            # At once: a newer file may break any of the rules below.
            require_known_version(numbers[0])
        if any(text.strip() for text in cells[len(self._header) :]):
            raise LineError("the line has more cells than the header")
        if kind in self._vectors:
            for entries, number in zip(self._vectors[kind], numbers, strict=False):
                if number is not None:
                    entries.add(name.removeprefix(GUARD), number)
        elif kind not in ("format_version", "status", "sense", "objective"):
            raise LineError(f"'{quoted(kind)}' is no kind of line in a solution")
        elif kind in self._facts:
            raise LineError(f"the {kind} is given twice")
        else:
            self._facts[kind] = name or None, numbers[0]

    def claim(self) -> Claim:
        if "format_version" not in self._facts:
            raise LineError("the format_version line is missing")
        if self._header[: len(HEADER)] != HEADER:
            raise LineError(f"the header must be {','.join(HEADER)}")
        status, sense, objective = (
            self._facts.get(kind, (None, None)) for kind in ("status", "sense", "objective")
        )
        x, reduced_costs, ray, activities, duals, multipliers = (
            entries.vector() if entries.count else None
            for entries in chain(*self._vectors.values())
        )
        return replace(
            stated_facts(status[0], sense[0], objective[1]),
            x=x,
            reduced_costs=reduced_costs,
            activities=activities,
            duals=duals,
            certificate=ray if status[0] == "unbounded" else multipliers,
        )


class _ValueTable:
    """Lines of a column's name and its value."""

    def __init__(self, problem: Problem, delimiter: str) -> None:
        self._delimiter = delimiter
        self._x = Entries("value", "column", problem.col_names)

    def is_header(self, cells: list[str]) -> bool:
        if len(cells) != 2:
            return False
        value = number_or_text(cells[1], self._delimiter)
        if isinstance(value, str):
            return self._name(cells[0]) not in self._x or value.lower() == "value"
        # pandas heads a Series that has no name with ",0".
        return cells == ["", "0"]

    def add(self, cells: list[str]) -> None:
        # A script that prints its lines leaves the comma in x[1,2] unquoted.
        name = self._name(self._delimiter.join(cells[:-1]))
        if len(cells) != 2 and name not in self._x:
            raise LineError("expected a name and a value" if self._x.count else _NOT_A_SOLUTION)
        self._x.add(name, number_or_text(cells[-1], self._delimiter))

    def claim(self) -> Claim:
        if not self._x.count:
            raise LineError(_NOT_A_SOLUTION)
        return Claim(x=self._x.vector())

    def _name(self, cell: str) -> str:
        spellings = cell, cell.strip(), cell.removeprefix(GUARD)
        return next((name for name in spellings if name in self._x), cell)
