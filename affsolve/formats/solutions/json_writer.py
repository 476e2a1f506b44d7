"""A Result as strict JSON: a number that is not finite becomes null."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from json.encoder import encode_basestring_ascii

import numpy as np

from affsolve.problem import Problem, Vector
from affsolve.result import Basis, Exact, Iteration, Ranging, Repair, Result
from affsolve.words.long_numbers import fraction_text

FORMAT_VERSION = 1
SENSES = ("minimize", "maximize")


def sense_of(problem: Problem) -> str:
    return SENSES[problem.maximize]


def solution_json(problem: Problem, result: Result) -> Iterator[str]:
    """The document in pieces, a key a line, so that only one vector is held as text at a time.

    `problem` must have the sense in which it was solved.
    """
    return _document(_entries(problem, result))


def repair_json(found: Repair) -> Iterator[str]:
    columns = list(map(encode_basestring_ascii, found.problem.col_names[:]))
    entries = {
        "status": _text(found.status),
        "message": _text(found.message),
        "changes": _text(list(map(_record, found.changes))),
        "total": _text(found.total),
        "objective": _text(found.objective),
        "x": _by_name(columns, found.x),
        "sense": _text(sense_of(found.problem)),
        "warnings": _text((found.result or found.problem).warnings),
    }
    return _document(entries.items())


def _document(entries: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield f'{{\n  "format_version": {FORMAT_VERSION}'
    for key, text in entries:
        yield f',\n  "{key}": {text}'
    yield "\n}\n"


def finite_or_none(value: object) -> object:
    """The value as JSON can hold it."""
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _entries(problem: Problem, result: Result) -> Iterator[tuple[str, str]]:
    rows = list(map(encode_basestring_ascii, problem.row_names[:]))
    columns = list(map(encode_basestring_ascii, problem.col_names[:]))
    yield "status", _text(result.status)
    yield "message", _text(result.message)
    yield "objective", _text(result.objective)
    yield "method", _text(result.method)
    yield "finished_by", _text(result.finished_by)
    yield "iterations", _text(result.iterations)
    yield "solve_seconds", _text(result.solve_seconds)
    yield "x", _by_name(columns, result.x)
    yield "reduced_costs", _by_name(columns, result.reduced_costs)
    yield "duals", _by_name(rows, result.duals)
    yield "activities", _by_name(rows, result.activities)
    yield "residuals", _text(None if result.residuals is None else _record(result.residuals))
    axis = columns if result.status == "unbounded" else rows
    yield "certificate", _by_name(axis, result.certificate)
    yield "history", _text([_iteration(record, problem) for record in result.history])
    yield "warnings", _text(result.warnings)
    yield "sense", _text(sense_of(problem))
    yield "penalized_objective", _text(result.penalized_objective)
    yield "basis", _by_axis(result.basis, columns, rows)
    yield "ranging", _by_axis(result.ranging, columns, rows)
    yield "slacks", _by_name(rows, result.slacks)
    yield "unique", _text(result.unique)
    yield "movable", _text(result.movable)
    conflict = result.conflict
    yield "conflict", _text(conflict and {**conflict, "bounds": list(map(dict, conflict.bounds))})
    yield "reused", _text(result.reused)
    yield "exact", _exact(result.exact, columns, rows, axis)
    yield "proof", _text(result.proof)
    yield "bound", _text(result.bound)


def _exact(exact: Exact | None, *quoted_names: list[str]) -> str:
    """Each fraction is a string."""
    if exact is None:
        return "null"
    objective = None if exact.objective is None else fraction_text(exact.objective)
    parts = [f'"objective": {_text(objective)}']
    for key, names in zip(("x", "duals", "certificate"), quoted_names, strict=True):
        if (vector := exact[key]) is None:
            parts.append(f'"{key}": null')
        else:
            pairs = map('{}: "{}"'.format, names, map(fraction_text, vector))
            parts.append(f'"{key}": {{{", ".join(pairs)}}}')
    return "{" + ", ".join(parts) + "}"


def _iteration(record: Iteration, problem: Problem) -> dict[str, object]:
    entries = _record(record)
    if (x := record.get("x")) is not None:
        entries["x"] = _record(dict(zip(problem.col_names, x, strict=True)))
    return entries


def _by_axis(record: Basis | Ranging | None, *quoted_names: list[str]) -> str:
    """A record of two arrays: by column, then by row. An infinite end of a range is null."""
    if record is None:
        return "null"
    parts = []
    for (key, array), names in zip(record.items(), quoted_names, strict=True):
        cells = np.where(np.isfinite(array), array, np.array(None)) if array.ndim == 2 else array
        pairs = map(": ".join, zip(names, map(json.dumps, cells.tolist()), strict=True))
        parts.append(f'"{key}": {{{", ".join(pairs)}}}')
    return "{" + ", ".join(parts) + "}"


def _text(value: object) -> str:
    return json.dumps(finite_or_none(value), allow_nan=False)


def _by_name(quoted_names: list[str], vector: Vector | None) -> str:
    """Joined directly: building a dict for json.dumps takes half as long again."""
    if vector is None:
        return "null"
    values = vector.tolist()
    for index in np.flatnonzero(~np.isfinite(vector)).tolist():
        values[index] = "null"
    pairs = [f"{name}: {value}" for name, value in zip(quoted_names, values, strict=True)]
    return "{" + ", ".join(pairs) + "}"


def _record(record: Mapping[str, object]) -> dict[str, object]:
    return {key: finite_or_none(value) for key, value in record.items()}
