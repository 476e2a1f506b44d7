"""The user's own start, which is refused unless it is strictly inside the model."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from affsolve.formats.solutions.reader import read_start
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import counted, quoted

# An equation cannot hold to the last bit. The method never repairs what it misses by.
EQUATION_SLIP = 1e-9


class StartError(ValueError):
    """x0 does not fit the model."""


def interior_start(problem: Problem, x0: Sequence[float] | os.PathLike[str]) -> Vector:
    """Raises StartError; for a file also FormatError and OSError."""
    x = read_start(Path(x0), problem) if isinstance(x0, os.PathLike) else np.array(x0, np.float64)
    if x.size != problem.c.size:
        have, need = counted(x.size, "value"), counted(problem.c.size, "column")
        raise StartError(f"x0 has {have}, but the model has {need}")
    with np.errstate(all="ignore"):
        A = matrix_of(problem.A)
        slips = EQUATION_SLIP * (1 + A.times(x, True))
        for kind, names, values, lower, upper, slip in (
            ("column", problem.col_names, x, problem.col_lower, problem.col_upper, 0.0),
            ("row", problem.row_names, A.times(x), problem.row_lower, problem.row_upper, slips),
        ):
            between = (lower < values) & (values < upper)
            fits = np.where(lower == upper, np.abs(values - lower) <= slip, between)
            if not fits.all():
                k = int(np.argmin(fits))
                raise StartError(
                    f"x0 is not strictly interior: {kind} '{quoted(names[k])}' is "
                    f"{values[k]:z.12g}, and must be {_need(values[k], lower[k], upper[k])}"
                )
    return x


def _need(value: float, lower: float, upper: float) -> str:
    if lower == upper:
        return f"{lower:z.12g}"
    return f"below {upper:z.12g}" if value > lower else f"above {lower:z.12g}"
