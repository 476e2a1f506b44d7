"""All the numbers of a model as one sequence, so that a message can say where one stands."""

import numpy as np

from affsolve.forms.variables import all_bounds
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import quoted

# Numbers this far apart leave too few digits when they meet in one sum.
WIDE_SPAN = 1e10


def all_numbers(problem: Problem) -> Vector:
    """The entries, the costs, the lower bounds and the upper bounds."""
    return np.concatenate([problem.A.data, problem.c, *all_bounds(problem)])


def described(problem: Problem, index: int) -> str:
    A, rows, columns = problem.A, problem.row_names, problem.col_names
    past_costs = index - A.nnz - len(columns)
    line = past_costs % (len(columns) + len(rows))
    if index < A.nnz:
        column = int(np.searchsorted(A.indptr, index, side="right")) - 1
        place = f"row {quoted(rows[A.indices[index]])}, column {quoted(columns[column])}"
    elif past_costs < 0:
        place = f"the cost of column {quoted(columns[index - A.nnz])}"
    elif line < len(columns):
        place = f"a bound of column {quoted(columns[line])}"
    else:
        place = f"a bound of row {quoted(rows[line - len(columns)])}"
    return f"{all_numbers(problem)[index]:.6g} ({place})"


def span_advice(problem: Problem) -> str | None:
    """Names the smallest and the largest number, if they are far apart."""
    sizes = np.abs(all_numbers(problem))
    places = np.flatnonzero(np.isfinite(sizes) & (sizes != 0))
    sizes = sizes[places]
    if not places.size or sizes.max() / WIDE_SPAN < sizes.min():
        return None
    least, most = (described(problem, int(k)) for k in places[[sizes.argmin(), sizes.argmax()]])
    return (
        f"The model's numbers run from {least} to {most}. "
        "Leave out those that stand for zero or for no limit, or bring them closer."
    )
