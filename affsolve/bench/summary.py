"""A run in a few figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from affsolve.bench.contestants import Contestant
from affsolve.bench.rows import Row

# Added to each time before averaging, so that noise in the quickest solves does not set the mean.
SHIFT_SECONDS = 0.1


@dataclass(frozen=True)
class Summary:
    """`total` counts the rows, which after Ctrl-C are fewer than the files."""

    total: int
    solved: int
    sgm_seconds: float | None
    interrupted: bool


def summarize(rows: Sequence[Row], time_limit: float | None, *, interrupted: bool) -> Summary:
    """An unsolved model counts as the time limit. Without a limit it leaves the SGM undefined."""
    penalty = math.inf if time_limit is None else time_limit
    seconds = [(row.solve_seconds or 0.0) if row.solved else penalty for row in rows]
    defined = bool(seconds) and math.inf not in seconds
    return Summary(
        total=len(rows),
        solved=sum(row.solved for row in rows),
        sgm_seconds=shifted_geometric_mean(seconds) if defined else None,
        interrupted=interrupted,
    )


@dataclass(frozen=True)
class Standing:
    """`ratio` is of the SGM to the least among the peers, or among all if there is no peer."""

    solved: int
    sgm_seconds: float | None
    total_seconds: float
    ratio: float | None


def standings(
    table: Sequence[Sequence[Row]], contestants: Sequence[Contestant]
) -> dict[str, Standing]:
    """By contestant's name. `table` has each model's rows."""
    columns = {each: [rows[place] for rows in table] for place, each in enumerate(contestants)}
    means = {
        each: summarize(rows, each.options.time_limit, interrupted=False).sgm_seconds
        for each, rows in columns.items()
    }
    rivals = [each for each in contestants if each.is_peer] or contestants
    least = min((mean for each in rivals if (mean := means[each]) is not None), default=None)
    return {
        each.name: Standing(
            solved=sum(row.solved for row in columns[each]),
            sgm_seconds=mean,
            total_seconds=math.fsum(row.solve_seconds or 0 for row in columns[each]),
            ratio=mean / least if least and mean is not None else None,
        )
        for each, mean in means.items()
    }


def shifted_geometric_mean(seconds: Sequence[float]) -> float:
    logarithms = [math.log1p(value / SHIFT_SECONDS) for value in seconds]
    return SHIFT_SECONDS * math.expm1(math.fsum(logarithms) / len(logarithms))
