"""What a solve reports: as it goes, and at the end."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from keyword import iskeyword
from typing import Any, Literal, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from affsolve.problem import Problem

Status = Literal[
    "optimal", "infeasible", "unbounded", "iteration_limit", "time_limit", "stalled", "interrupted"
]
VERDICTS = ("optimal", "infeasible", "unbounded")
ProofKind = Literal["exact", "rounding", "tolerance"]
Value = TypeVar("Value")


class _Record(Mapping[str, Any]):
    """Fields read as `record.gap` or, as in the JSON, as `record["gap"]`."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[f"{key}_" if iskeyword(key) else key]

    def __iter__(self) -> Iterator[str]:
        return (name.removesuffix("_") for name in vars(self))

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
class Iterate(Iteration):
    """A record of a textbook run. `x` is the point itself, in the model's own columns.

    It is None in a search for a certificate, and for a model with many columns.
    """

    x: tuple[float, ...] | None


@dataclass(frozen=True)
class Pivot(Iteration):
    """A record of the simplex method. `step` is how far the entering variable moved.

    A row's name stands for its slack. A variable that goes from bound to bound enters and leaves.
    """

    entering: str | None
    leaving: str | None


@dataclass(frozen=True)
class PotentialIteration(Iteration):
    """A record of potential reduction. A point on the optimal face has no `potential`."""

    potential: float | None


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
class Bound(_Record):
    """The `lower` or `upper` side of a `row` or a `column`."""

    kind: str
    name: str
    side: str


@dataclass(frozen=True)
class Conflict(_Record):
    """Bounds that cannot all hold. If it is `irreducible`, they can once any one is dropped."""

    irreducible: bool
    bounds: tuple[Bound, ...]


@dataclass(frozen=True)
class Exact(_Record):
    """What proves the status in rational arithmetic. The vectors are in the model's order."""

    objective: Fraction | None = field(default=None, repr=False)
    x: tuple[Fraction, ...] | None = field(default=None, repr=False)
    duals: tuple[Fraction, ...] | None = field(default=None, repr=False)
    certificate: tuple[Fraction, ...] | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Setup:
    """The model that the method sees, and its factor. Internal: for the display's header."""

    rows: int
    columns: int
    nonzeros: int
    system: Literal["normal equations", "augmented system"] | None = None
    factor_nonzeros: int = 0
    factor_flops: float = 0.0


@dataclass(frozen=True)
class Origin:
    """What a result keeps, as `_origin`, for a warm start. Internal, but pickles name it."""

    col_names: Sequence[str] | None
    row_names: Sequence[str] | None
    # Work that the next solve may spare itself. A pickle leaves it out.
    structure: Any = None
    scaled: Any = None

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Origin, (self.col_names, self.row_names)


class _OnDemand:
    """A field that may be given as a function, which is called when the field is first read."""

    def __init__(self, default: object) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: object, owner: type) -> object:
        stored = {} if result is None else vars(result)
        if callable(value := stored.get(self._name, self._default)):
            value = stored[self._name] = value()
        return value

    def __set__(self, result: object, value: object) -> None:
        vars(result)[self._name] = value


def _on_demand(default: Value) -> Value:
    return cast(Value, _OnDemand(default))


def later(find: Callable[[], Value]) -> Value:
    """For a field that is found on demand."""
    return cast(Value, find)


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
    slacks: NDArray[np.float64] | None = field(default=None, repr=False)
    """How far each row's activity is from its nearer bound."""
    unique: bool | None = _on_demand(None)
    """Whether no other plan is as good. None if that is not known."""
    movable: tuple[str, ...] = _on_demand(())
    """If plans tie: a few of the columns that differ in one other plan."""
    conflict: Conflict | None = field(default=None, repr=False)
    reused: tuple[str, ...] = field(default=(), repr=False)
    """The parts of a warm start that served: `basis`, `point` and `ordering`."""
    exact: Exact | None = field(default=None, repr=False)
    proof: ProofKind | None = None
    """What a verdict rests on: rational arithmetic, residuals at rounding level, or only `tol`."""
    bound: float | None = _on_demand(None)
    """No plan has a better objective, whatever the rounding. None if the duals do not prove one."""

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in list(vars(self))}


@dataclass(frozen=True)
class Change(Bound):
    """A bound's move. As a key, `from_` is `"from"`."""

    from_: float
    to: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Repair:
    """`status`, `objective` and `x` are those of the mended model, which is `problem`.

    If no repair was found, there are no `changes`, and `problem` is the model as given.
    """

    status: Status
    message: str
    changes: tuple[Change, ...] = ()
    total: float | None = None
    objective: float | None = None
    x: NDArray[np.float64] | None = field(default=None, repr=False)
    problem: Problem
    result: Result | None = field(default=None, repr=False)
