"""A Result as CSV."""

import csv
import io
import math
from collections.abc import Iterable, Iterator
from itertools import repeat

from affsolve.formats.solutions.json_writer import FORMAT_VERSION, finite_or_none, sense_of
from affsolve.formats.text.formulas import GUARD, is_formula
from affsolve.problem import Problem, Vector
from affsolve.result import Result

HEADER = ("kind", "name", "value", "dual", "certificate")
# Further columns, there only if the result has them.
_BASIS_HEADER, _RANGE_HEADER = ("basis",), ("range_from", "range_to")


def solution_csv(problem: Problem, result: Result) -> Iterator[str]:
    """The table in pieces. Words go under `name`, so that the other columns hold only numbers."""
    header = HEADER + _BASIS_HEADER * bool(result.basis) + _RANGE_HEADER * bool(result.ranging)
    yield _lines(
        (*line, *[None] * (len(header) - len(line)))
        for line in [
            header,
            ("format_version", None, FORMAT_VERSION),
            ("status", result.status),
            ("sense", sense_of(problem)),
            ("objective", None, finite_or_none(result.objective)),
        ]
    )
    unbounded = result.status == "unbounded"
    ray, multipliers = (result.certificate, None) if unbounded else (None, result.certificate)
    for kind, names, vectors in (
        ("column", problem.col_names, (result.x, result.reduced_costs, ray)),
        ("row", problem.row_names, (result.activities, result.duals, multipliers)),
    ):
        cells: list[Iterable[object]] = [map(_guarded, names[:]), *map(_numbers, vectors)]
        if result.basis:
            cells.append((result.basis.rows if kind == "row" else result.basis.columns).tolist())
        if result.ranging:
            cells += map(
                _numbers, (result.ranging.rhs if kind == "row" else result.ranging.costs).T
            )
        yield _lines(zip(repeat(kind), *cells))


def _lines(records: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(records)
    return text.getvalue()


def _guarded(name: str) -> str:
    """A name's own apostrophe is guarded too, so that taking one off always gives the name."""
    return GUARD + name if is_formula(name) or name.startswith(GUARD) else name


def _numbers(vector: Vector | None) -> Iterable[float | None]:
    if vector is None:
        return repeat(None)
    return (value if math.isfinite(value) else None for value in vector.tolist())
