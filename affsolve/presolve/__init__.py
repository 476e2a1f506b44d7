"""Makes a model smaller before it is solved, and carries the answer back.

Start at `passes.pyx`, which applies the `rules/` to a working `model`. `postsolve.pyx` undoes them.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from affsolve.presolve import passes
from affsolve.presolve.certificates import Conflict
from affsolve.presolve.model import Model
from affsolve.presolve.postsolve import Tape
from affsolve.presolve.shared_sums import find_shared_sums
from affsolve.problem import Indices, NumberedNames, Problem, Vector, variant

__all__ = ["Presolved", "presolve", "unreduced"]


@dataclass(frozen=True, eq=False)
class Presolved:
    """The reduced `problem`, and the way back to the `given` one.

    `rows` and `columns` are the given model's indices of what is left. After them, `problem` has a
    row and a column for each shared sum. If `farkas` is set, it proves the given model infeasible
    and nothing else here has a meaning. If `ray` is set, it is an improving ray of the given model,
    and `problem`, without costs, is feasible just if that is.
    """

    given: Problem
    problem: Problem
    rows: Indices
    columns: Indices
    _tape: Tape | None
    farkas: Vector | None = None
    ray: Vector | None = None
    _without_sums: Problem | None = None

    def restore(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """Values and row duals of the given model, from those of the reduced one."""
        return self._rewound(x, y, 1.0)

    def reduce(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """The reverse of `restore`, for a warm start."""
        if self._tape is not None:
            x, y = self._tape.carried(x, y)
        x, y = x[self.columns], y[self.rows]
        if self._without_sums is not None:
            A, rows, columns = self.problem.A, self.rows.size, self.columns.size
            x = np.append(x, np.asarray(A[rows:, :columns] @ x))
            y = np.append(y, np.asarray(A[:rows, columns:].T @ y))
        return x, y

    def restore_farkas(self, y: Vector) -> Vector:
        return self._rewound(np.zeros(self.columns.size), y, 0.0)[1]

    def restore_ray(self, x: Vector) -> Vector:
        return self._rewound(x, np.zeros(self.rows.size), 0.0)[0]

    def _rewound(self, x: Vector, y: Vector, weight: float) -> tuple[Vector, Vector]:
        if self._tape is None:
            return x, y
        reduced = self.problem
        if self._without_sums is not None:
            reduced, x, y = self._without_sums, x[: self.columns.size], y[: self.rows.size]
        return self._tape.restore(reduced, self.rows, self.columns, x, y, weight)


def unreduced(problem: Problem) -> Presolved:
    rows, columns = (np.arange(size, dtype=np.int32) for size in problem.A.shape)
    return Presolved(problem, problem, rows, columns, None)


def presolve(problem: Problem, poll: Callable[[], None]) -> Presolved:
    """Reduce a minimisation whose bounds do not cross. `poll` is called often, and may raise."""
    model = Model(problem, poll)
    try:
        tape, ray = passes.reduce(model)
    except Conflict as conflict:
        return replace(unreduced(problem), farkas=conflict.args[0])
    sums = find_shared_sums(model) if ray is None else None
    if ray is None and sums is None and passes.is_whole(model):
        return unreduced(problem)
    rows, row_lower, row_upper = passes.surviving_lines(model, 0)
    columns, col_lower, col_upper = passes.surviving_lines(model, 1)
    costs, constant = passes.surviving_objective(model)
    reduced = variant(
        problem,
        c=costs,
        A=sparse.csc_array(passes.surviving_entries(model), shape=(rows.size, columns.size)),
        row_lower=row_lower,
        row_upper=row_upper,
        col_lower=col_lower,
        col_upper=col_upper,
        constant=constant,
        integer=np.zeros(columns.size, dtype=bool),
        row_names=NumberedNames("r", rows.size),
        col_names=NumberedNames("x", columns.size),
    )
    if sums is None:
        return Presolved(problem, reduced, rows, columns, tape, ray=ray)
    sum_of_row, (values, indices, starts) = sums
    terms = sparse.csr_array((values, indices, starts), shape=(len(starts) - 1, problem.c.size))
    extended = _with_sums(reduced, sum_of_row[rows], terms[:, columns])
    return Presolved(problem, extended, rows, columns, tape, _without_sums=reduced)


def _with_sums(problem: Problem, sum_of_row: Indices, terms: Any) -> Problem:
    """With a free column equal to each row of `terms @ x`, which the rows use in its place."""
    count, users = terms.shape[0], np.flatnonzero(sum_of_row >= 0)
    entries = np.ones(users.size), (users, sum_of_row[users])
    uses = sparse.csr_array(entries, shape=(sum_of_row.size, count))
    blocks: Any = [[problem.A - uses @ terms, uses], [terms, -sparse.eye_array(count)]]
    zeros = np.zeros(count)
    return Problem(
        np.r_[problem.c, zeros],
        sparse.block_array(blocks, format="csc"),
        np.r_[problem.row_lower, zeros],
        np.r_[problem.row_upper, zeros],
        np.r_[problem.col_lower, zeros - np.inf],
        np.r_[problem.col_upper, zeros + np.inf],
        constant=problem.constant,
    )
