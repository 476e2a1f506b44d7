"""A solution file in, a Claim out; or only its values, to start from."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solutions.claim import (
    Claim,
    Entries,
    require_known_version,
    stated_facts,
    statuses_of,
)
from affsolve.formats.solutions.csv_reader import read_csv
from affsolve.formats.solutions.csv_records import plain_number_or_text
from affsolve.formats.solutions.exact_reader import exact_in
from affsolve.formats.text.decoding import ZIP_MARK, windows_text
from affsolve.formats.text.unpacking import BLOCK_SIZE, unpacked
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import counted, quoted


def read_solution(
    stream: BinaryIO, file: str, problem: Problem, *, partial: bool = False, exact: bool = False
) -> Claim:
    """Raises FormatError if it is no solution or, unless `partial`, misfits the model's names.

    Fractions can be very long, so they are only read for `exact`.
    """
    return _claim(_content(stream, file), file, problem, partial, exact)


def read_start(path: Path, problem: Problem) -> Vector:
    """Bare numbers, in one line or one to a line; or else the values of any solution file."""
    file = str(path)
    with path.open("rb") as stream:
        content = _content(stream, file)
    if isinstance(content, str):
        lines = [line.strip() for line in content.splitlines() if line.strip()]
        cells = lines if lines[1:] else re.split(r"\s*,\s*|\s+", lines[0])
        numbers = list(map(plain_number_or_text, cells))
        if all(isinstance(number, float) for number in numbers):
            return np.array(numbers)
    if (x := _claim(content, file, problem, False).x) is None:
        raise FormatError(file, None, "the file holds no values to start from")
    return x


def _content(stream: BinaryIO, file: str) -> str | bytes:
    """Text, or a workbook's bytes. `open_text` would limit a line, and JSON has long ones."""
    data = b"".join(unpacked(iter(lambda: stream.read(BLOCK_SIZE), b""), file))
    if data.startswith(ZIP_MARK):
        return data
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = windows_text(data)
    if "\0" in text:
        raise FormatError(file, None, "the file is binary, not JSON or CSV text")
    if not text.strip():
        raise FormatError(file, None, "the file is empty")
    return text


def _claim(
    content: str | bytes, file: str, problem: Problem, partial: bool, exact: bool = False
) -> Claim:
    try:
        if isinstance(content, bytes):
            from affsolve.formats.solutions.workbook_reader import read_workbook_claim

            claim = read_workbook_claim(content, file, problem, partial)
        # A name, and so a line of CSV, may start with a bracket too.
        elif content.lstrip().startswith(("{", "[")) and not file.lower().endswith(".csv"):
            claim = _read_json(content, file, problem, partial, exact)
        else:
            claim = read_csv(content, file, problem, partial)
    except LineError as error:
        raise FormatError(file, None, str(error)) from None
    if claim.status is None and claim.x is None:
        raise FormatError(file, None, "this is not a solution: it has neither a status nor values")
    return claim


def _read_json(text: str, file: str, problem: Problem, partial: bool, exact: bool) -> Claim:
    try:
        document = json.loads(text, parse_int=float, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken at character {error.colno}: {error.msg}"
        raise FormatError(file, error.lineno, cause) from None
    except RecursionError:
        raise LineError("this is not a solution: the JSON is nested too deeply") from None
    if not isinstance(document, dict):
        raise LineError("this is not a solution: the JSON must be an object")
    partial |= exact  # which rests on the fractions, whose doubles may have overflowed
    columns, rows = ("column", problem.col_names, partial), ("row", problem.row_names, partial)
    if _is_bare(document, problem):
        return Claim(x=_vector(document, "value", *columns))
    require_known_version(document.get("format_version", 1.0))
    facts = stated_facts(*map(document.get, ("status", "sense", "objective")))
    axis = columns if facts.status == "unbounded" else rows
    return replace(
        facts,
        x=_vector(document.get("x"), "value", *columns),
        reduced_costs=_vector(document.get("reduced_costs"), "reduced cost", *columns),
        activities=_vector(document.get("activities"), "activity", *rows),
        duals=_vector(document.get("duals"), "dual", *rows),
        certificate=_vector(document.get("certificate"), "certificate", *axis),
        statuses=statuses_of(
            problem, *(_part(document, "basis", key) for key in ("columns", "rows"))
        ),
        has_fractions=document.get("exact") is not None,
        exact=exact_in(document.get("exact"), problem, facts.status) if exact else None,
    )


def _part(document: object, *keys: str) -> dict[str, object]:
    for key in keys:
        document = document.get(key) if isinstance(document, dict) else None
    return document if isinstance(document, dict) else {}


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise LineError(f"'{quoted(key)}' is given twice")
        members[key] = value
    return members


def _is_bare(document: dict[str, object], problem: Problem) -> bool:
    """Is this `{column: value}`? Columns may be called x or status, so the values decide too."""
    if isinstance(document.get("x"), dict | list) or isinstance(document.get("status"), str):
        return False
    if any(name in document for name in problem.col_names):
        return True
    return "format_version" not in document and float in map(type, document.values())


def _vector(
    given: object, label: str, kind: str, names: Sequence[str], partial: bool
) -> Vector | None:
    if given is None:
        return None
    if isinstance(given, list):
        if len(given) != len(names):
            have, need = counted(len(given), "number"), counted(len(names), kind)
            raise LineError(f"the {label} list has {have}, but the model has {need}")
        given = dict(zip(names, given, strict=True))
    if not isinstance(given, dict):
        raise LineError(f"the {label} of each {kind} must be given as {{name: number}}")
    entries = Entries(label, kind, names, partial)
    for name, value in given.items():
        entries.add(name, value)
    return entries.vector()
