"""What an earlier answer gives a new solve, matched to the new model's rows and columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from affsolve.linalg.structure import Structure
from affsolve.problem import Problem, Vector, real_array
from affsolve.result import Result


@dataclass(frozen=True)
class WarmStart:
    """In the new model's order and sense. What the start does not know is NaN, or an empty word."""

    x: Vector
    y: Vector
    statuses: NDArray[np.str_] | None = None  # of the columns, then the rows
    structure: Structure | None = None

    @property
    def is_empty(self) -> bool:
        return bool(np.isnan(self.x).all())

    def point(self, problem: Problem) -> tuple[Vector, Vector]:
        """A new column rests at the bound nearest to 0, and a new row has no price."""
        x, y = (np.where(np.isfinite(each), each, 0) for each in (self.x, self.y))
        return np.clip(x, problem.col_lower, problem.col_upper), y


def start_from_result(problem: Problem, result: Result) -> WarmStart:
    """A result that has lost its names, as one that an older release pickled, goes by position."""
    origin = vars(result).get("_origin")
    old_columns, old_rows = (origin.col_names, origin.row_names) if origin else (None, None)
    columns = _matched(problem.col_names, old_columns, result.x, np.nan)
    rows = _matched(problem.row_names, old_rows, result.duals, np.nan)
    statuses = None
    if basis := result.basis:
        by_column = _matched(problem.col_names, old_columns, basis.columns, "")
        by_row = _matched(problem.row_names, old_rows, basis.rows, "")
        statuses = np.concatenate([by_column, by_row])
    return WarmStart(columns, rows, statuses, origin.structure if origin else None)


def start_from_values(problem: Problem, values: Mapping[str, float]) -> WarmStart:
    given = real_array("warm_start", list(values.values()))
    x = _matched(problem.col_names, tuple(map(str, values)), given, np.nan)
    return start_from_vectors(problem, x, None, None)


def start_from_vectors(
    problem: Problem, x: Vector | None, y: Vector | None, statuses: NDArray[np.str_] | None
) -> WarmStart:
    """They are in the model's order."""
    rows, columns = (np.full(size, np.nan) for size in problem.A.shape)
    return WarmStart(columns if x is None else x, rows if y is None else y, statuses)


def _matched(names: Sequence[str], old: Sequence[str] | None, values: Any, missing: object) -> Any:
    if values is None:
        return np.full(len(names), missing)
    if len(values) == len(names) and (old is None or old is names or old == names):
        return values
    places = {name: k for k, name in enumerate((old or ())[:])}
    return np.append(values, np.array(missing))[[places.get(name, -1) for name in names[:]]]
