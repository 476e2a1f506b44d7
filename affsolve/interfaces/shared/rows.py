"""A Problem from a model that is kept as one expression for each row."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from affsolve.problem import Problem

Bounds = tuple[float | None, float | None]

# A row of fixed values, such as 0.1 + 0.2 == 0.3, may miss by this share. The solver cannot allow
# for that itself: it sees only the difference, and not the terms that it came from.
CONSTANT_ROW_ROUNDING = 1e-9


@dataclass
class Rows:
    _names: list[str] = field(default_factory=list)
    _lower: list[float] = field(default_factory=list)
    _upper: list[float] = field(default_factory=list)
    _starts: list[int] = field(default_factory=lambda: [0])
    _columns: list[int] = field(default_factory=list)
    _entries: list[float] = field(default_factory=list)

    def add(
        self,
        name: str,
        columns: Iterable[int],
        entries: Iterable[float],
        bounds: Bounds,
        constant: float = 0.0,
    ) -> None:
        self._columns.extend(columns)
        self._entries.extend(entries)
        lower = -math.inf if bounds[0] is None else float(bounds[0]) - constant
        upper = math.inf if bounds[1] is None else float(bounds[1]) - constant
        if len(self._columns) == self._starts[-1]:
            rounding = CONSTANT_ROW_ROUNDING * max(abs(constant), 1.0)
            lower, upper = (0.0 if abs(side) <= rounding else side for side in (lower, upper))
        self._starts.append(len(self._columns))
        self._names.append(name)
        self._lower.append(lower)
        self._upper.append(upper)

    def problem(
        self,
        names: Sequence[str],
        bounds: Sequence[Bounds],
        costs: Iterable[tuple[int, float]],
        *,
        constant: float,
        maximize: bool,
    ) -> Problem:
        """The arguments describe the columns and the objective."""
        c = np.zeros(len(names))
        for column, cost in costs:
            c[column] += float(cost)
        A = sparse.csr_array(
            (
                np.array(self._entries, dtype=np.float64),
                np.array(self._columns, dtype=np.int64),
                np.array(self._starts, dtype=np.int64),
            ),
            shape=(len(self._names), len(names)),
        )
        return Problem(
            c,
            A,
            self._lower,
            self._upper,
            [-math.inf if lower is None else lower for lower, _ in bounds],
            [math.inf if upper is None else upper for _, upper in bounds],
            constant=float(constant),
            maximize=maximize,
            row_names=_if_distinct(self._names),
            col_names=_if_distinct(names),
        )


def _if_distinct(names: Sequence[str]) -> Sequence[str] | None:
    """A host may allow a name twice. Numbers then serve."""
    return names if len(set(names)) == len(names) else None
