"""A linear program as its author wrote it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from typing import Any, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Vector = NDArray[np.float64]
Indices = NDArray[np.int32]
# What `read` keeps, as `_long_numbers`, of the decimals that no double tells; None if it kept none.
# A key is a field, and then the names of its row, its column or both.
LongNumbers = dict[tuple[str, ...], Fraction]

# Modelling tools write 1e20 or 1e30 where they mean "no bound".
INFINITE_BOUND = 1e20

# For rows and for columns: the word, the field of names, and each vector's value in a new line.
_AXES: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("row", "row_names", {"row_lower": -np.inf, "row_upper": np.inf}),
    ("column", "col_names", {"c": 0.0, "col_lower": 0.0, "col_upper": np.inf, "integer": False}),
)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Minimise or maximise `c @ x + constant` subject to

        row_lower <= A @ x <= row_upper
        col_lower <=   x   <= col_upper

    `A` is dense or any SciPy sparse type. A bound is a number or a vector; None, or 1e20 and more
    in size, means no bound. The arguments are copied, and the copies are read-only: `with_row`,
    `with_column`, `without` and `dataclasses.replace` make variants. Integer columns are solved as
    continuous ones.
    """

    c: Vector
    A: sparse.csc_array[np.float64]
    row_lower: Vector
    row_upper: Vector
    col_lower: Vector
    col_upper: Vector
    constant: float
    maximize: bool
    integer: NDArray[np.bool_]
    name: str
    objective_name: str
    row_names: Sequence[str]
    col_names: Sequence[str]
    warnings: tuple[str, ...]

    def __init__(
        self,
        c: ArrayLike,
        A: ArrayLike | sparse.sparray | sparse.spmatrix | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        col_lower: ArrayLike | None = 0.0,
        col_upper: ArrayLike | None = None,
        *,
        constant: float = 0.0,
        maximize: bool = False,
        integer: ArrayLike = False,
        name: str = "",
        objective_name: str = "obj",
        row_names: Iterable[str] | None = None,
        col_names: Iterable[str] | None = None,
        warnings: Iterable[str] = (),
    ) -> None:
        costs = _costs(c)
        matrix = _matrix(A, costs.size)
        rows, columns = matrix.shape
        if not np.isfinite(constant):
            raise ValueError(f"constant must be finite, not {constant}")
        vars(self).update(
            c=costs,
            A=matrix,
            row_lower=_bounds("row_lower", row_lower, rows, -np.inf),
            row_upper=_bounds("row_upper", row_upper, rows, np.inf),
            col_lower=_bounds("col_lower", col_lower, columns, -np.inf),
            col_upper=_bounds("col_upper", col_upper, columns, np.inf),
            constant=float(constant),
            maximize=bool(maximize),
            integer=_read_only(_spread("integer", np.array(integer, dtype=bool), columns)),
            name=name,
            objective_name=objective_name,
            row_names=_names("row_names", row_names, rows, "r"),
            col_names=_names("col_names", col_names, columns, "x"),
            warnings=tuple(warnings),
        )

    def __repr__(self) -> str:
        rows, columns = self.A.shape
        return f"<Problem {self.name!r}: {rows} rows, {columns} columns, {self.A.nnz} nonzeros>"

    def with_row(
        self,
        name: str,
        entries: Mapping[str, float] | None = None,
        *,
        lower: float | None = None,
        upper: float | None = None,
    ) -> Problem:
        """A variant with these coefficients, by column, and bounds in that row.

        What is not given stays; `math.inf` takes a bound away. A new row must have `entries`.
        """
        return _with_line(self, 0, name, entries, {"row_lower": lower, "row_upper": upper})

    def with_column(
        self,
        name: str,
        entries: Mapping[str, float] | None = None,
        *,
        cost: float | None = None,
        lower: float | None = None,
        upper: float | None = None,
    ) -> Problem:
        """As `with_row`, with coefficients by row. A new column is 0 or more, and costs nothing."""
        numbers = {"c": cost, "col_lower": lower, "col_upper": upper}
        return _with_line(self, 1, name, entries, numbers)

    def without(
        self, *, rows: str | Iterable[str] = (), columns: str | Iterable[str] = ()
    ) -> Problem:
        """A variant without these. A column that goes counts as 0."""
        A, changes = self.A, dict[str, object]()
        for axis, gone in enumerate((rows, columns)):
            kind, label, vectors = _AXES[axis]
            names = getattr(self, label)
            kept = np.ones(len(names), bool)
            kept[_places(kind, names, [gone] if isinstance(gone, str) else gone)] = False
            changes[label] = tuple(compress(names, kept))
            changes |= {each: _read_only(getattr(self, each)[kept]) for each in vectors}
            A = cast(Any, A)[:, kept] if axis else cast(Any, A)[kept]
        smaller = variant(self, A=_matrix(A, A.shape[1]), **changes)
        if long_numbers := vars(self).get("_long_numbers"):
            stay = {"row": set(smaller.row_names), "col": set(smaller.col_names)}
            return _forgetting(smaller, [key for key in long_numbers if not _is_in(key, stay)])
        return smaller


def variant(problem: Problem, **changes: object) -> Problem:
    """Like `dataclasses.replace`, without its copies and checks: for values known to be valid."""
    changed = object.__new__(Problem)
    vars(changed).update(vars(problem), **changes)
    return changed


@dataclass(frozen=True)
class NumberedNames(Sequence[str]):
    """The default names x1, x2, ..., made only when someone looks at them."""

    prefix: str
    size: int

    def __len__(self) -> int:
        return self.size

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        numbers = range(1, self.size + 1)
        if isinstance(index, slice):
            return tuple(f"{self.prefix}{number}" for number in numbers[index])
        return f"{self.prefix}{numbers[index]}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)


def _with_line(
    problem: Problem,
    axis: int,
    name: str,
    entries: Mapping[str, float] | None,
    numbers: dict[str, float | None],
) -> Problem:
    """Shares all that stays with the old problem."""
    (kind, label, vectors), (other_kind, other_label, _) = _AXES[axis], _AXES[1 - axis]
    names, changes = getattr(problem, label)[:], dict[str, Any]()
    if entries is not None and str(name) not in names:
        names = changes[label] = (*names, str(name))
        changes |= {each: np.append(getattr(problem, each), new) for each, new in vectors.items()}
    (place,) = _places(kind, names, [name], "; give its entries to add it")
    for each, number in numbers.items():
        if number is not None:
            vector = changes[each] = changes.get(each, getattr(problem, each)).copy()
            vector[place] = _number(f"the {each.partition('_')[2] or 'cost'} of {name!r}", number)
    if np.isinf(changes.get("c", 0)).any():
        raise ValueError(f"the cost of {name!r} must be finite")
    for each in vectors.keys() & changes.keys():
        if each != "c" and abs(changes[each][place]) >= INFINITE_BOUND:
            changes[each][place] *= np.inf
        _read_only(changes[each])
    if entries is not None:
        old = problem.A.tocoo()
        others = _places(other_kind, getattr(problem, other_label), entries)
        values = [_number(f"the entry {key!r} of {name!r}", entries[key]) for key in entries]
        stays = (old.coords[axis] != place) | ~np.isin(old.coords[1 - axis], others)
        along = np.append(old.coords[axis][stays], np.full(others.size, place))
        across = np.append(old.coords[1 - axis][stays], others)
        shape = (old.shape[0], len(names)) if axis else (len(names), old.shape[1])
        coords = (across, along) if axis else (along, across)
        new = sparse.coo_array((np.append(old.data[stays], values), coords), shape)
        changes["A"] = _matrix(new, shape[1])
    edited: list[tuple[str, ...]] = [
        (key, str(name)) for key in numbers if numbers[key] is not None
    ]
    edited += [("A", *map(str, (key, name) if axis else (name, key))) for key in entries or ()]
    return _forgetting(variant(problem, **changes), edited)


def _forgetting(problem: Problem, places: Iterable[tuple[str, ...]]) -> Problem:
    if not (kept := dict(vars(problem).get("_long_numbers") or {})):
        return problem
    for place in places:
        kept.pop(place, None)
    return variant(problem, _long_numbers=kept)


def _is_in(place: tuple[str, ...], names: dict[str, set[str]]) -> bool:
    field, *own = place
    kinds = ("row", "col") if field == "A" else ("row",) if field.startswith("row") else ("col",)
    return all(name in names[kind] for kind, name in zip(kinds, own, strict=False))


def _places(kind: str, names: Sequence[str], wanted: Iterable[str], hint: str = "") -> Indices:
    wanted, names = list(map(str, wanted)), names[:]
    known = dict(zip(names, range(len(names)), strict=True)) if wanted[1:] else None
    for name in wanted:
        if name not in (known or names):
            raise ValueError(f"the model has no {kind} {name!r}{hint}")
    return np.array([known[name] if known else names.index(name) for name in wanted], np.int32)


def _number(label: str, value: float) -> float:
    number = real_array(label, value)
    if number.ndim or np.isnan(number):
        raise ValueError(f"{label} must be a number, not {value!r}")
    return float(number)


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def real_array(label: str, values: ArrayLike) -> Vector:
    try:
        if np.iscomplexobj(values):
            raise TypeError("a value is complex")
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{label} must hold real numbers: {error}") from None


def _spread(label: str, values: NDArray[Any], size: int) -> NDArray[Any]:
    if values.ndim == 0:
        return np.full(size, values)
    if values.shape != (size,):
        raise ValueError(f"{label} must have shape ({size},), not {values.shape}")
    return values


def _costs(c: ArrayLike) -> Vector:
    costs = real_array("c", c)
    if costs.ndim != 1:
        raise ValueError(f"c must be a vector, not of shape {costs.shape}")
    if not np.isfinite(costs).all():
        column = np.argmin(np.isfinite(costs))
        raise ValueError(f"c[{column}] is {costs[column]}")
    return _read_only(costs)


def _matrix(A: Any, columns: int) -> sparse.csc_array[np.float64]:
    if A is None:
        A = np.zeros((0, columns))
    elif not sparse.issparse(A):
        A = real_array("A", A)
    elif cast(Any, A).dtype.kind == "c":
        raise ValueError("A must hold real numbers: a value is complex")
    if A.ndim != 2 or A.shape[1] != columns:
        raise ValueError(f"A must have shape (rows, {columns}) to match c, not {A.shape}")
    matrix = _by_columns(A)
    if not np.isfinite(matrix.data).all():
        entry = np.argmin(np.isfinite(matrix.data))
        column = np.searchsorted(matrix.indptr, entry, side="right") - 1
        raise ValueError(f"A[{matrix.indices[entry]}, {column}] is {matrix.data[entry]}")
    if matrix.nnz + sum(matrix.shape) > np.iinfo(np.int32).max:
        raise ValueError("A is too large: rows, columns and nonzeros must sum to under 2**31")
    matrix.indices = _read_only(matrix.indices.astype(np.int32, copy=False))
    matrix.indptr = _read_only(matrix.indptr.astype(np.int32, copy=False))
    _read_only(matrix.data)
    return matrix


def _by_columns(A: Any) -> sparse.csc_array[np.float64]:
    matrix: sparse.csc_array[np.float64]
    if isinstance(A, np.ndarray):
        # SciPy's own conversion goes by way of triplets, and takes several times as long.
        columns = np.ascontiguousarray(A.T)
        stated = columns != 0
        rows = np.broadcast_to(np.arange(len(A), dtype=np.int32), columns.shape)[stated]
        starts: Any = np.zeros(len(columns) + 1, np.int32 if A.size < 2**31 else np.int64)
        np.cumsum(stated.sum(axis=1), out=starts[1:])
        return sparse.csc_array((columns[stated], rows, starts), shape=A.shape)
    matrix = sparse.csc_array(with_float_entries(A), copy=True)
    matrix.check_format(full_check=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def with_float_entries(A: Any) -> Any:
    """SciPy's own cast first sums repeated entries in their old type, where they overflow."""
    if A.dtype == np.float64:
        return A
    entries = A.tocoo()
    return sparse.coo_array((entries.data.astype(np.float64), entries.coords), shape=A.shape)


def _bounds(label: str, values: Any, size: int, absent: float) -> Vector:
    if values is None:
        values = absent
    elif isinstance(values, list | tuple):
        values = [absent if value is None else value for value in values]
    bounds = _spread(label, real_array(label, values), size)
    if np.isnan(bounds).any():
        raise ValueError(f"{label}[{np.argmax(np.isnan(bounds))}] is nan")
    bounds[np.abs(bounds) >= INFINITE_BOUND] *= np.inf
    return _read_only(bounds)


def _names(label: str, names: Iterable[str] | None, size: int, prefix: str) -> Sequence[str]:
    if names is None:
        return NumberedNames(prefix, size)
    kept = names if isinstance(names, NumberedNames) else tuple(map(str, names))
    if len(kept) != size:
        raise ValueError(f"{label} must have {size} names, not {len(kept)}")
    if isinstance(kept, tuple) and len(set(kept)) != size:
        raise ValueError(f"{label} repeats {Counter(kept).most_common(1)[0][0]!r}")
    return kept
