"""The claim in a workbook that `solve` wrote, which a spreadsheet may have sorted and saved."""

from dataclasses import replace
from typing import Any

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solutions.claim import Claim, Entries, require_known_version, stated_facts
from affsolve.formats.solutions.workbook_writer import LIMITS, PLAN, READ_BACK, SUMMARY
from affsolve.formats.text.decoding import Content
from affsolve.formats.workbook.book import Workbook
from affsolve.problem import Problem, Vector


def read_workbook_claim(data: bytes, file: str, problem: Problem) -> Claim:
    book = Workbook(Content(file, iter([data])))
    if missing := [name for name in (SUMMARY, PLAN, LIMITS) if name not in book.names]:
        raise LineError(f"this is not a solution: the workbook has no sheet '{missing[0]}'")
    facts: dict[str, object] = {}
    for label, value, *_ in ([*cells, "", ""] for cells in book.rows(SUMMARY)):
        if label in ("format_version", "status", "sense", "objective"):
            if label in facts:
                raise LineError(f"the {label} is given twice")
            facts[str(label)] = _number(value)
    require_known_version(facts.get("format_version"))
    claim = stated_facts(*map(facts.get, ("status", "sense", "objective")))
    plan, limits = _vectors(book, PLAN, problem), _vectors(book, LIMITS, problem)
    (limits if claim.status == "unbounded" else plan).pop("certificate", None)
    vectors: dict[str, Any] = plan | limits
    return replace(claim, **vectors)


def _vectors(book: Workbook, sheet: str, problem: Problem) -> dict[str, Vector]:
    kind, labels = READ_BACK[sheet]
    rows = book.rows(sheet)
    top = next((k for k, cells in enumerate(rows) if kind in cells), None)
    if top is None:
        raise LineError(f"the sheet '{sheet}' has no heading '{kind}'")
    header, names = rows[top], problem.col_names if sheet == PLAN else problem.row_names
    if repeated := [label for label in (kind, *labels.values()) if header.count(label) > 1]:
        raise FormatError(book.file, top + 1, f"the sheet '{sheet}' has '{repeated[0]}' twice")
    found = {key: Entries(label, kind, names) for key, label in labels.items() if label in header}
    place = {label: k for k, label in enumerate(header)}
    for number, cells in enumerate(rows[top + 1 :], top + 2):
        # A line without a name is the user's own: a gap, or a total.
        if (name := cells[place[kind]]) == "":
            continue
        try:
            for key, entries in found.items():
                entries.add(_text(name), _number(cells[place[labels[key]]]))
        except LineError as error:
            raise FormatError(book.file, number, f"on the sheet '{sheet}', {error}") from None
    return {key: entries.vector() for key, entries in found.items()}


def _number(cell: object) -> object:
    return float(cell) if type(cell) is int else cell


def _text(cell: object) -> str:
    """A name of digits becomes a number once it is typed again."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
