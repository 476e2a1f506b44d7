"""The picture of a sweep over step sizes."""

from collections.abc import Sequence
from itertools import cycle
from typing import Protocol

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from affsolve.plots.style import BLUE, GREY, RED, SMALL, drawable, frame, new_figure, note

_MISS_MARKERS = "Xs^vDP"
# Optimal objectives differ by the tolerance. A narrower axis would blow that up into a trend.
_LEAST_SPAN = 1e-3


class Run(Protocol):
    @property
    def step_size(self) -> float: ...
    @property
    def iterations(self) -> int: ...
    @property
    def objective(self) -> float | None: ...
    @property
    def status(self) -> str: ...
    @property
    def reason(self) -> str | None: ...


def sweep_figure(name: str, rows: Sequence[Run]) -> Figure:
    """Iterations and objective by step size. A run that is not optimal has a mark of its own."""
    figure = new_figure(6.5, 5.2, name, "the textbook method by step size")
    above, below = figure.subplots(2, 1, sharex=True)
    runs = sorted(rows, key=lambda run: run.step_size)
    step_sizes = drawable(run.step_size for run in runs)
    endings = [f"{run.status}: {run.reason}" if run.reason else run.status for run in runs]
    misses = sorted(set(endings) - {"optimal"})
    marks = {"optimal": ("o", BLUE)} | {
        ending: (marker, RED) for ending, marker in zip(misses, cycle(_MISS_MARKERS))
    }
    for axes, measure in ((above, "iterations"), (below, "objective")):
        values = drawable(getattr(run, measure) for run in runs)
        axes.plot(step_sizes, values, color=GREY, lw=0.8)
        for ending, (marker, colour) in marks.items():
            if (own := np.flatnonzero([each == ending for each in endings])).size:
                axes.plot(step_sizes[own], values[own], marker, color=colour, label=ending)
        axes.set_ylabel(measure)
        frame(axes)
    above.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    if runs:
        above.legend(fontsize=SMALL)
    below.set_xlabel("step size")
    below.ticklabel_format(axis="y", useOffset=False)
    if all(run.objective is None for run in runs):
        below.set_yticks([])
        note(below, "No run has an objective")
    else:
        low, high = below.get_ylim()
        room = max(_LEAST_SPAN * (1 + abs(low)) - (high - low), 0) / 2
        below.set_ylim(low - room, high + room)
    return figure
