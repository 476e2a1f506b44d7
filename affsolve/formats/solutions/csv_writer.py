"""A Result as CSV."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from affsolve.formats.solutions.json_writer import FORMAT_VERSION, finite_or_none, sense_of
from affsolve.formats.text.formulas import GUARD, csv_line, without_controls, without_formulas
from affsolve.problem import Problem, Vector
from affsolve.result import Result
from affsolve.words.renaming import FreshNames

HEADER = ("kind", "name", "value", "dual", "certificate")
# Further columns, there only if the result has them.
_BASIS_HEADER, _RANGE_HEADER = ("basis",), ("range_from", "range_to")


def solution_csv(problem: Problem, result: Result) -> Iterator[str]:
    """The table in pieces. Words go under `name`, so that the other columns hold only numbers."""
    header = HEADER + _BASIS_HEADER * bool(result.basis) + _RANGE_HEADER * bool(result.ranging)
    header += ("slack",)  # last, so that the others keep their places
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
        cells: list[Iterable[object]] = [name_cells(names), *map(_numbers, vectors)]
        if result.basis:
            cells.append((result.basis.rows if kind == "row" else result.basis.columns).tolist())
        if result.ranging:
            cells += map(
                _numbers, (result.ranging.rhs if kind == "row" else result.ranging.costs).T
            )
        cells.append(_numbers(result.slacks if kind == "row" else None))
        yield _lines(zip(repeat(kind), *cells))


def _lines(records: Iterable[Iterable[object]]) -> str:
    return "".join(map(csv_line, records))


def name_cells(names: Sequence[str]) -> list[str]:
    """Each name as harmless text that stands for no other.

    A name's own apostrophe is guarded too, so that taking one off gives any ordinary name.
    """
    cells = [GUARD + name if name.startswith(GUARD) else name for name in names[:]]
    safe = [without_formulas(without_controls(cell)) for cell in cells]
    if safe == cells:
        return cells
    is_ordinary = [
        cell.removeprefix(GUARD) == name for cell, name in zip(safe, names[:], strict=True)
    ]
    fresh = FreshNames([*names[:], *(GUARD + name for name in names[:])])
    return [
        cell if kept else fresh.like(cell) for cell, kept in zip(safe, is_ordinary, strict=True)
    ]


def _numbers(vector: Vector | None) -> Iterable[float | None]:
    if vector is None:
        return repeat(None)
    return (value if math.isfinite(value) else None for value in vector.tolist())
