"""The fractions under a solution's key `exact`."""

from collections.abc import Sequence
from fractions import Fraction

from affsolve.formats.messages import LineError
from affsolve.problem import Problem
from affsolve.result import Exact
from affsolve.words.long_numbers import fraction_in
from affsolve.words.phrasing import quoted


def exact_in(given: object, problem: Problem, status: str | None) -> Exact | None:
    if given is None:
        return None
    if not isinstance(given, dict):
        raise LineError("exact must be an object, or null")
    columns, rows = ("column", problem.col_names), ("row", problem.row_names)
    objective, axis = given.get("objective"), columns if status == "unbounded" else rows
    return Exact(
        None if objective is None else _fraction(objective, "the exact objective"),
        _vector(given.get("x"), "exact value", *columns),
        _vector(given.get("duals"), "exact dual", *rows),
        _vector(given.get("certificate"), "exact certificate", *axis),
    )


def _vector(
    given: object, label: str, kind: str, names: Sequence[str]
) -> tuple[Fraction, ...] | None:
    if given is None:
        return None
    if not isinstance(given, dict):
        raise LineError(f'the {label} of each {kind} must be given as {{name: "3/4"}}')
    if strays := given.keys() - set(names):
        raise LineError(f"the model has no {kind} '{quoted(min(strays))}'")
    subject = f"the {label} of {kind}"
    return tuple(_fraction(given.get(name), f"{subject} '{quoted(name)}'") for name in names)


def _fraction(text: object, subject: str) -> Fraction:
    if text is None:
        raise LineError(f"{subject} is missing")
    if (number := fraction_in(text)) is None:
        raise LineError(f'{subject} is not a string such as "-3/4" or "5": {quoted(repr(text))}')
    return number
