"""A solution file in, a Claim out."""

import json
from collections.abc import Sequence
from functools import partial
from typing import BinaryIO

from affsolve.formats.compression import BLOCK_SIZE, unpacked
from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.solution_claim import (
    Claim,
    Entries,
    finite_objective,
    known_sense,
    known_status,
    require_known_version,
)
from affsolve.formats.solution_csv import read_csv
from affsolve.phrasing import counted, quoted
from affsolve.problem import Problem, Vector


def read_solution(stream: BinaryIO, file: str, problem: Problem) -> Claim:
    """Raises FormatError if the content is no solution, or does not fit the model's names."""
    try:
        text = _text(stream, file)
        # A name, and so a line of CSV, may start with a bracket too.
        if text.lstrip().startswith(("{", "[")) and not file.lower().endswith(".csv"):
            claim = _read_json(text, file, problem)
        else:
            claim = read_csv(text, file, problem)
        if claim.status is None and claim.x is None:
            raise LineError("this is no solution: it has neither a status nor values")
    except LineError as error:
        raise FormatError(file, None, str(error)) from None
    return claim


def _text(stream: BinaryIO, file: str) -> str:
    """Not by `open_text`, which limits a line's length: JSON holds a whole vector on one."""
    data = b"".join(unpacked(iter(partial(stream.read, BLOCK_SIZE), b""), file))
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    if "\0" in text:
        raise LineError("the file is binary, not JSON or CSV text")
    if not text.strip():
        raise LineError("the file is empty")
    return text


def _read_json(text: str, file: str, problem: Problem) -> Claim:
    try:
        document = json.loads(text, parse_int=float, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken at character {error.colno}: {error.msg}"
        raise FormatError(file, error.lineno, cause) from None
    except RecursionError:
        raise LineError("this is no solution: the JSON is nested too deeply") from None
    if not isinstance(document, dict):
        raise LineError("this is no solution: the JSON must be an object")
    columns, rows = ("column", problem.col_names), ("row", problem.row_names)
    if _is_bare(document, problem):
        return Claim(x=_vector(document, "value", *columns))
    require_known_version(document.get("format_version", 1.0))
    status = known_status(document.get("status"))
    return Claim(
        status=status,
        sense=known_sense(document.get("sense")),
        objective=finite_objective(document.get("objective")),
        x=_vector(document.get("x"), "value", *columns),
        reduced_costs=_vector(document.get("reduced_costs"), "reduced cost", *columns),
        activities=_vector(document.get("activities"), "activity", *rows),
        duals=_vector(document.get("duals"), "dual", *rows),
        certificate=_vector(
            document.get("certificate"), "certificate", *columns if status == "unbounded" else rows
        ),
    )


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


def _vector(given: object, label: str, kind: str, names: Sequence[str]) -> Vector | None:
    if given is None:
        return None
    if isinstance(given, list):
        if len(given) != len(names):
            have, need = counted(len(given), "number"), counted(len(names), kind)
            raise LineError(f"the {label} list has {have}, but the model has {need}")
        given = dict(zip(names, given, strict=True))
    if not isinstance(given, dict):
        raise LineError(f"the {label} of each {kind} must be given as {{name: number}}")
    entries = Entries(label, kind, names)
    for name, value in given.items():
        entries.add(name, value)
    return entries.vector()
