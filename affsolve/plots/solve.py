"""The picture of one solve."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from affsolve.plots.history import draw_history
from affsolve.plots.plane import draw_plane
from affsolve.plots.style import add_legend, new_figure, note
from affsolve.problem import Problem, Vector
from affsolve.result import Result
from affsolve.words.phrasing import counted


def solve_figure(problem: Problem, result: Result, points: Sequence[Vector | None]) -> Figure:
    """The run by iteration and, for a model with two columns, in the plane.

    `points` has the model's x for each record of the history, or None for an auxiliary program's.
    """
    is_planar = problem.c.size == 2
    size = (9.0, 4.8) if is_planar else (7.5, 6.5 if result.history else 2.0)
    figure = new_figure(*size, problem.name, _caption(result))
    widths = [3, 2] if is_planar else [1]
    grid = figure.add_gridspec(1, len(widths), width_ratios=widths)
    if is_planar:
        draw_plane(figure.add_subplot(grid[0]), problem, result, points)
    right = grid[-1]
    if result.history:
        draw_history(
            list(right.subgridspec(3, 1).subplots(sharex=True, squeeze=False).flat), result
        )
    else:
        blank = figure.add_subplot(right)
        blank.set_axis_off()
        note(blank, "No iterations")
    add_legend(figure, 5 if is_planar else 4)
    return figure


def _caption(result: Result) -> str:
    ending = f"{result.status} after {counted(result.iterations, 'iteration')} of {result.method}"
    if result.finished_by == "presolve" and not result.history:
        ending = f"{result.status} by presolve"
    elif result.finished_by not in (result.method, "presolve"):
        ending += f" and {result.finished_by}"
    return ending if result.objective is None else f"{ending}, objective {result.objective:.7g}"
