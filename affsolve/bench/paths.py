"""The iterates of each method on a model with two columns, for a picture."""

from dataclasses import replace
from pathlib import Path

from affsolve.bench.finding import files_of
from affsolve.bench.job import Plan
from affsolve.formats import read
from affsolve.options import Options
from affsolve.problem import Problem, Vector
from affsolve.result import Result
from affsolve.solver import run

Trace = tuple[Result, list[Vector | None]]


def traces_on(model: Path, plan: Plan) -> tuple[Problem, list[Trace]] | None:
    """Solves the model again, since rows keep no iterates. None if there is no plane to draw."""
    files = [*files_of(model), *([Path(plan.start.path)] if plan.start else [])]
    # HiGHS gives no iterates, and a pipe cannot be read twice.
    if any(each.is_peer for each in plan.contestants) or not all(map(Path.is_file, files)):
        return None
    try:
        problem = read(*files_of(model), **plan.reading)
        if problem.c.size != 2:
            return None
        return problem, [_trace(problem, each.options) for each in plan.contestants]
    except (OSError, MemoryError, ValueError):
        return None  # its row has said why


def _trace(problem: Problem, options: Options) -> Trace:
    points: list[Vector | None] = []
    # Presolve would solve so small a model outright, and leave no path to draw.
    result = run(
        problem, replace(options, presolve=False), on_iterate=lambda _, x: points.append(x)
    )
    if result.status == "interrupted":
        raise KeyboardInterrupt
    return result, points
