"""What the pictures share: colours, frames and titles."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from affsolve.plots.names import title
from affsolve.problem import Vector

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, RED, GREEN = "#0072b2", "#e69f00", "#d55e00", "#009e73"
PINK, SKY = "#cc79a7", "#56b4e9"
INK, GREY = "#222222", "#808080"
SMALL = 8.5

# An axis that reached much further would overflow in matplotlib's own arithmetic.
_LARGEST_VALUE = 1e100


def new_figure(width: float, height: float, name: str, caption: str) -> Figure:
    figure = Figure(figsize=(width, height), dpi=130, layout="constrained")
    text, style = title(name, caption)
    figure.suptitle(text, fontsize=11, **style)
    return figure


def add_legend(figure: Figure, columns: int) -> None:
    """One for all panels, below them, with each label once."""
    entries = {
        text: handle
        for axes in figure.axes
        for handle, text in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(
            entries.values(),
            entries,
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            fontsize=SMALL,
        )


def frame(axes: Axes, *, grid: bool = True) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.tick_params(which="both", labelsize=SMALL, color=GREY)
    if grid:
        axes.grid(color="black", alpha=0.08)


def note(axes: Axes, text: str) -> None:
    """In the middle of a panel, to say why it is bare."""
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", bbox=box)


def drawable(values: Iterable[Any]) -> Vector:
    """With NaN, which leaves a hole in a line, for each value that is missing or out of range."""
    array = np.array(list(values), dtype=np.float64)
    return np.where(np.abs(array) <= _LARGEST_VALUE, array, np.nan)
