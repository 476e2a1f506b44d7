"""The one sentence that goes with each proof."""

import numpy as np

from affsolve import judge
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import quoted

MOST_NAMED = 3


def crossing_message(problem: Problem) -> str | None:
    rows, columns = judge.crossing_bounds(problem)
    count = rows.size + columns.size
    if not count:
        return None
    named = [
        f"{kind} {quoted(names[k])} (lower {lower[k]:.15g}, upper {upper[k]:.15g})"
        for kind, crossed, names, lower, upper in (
            ("column", columns, problem.col_names, problem.col_lower, problem.col_upper),
            ("row", rows, problem.row_names, problem.row_lower, problem.row_upper),
        )
        for k in crossed[:MOST_NAMED].tolist()
    ][:MOST_NAMED]
    more = f" and {count - MOST_NAMED} more" if count > MOST_NAMED else ""
    return f"No value fits the bounds of {', '.join(named)}{more}."


def conflict_message(y: Vector) -> str:
    count = np.count_nonzero(y)
    rows = "One row cannot hold" if count == 1 else f"{count} rows cannot all hold"
    return f"{rows} within the bounds of the columns."


def ray_message(ray: Vector) -> str:
    count = np.count_nonzero(ray)
    columns = "one column runs" if count == 1 else f"{count} columns run"
    return f"The objective improves without end as {columns} away from a feasible point."
