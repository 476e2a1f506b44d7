"""A row's two bounds as MPS states them: a type, a right-hand side and perhaps a range."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from affsolve.formats.text.writing import Unwritable, examples, identical, spelled
from affsolve.problem import INFINITE_BOUND, Problem
from affsolve.words.phrasing import quoted

# With this many significant digits, every double reads back as itself.
_ALL_DIGITS = 17


class Side(NamedTuple):
    type: str
    rhs: float
    range: float | None = None


def row_sides(problem: Problem, losses: list[str]) -> list[Side]:
    """Adds to `losses` if a bound has to move."""
    sides, moves = [], []
    bounds = problem.row_lower.tolist(), problem.row_upper.tolist()
    for name, lower, upper in zip(problem.row_names, *bounds, strict=True):
        if lower > upper:
            raise _refusal(name, "its bounds cross")
        # A free row is an L row without a limit, because readers drop N rows.
        if lower == -math.inf:
            side = Side("L", upper)
        elif upper == math.inf:
            side = Side("G", lower)
        elif lower == upper and identical(lower + 0.0, upper):
            side = Side("E", lower)
        elif upper - lower >= INFINITE_BOUND:
            raise _refusal(name, "its range is so wide that it would count as infinite")
        elif exact := next(_exact_sides(lower, upper), None):
            side = exact
        else:
            side, old, new = _nearest_side(lower, upper)
            moves.append(f"{quoted(name)} from {spelled(old)} to {spelled(new)}")
        sides.append(side)
    if moves:
        losses.append(
            f"Where no range gives both bounds of a row exactly, one moves: {examples(moves)}."
        )
    return sides


def _refusal(row: str, cause: str) -> Unwritable:
    return Unwritable(f"MPS cannot hold the row {quoted(row)}: {cause}; a .csv table can")


def _exact_sides(lower: float, upper: float) -> Iterator[Side]:
    """A reader adds the range to one bound, and rounds. Short ranges come first."""
    for width in _widths_near(abs(upper - lower)):
        if identical(lower + width, upper):
            yield Side("G", lower, width)
        if identical(upper - width, lower):
            yield Side("L", upper, width)


def _widths_near(width: float) -> Iterator[float]:
    """If any range is exact, so is one of the two doubles around the true difference."""
    for digits in range(1, _ALL_DIGITS + 1):
        if (rounded := float(f"{width:.{digits}g}")) < INFINITE_BOUND:
            yield rounded
    yield math.nextafter(width, 0)
    if (wider := math.nextafter(width, math.inf)) < INFINITE_BOUND:
        yield wider


def _nearest_side(lower: float, upper: float) -> tuple[Side, float, float]:
    """The side, and the bound that moves, before and after. The larger moves by the least share."""
    width = abs(upper - lower)
    if abs(lower) <= abs(upper):
        return Side("G", lower, width), upper, lower + width
    return Side("L", upper, width), lower, upper - width
