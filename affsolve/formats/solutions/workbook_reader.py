"""The claim in a workbook that `solve` wrote, which a spreadsheet may have sorted and saved."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solutions.claim import (
    Claim,
    Entries,
    require_known_version,
    stated_facts,
    statuses_of,
)
from affsolve.formats.solutions.workbook_writer import LIMITS, PLAN, READ_BACK, SUMMARY
from affsolve.formats.text.decoding import Content
from affsolve.formats.workbook.book import Workbook
from affsolve.problem import Problem, Vector


def read_workbook_claim(data: bytes, file: str, problem: Problem, partial: bool) -> Claim:
    book = Workbook(Content(file, iter([data])))
    if missing := [name for name in (SUMMARY, PLAN, LIMITS) if name not in book.names]:
        raise LineError(f"this is not a solution: the workbook has no sheet '{missing[0]}'")
    facts: dict[str, object] = {}
    for cells in book.rows(SUMMARY):
        label, value, *_ = [*(cell for cell in cells if cell != ""), "", ""]
        if label in ("format_version", "status", "sense", "objective"):
            if label in facts:
                raise LineError(f"the {label} is given twice")
            facts[str(label)] = _number(value)
    if "format_version" not in facts:
        raise LineError(f"the sheet '{SUMMARY}' has no line format_version")
    require_known_version(facts["format_version"])
    claim = stated_facts(*map(facts.get, ("status", "sense", "objective")))
    plan, by_column = _sheet(book, PLAN, problem.col_names, partial)
    limits, by_row = _sheet(book, LIMITS, problem.row_names, partial)
    (limits if claim.status == "unbounded" else plan).pop("certificate", None)
    vectors: dict[str, Any] = plan | limits
    return replace(claim, statuses=statuses_of(problem, by_column, by_row), **vectors)


def _sheet(
    book: Workbook, sheet: str, names: Sequence[str], partial: bool
) -> tuple[dict[str, Vector], dict[str, object]]:
    """Its vectors, and each name's status in the basis."""
    kind, labels = READ_BACK[sheet]
    rows = book.rows(sheet)
    top = next((k for k, cells in enumerate(rows) if kind in cells), None)
    if top is None:
        raise LineError(f"the sheet '{sheet}' has no heading '{kind}'")
    header = rows[top]
    basis: dict[str, object] = {}
    if repeated := [label for label in (kind, *labels.values()) if header.count(label) > 1]:
        raise FormatError(book.file, top + 1, f"the sheet '{sheet}' has '{repeated[0]}' twice")
    found = {
        key: Entries(label, kind, names, partial)
        for key, label in labels.items()
        if label in header
    }
    place = {label: k for k, label in enumerate(header)}
    for number, cells in enumerate(rows[top + 1 :], top + 2):
        # A line without a name is the user's own: a gap, or a total.
        if (name := cells[place[kind]]) == "":
            continue
        basis[_text(name)] = cells[place["basis"]] if "basis" in place else ""
        try:
            for key, entries in found.items():
                entries.add(_text(name), _number(cells[place[labels[key]]]))
        except LineError as error:
            raise FormatError(book.file, number, f"on the sheet '{sheet}', {error}") from None
    return {key: entries.vector() for key, entries in found.items()}, basis


def _number(cell: object) -> object:
    return float(cell) if type(cell) is int else cell


def _text(cell: object) -> str:
    """A name of digits becomes a number once it is typed again."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
