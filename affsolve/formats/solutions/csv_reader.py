"""The claim in a solution's CSV, or in lines of name,value."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solutions.claim import (
    Claim,
    Entries,
    require_known_version,
    stated_facts,
    statuses_of,
)
from affsolve.formats.solutions.csv_records import Records
from affsolve.formats.solutions.csv_writer import HEADER, name_cells
from affsolve.formats.text.formulas import GUARD
from affsolve.problem import Problem
from affsolve.words.phrasing import quoted

_NOT_A_SOLUTION = "this is not a solution: expected JSON, affsolve's CSV, or lines of name,value"
# A header is looked for this far down. Above it is the title.
TITLE_LINES = 10


def read_csv(text: str, file: str, problem: Problem, partial: bool) -> Claim:
    """Raises FormatError for a fault in one line, and LineError for one of the whole file."""
    records = Records(text, file, set(problem.col_names))
    table, start = _table(records, problem, partial)
    for number, cells in records.lines[start:]:
        try:
            table.add(cells)
        except LineError as error:
            raise FormatError(file, number, str(error)) from None
    return table.claim()


def _table(
    records: Records, problem: Problem, partial: bool
) -> "tuple[_FullTable | _ValueTable, int]":
    """The kind of table, and the record at which its data start."""
    top = [cells for _, cells in records.lines[:TITLE_LINES]]
    for k, cells in enumerate(top):
        header = [cell.strip().lower() for cell in cells]
        if header[:3] == list(HEADER[:3]):
            return _FullTable(problem, records, header, partial), k + 1
    values = _ValueTable(problem, records, partial)
    start = next((k for k, cells in enumerate(top) if not values.is_heading(cells)), len(top))
    if top[start:] and values.knows(top[start]):
        return values, start
    return values, int(start > 0 and len(top[0]) == 2)


class _FullTable:
    """What `solution_csv` writes, with its lines in any order."""

    def __init__(
        self, problem: Problem, records: Records, header: Sequence[str], partial: bool
    ) -> None:
        self._problem, self._records = problem, records
        self._basis: dict[str, dict[str, object]] = {"column": {}, "row": {}}
        self._header = tuple(header)
        self._basis_cell = {label: k for k, label in enumerate(header)}.get("basis")
        self._facts: dict[str, tuple[str | None, float | str | None]] = {}
        self._names = {
            kind: dict(zip(name_cells(names), names[:], strict=True))
            for kind, names in (("column", problem.col_names), ("row", problem.row_names))
        }
        self._vectors = {
            kind: [Entries(label, kind, names, partial) for label in labels]
            for kind, names, labels in (
                ("column", problem.col_names, ("value", "reduced cost", "certificate")),
                ("row", problem.row_names, ("activity", "dual", "certificate")),
            )
        }

    def add(self, cells: list[str]) -> None:
        kind, name, *texts = cells + [""] * (len(HEADER) - len(cells))
        kind = kind.strip().lower()
        numbers = [self._records.number_or_text(text) if text.strip() else None for text in texts]
        if kind == "format_version":
            # At once: a newer file may break any of the rules below.
            require_known_version(numbers[0])
        if any(text.strip() for text in cells[len(self._header) :]):
            raise LineError("the line has more cells than the header")
        if kind in self._vectors:
            name = self._names[kind].get(name, name.removeprefix(GUARD))
            if (at := self._basis_cell) is not None:
                self._basis[kind][name] = cells[at].strip().lower() if at < len(cells) else ""
            for entries, number in zip(self._vectors[kind], numbers, strict=False):
                if number is not None:
                    entries.add(_name(name, entries), number)
        elif kind not in ("format_version", "status", "sense", "objective"):
            raise LineError(f"'{quoted(kind)}' is no kind of line in a solution")
        elif kind in self._facts:
            raise LineError(f"the {kind} is given twice")
        else:
            self._facts[kind] = name.strip().lower() or None, numbers[0]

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
            statuses=statuses_of(self._problem, *self._basis.values()),
        )


class _ValueTable:
    """Lines of a column's name and its value."""

    def __init__(self, problem: Problem, records: Records, partial: bool) -> None:
        self._records = records
        self._x = Entries("value", "column", problem.col_names, partial)

    def knows(self, cells: list[str]) -> bool:
        return _name(self._records.separator.join(cells[:-1]), self._x) in self._x

    def is_heading(self, cells: list[str]) -> bool:
        """A title or a header."""
        value, is_known = (
            self._records.number_or_text(cells[-1]),
            _name(cells[0], self._x) in self._x,
        )
        if isinstance(value, str):
            return not is_known or value.lower() == "value"
        # pandas heads a Series that has no name with ",0".
        return cells == ["", "0"]

    def add(self, cells: list[str]) -> None:
        # A script that prints its lines leaves the comma in x[1,2] unquoted.
        name = _name(self._records.separator.join(cells[:-1]), self._x)
        if len(cells) != 2 and name not in self._x:
            raise LineError("expected a name and a value" if self._x.count else _NOT_A_SOLUTION)
        self._x.add(name, self._records.number_or_text(cells[-1]))

    def claim(self) -> Claim:
        if not self._x.count:
            raise LineError(_NOT_A_SOLUTION)
        return Claim(x=self._x.vector())


def _name(cell: str, entries: Entries) -> str:
    spellings = cell, cell.strip(), cell.removeprefix(GUARD)
    return next((name for name in spellings if name in entries), cell)
