"""Performance profiles (Dolan and Moré, 2002)."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, PercentFormatter

from affsolve.plots.style import new_figure
from affsolve.words.phrasing import counted

# The clock cannot tell shorter solves apart.
SHORTEST_SECONDS = 1e-5
_LINE_STYLES = ("-", "-", "--", "-.", ":")


def profile_figure(seconds: Mapping[str, Sequence[float]]) -> Figure:
    """`seconds` is as for `draw_profile`."""
    problems = counted(len(next(iter(seconds.values()))), "problem")
    figure = new_figure(6.5, 4.5, "", f"Performance profile on {problems}")
    draw_profile(figure.add_subplot(), seconds)
    return figure


def draw_profile(axes: Axes, seconds: Mapping[str, Sequence[float]]) -> None:
    """`seconds` has each solver's time on each problem: infinite where it was not solved.

    A lone solver is always the fastest, so its times are drawn instead of their ratios.
    """
    costs = np.maximum(np.array(list(seconds.values()), float), SHORTEST_SECONDS)
    if len(seconds) > 1:
        with np.errstate(invalid="ignore"):
            costs = costs / costs.min(axis=0)
        least, base, meaning = 1.0, 2, "within this factor of the fastest"
    else:
        least = 10 ** np.floor(np.log10(costs.min(initial=1)))
        base, meaning = 10, "within this many seconds"
    widest = 1.3 * costs[np.isfinite(costs)].max(initial=base * least)
    for number, (solver, own) in enumerate(zip(seconds, costs, strict=True)):
        solved = np.sort(own[np.isfinite(own)])
        shares = np.r_[np.arange(solved.size + 1), solved.size] / own.size
        style = _LINE_STYLES[number % len(_LINE_STYLES)]
        axes.step(np.r_[least, solved, widest], shares, style, where="post", label=solver)
    axes.set_xscale("log", base=base)
    axes.set(xlim=(least, widest), ylim=(0, 1.02), xlabel=meaning, ylabel="problems solved")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
