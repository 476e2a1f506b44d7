"""The three starts: an artificial column, a first phase, or the user's own point."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from affsolve.forms.plain_form import PlainForm
from affsolve.linalg.sparse import Matrix, matrix_of
from affsolve.options import TextbookSettings
from affsolve.problem import Vector


@dataclass(frozen=True)
class Program:
    """Minimise `c @ x + constant` subject to `A @ x = b` and `x >= 0`, starting from `x`."""

    A: Matrix
    b: Vector
    c: Vector
    constant: float
    x: Vector
    own: int
    """How many columns are those of the plain form. One more is the artificial column."""
    needs_first_phase: bool = False

    @property
    def penalty(self) -> float | None:
        """M, under big-M."""
        return float(self.c[-1]) if self.c.size > self.own else None

    def artificial(self, x: Vector) -> float:
        return float(x[self.own :].sum())

    def without_artificial(self, x: Vector) -> Vector:
        return np.concatenate([x[: self.own], np.zeros(x.size - self.own)])

    def cost_terms(self, y: Vector) -> Vector:
        """The size of each reduced cost if nothing in it cancelled."""
        return np.abs(self.c) + self.A.transposed_times(y, True)


def starting_program(form: PlainForm, settings: TextbookSettings, x0: Vector | None) -> Program:
    plain = form.problem
    A, b, c, constant = matrix_of(plain.A), plain.row_lower, plain.c, plain.constant
    ones = np.ones(c.size)
    if x0 is not None:
        return Program(A, b, c, constant, _lifted(form, x0), c.size)
    if settings.start == "two-phase":
        return Program(A, b, c, constant, ones, c.size, needs_first_phase=True)
    # With no costs at all, the books' M would be 0, and the artificial column free to stay.
    penalty = settings.big_m_factor * (np.abs(c).max(initial=0) or 1.0)
    column = sparse.csc_array((b - A.times(ones))[:, None])
    wider = matrix_of(sparse.hstack([plain.A, column], format="csc"))
    return Program(wider, b, np.append(c, penalty), constant, np.append(ones, 1.0), c.size)


def _lifted(form: PlainForm, x0: Vector) -> Vector:
    """The point of the plain form that stands for the model's x0."""
    A, b = form.problem.A, form.problem.row_lower
    x = np.zeros(A.shape[1])
    slacks = np.arange(x0.size, x.size - form.split.size)
    x[: x0.size] = form.sign * (x0 - form.origin)
    # Both parts of a free column must be positive. The smaller is 1, as in the other starts.
    x[form.split] = np.maximum(x0[form.split], 0) + 1
    x[x.size - form.split.size :] = np.maximum(-x0[form.split], 0) + 1
    # A slack's first entry is in its own row. That of a range follows from its row's slack.
    first = A.indptr[slacks]
    for _ in range(2):
        x[slacks] += (b - A @ x)[A.indices[first]] / A.data[first]
    return np.maximum(x, 0)
