"""The picture of several methods on one model with two columns."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.figure import Figure

from affsolve.plots.plane import draw_model, path_of
from affsolve.plots.style import BLUE, GREEN, INK, ORANGE, PINK, RED, SKY, add_legend, new_figure
from affsolve.problem import Problem, Vector
from affsolve.result import VERDICTS, Result
from affsolve.words.phrasing import counted

_COLOURS = (RED, BLUE, GREEN, PINK, ORANGE, SKY, INK)
# So that paths can be told apart in grey, and where they overlap.
_MARKERS = "os^Dv"


def paths_figure(
    problem: Problem, name: str, runs: Sequence[tuple[Result, Sequence[Vector | None]]]
) -> Figure:
    """Each run is a result with its `points`, as for `solve_figure`."""
    figure = new_figure(7.5, 6.0, name, "the path of each method")
    axes = figure.add_subplot()
    paths = [path_of(points) for _, points in runs]
    results = [result for result, _ in runs]
    decided = next((result for result in results if result.status in VERDICTS), results[0])
    draw_model(axes, problem, decided, paths)
    for result, path, colour, marker in zip(results, paths, cycle(_COLOURS), cycle(_MARKERS)):
        axes.plot(*path.T, f"{marker}-", c=colour, lw=1.4, ms=4.5, label=_caption(result), zorder=4)
        axes.plot(*path[:1].T, "o", color=INK, mfc="white", ms=7.5, zorder=5)
    add_legend(figure, 2)
    return figure


def _caption(result: Result) -> str:
    """A path that another method finished must not pass for one method's work."""
    methods = dict.fromkeys([result.method, *(record.method for record in result.history)])
    ending = "" if result.status == "optimal" else f", {result.status}"
    return f"{' and '.join(methods)}: {counted(result.iterations, 'iteration')}{ending}"
