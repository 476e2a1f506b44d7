"""A model's rows for the formats in which a row has one comparison and one limit."""

import math
from typing import NamedTuple

from affsolve.formats.text.writing import examples
from affsolve.problem import Problem
from affsolve.words.phrasing import counted, quoted
from affsolve.words.renaming import FreshNames


class OneSided(NamedTuple):
    name: str
    source: int  # the model's row
    sense: str
    limit: float


def one_sided_rows(problem: Problem, reason: str, losses: list[str]) -> list[OneSided]:
    """A row with two bounds becomes two rows. Adds to `losses`."""
    rows, split, fresh = [], [], FreshNames(problem.row_names)
    bounds = problem.row_lower.tolist(), problem.row_upper.tolist()
    for i, (name, lower, upper) in enumerate(zip(problem.row_names, *bounds, strict=True)):
        if lower == -math.inf:
            rows.append(OneSided(name, i, "<=", upper))
        elif upper in (math.inf, lower):
            rows.append(OneSided(name, i, ">=" if upper == math.inf else "=", lower))
        else:
            split.append(quoted(name))
            rows.append(OneSided(fresh.like(f"{name}_lower"), i, ">=", lower))
            rows.append(OneSided(fresh.like(f"{name}_upper"), i, "<=", upper))
    if split:
        losses.append(
            f"Split {counted(len(split), 'row')} into NAME_lower and NAME_upper, as {reason}: "
            f"{examples(split)}."
        )
    return rows
