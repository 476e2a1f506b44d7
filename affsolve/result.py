"""What a solve reports: as it goes, and at the end."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Status = Literal[
    "optimal", "infeasible", "unbounded", "iteration_limit", "time_limit", "stalled", "interrupted"
]


class _Record(Mapping[str, Any]):
    """Fields read as `record.gap` or, as in the JSON, as `record["gap"]`."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))


@dataclass(frozen=True)
class Residuals(_Record):
    """How far an answer is from optimal on the model as read: relative, and free of its units."""

    primal: float
    dual: float
    gap: float


@dataclass(frozen=True)
class Iteration(_Record):
    """The point after one iteration.

    The objectives are in the model's own sense. The infeasibilities and the gap are relative, and
    are measured on the presolved model. `seconds` counts from the start of the solve.
    """

    iteration: int
    method: str
    phase: str
    primal_objective: float
    dual_objective: float
    primal_infeasibility: float
    dual_infeasibility: float
    gap: float
    step: float
    seconds: float


@dataclass(frozen=True)
class Pivot(Iteration):
    """A record of the simplex method. `step` is how far the entering variable moved.

    A row's name stands for its slack. A variable that goes from bound to bound enters and leaves.
    """

    entering: str | None
    leaving: str | None


@dataclass(frozen=True, eq=False)
class Basis(_Record):
    """For each column and row: `basic`, at its `lower` or `upper` bound, or `free` and at 0."""

    columns: NDArray[np.str_]
    rows: NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Ranging(_Record):
    """The least and the greatest value of each cost and right-hand side that keep the basis."""

    costs: NDArray[np.float64]
    rhs: NDArray[np.float64]


@dataclass(frozen=True)
class Setup:
    """The model that the method sees, and its factor. Internal: for the display's header."""

    rows: int
    columns: int
    nonzeros: int
    system: Literal["normal equations", "augmented system"] | None = None
    factor_nonzeros: int = 0
    factor_flops: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """The answer, with vectors in the model's order. A value that does not exist is None."""

    status: Status
    message: str
    objective: float | None
    method: str
    finished_by: str
    iterations: int
    solve_seconds: float
    x: NDArray[np.float64] | None = field(repr=False)
    reduced_costs: NDArray[np.float64] | None = field(repr=False)
    duals: NDArray[np.float64] | None = field(repr=False)
    activities: NDArray[np.float64] | None = field(repr=False)
    residuals: Residuals | None
    certificate: NDArray[np.float64] | None = field(repr=False)
    history: list[Iteration] = field(repr=False)
    warnings: list[str]
    penalized_objective: float | None = None
    """Under the textbook's big-M start: the objective with the cost of the artificial column."""
    basis: Basis | None = field(default=None, repr=False)
    ranging: Ranging | None = field(default=None, repr=False)
