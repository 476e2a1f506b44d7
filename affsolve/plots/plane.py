"""A model with two columns, and a run on it, in the plane."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withTickedStroke

from affsolve.plots.central_path import central_path
from affsolve.plots.geometry import HalfPlanes, chord, outline
from affsolve.plots.names import Label, label
from affsolve.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    RED,
    SMALL,
    drawable,
    frame,
)
from affsolve.problem import INFINITE_BOUND, Problem, Vector
from affsolve.result import Result

_REGION_COLOUR, _EDGE_COLOUR = "#edf2f7", "#44546a"
_CENTRAL_COLOUR = "#b4bcc8"
# Iterates further from the region than this many times its size are left out of view.
_FURTHEST = 3
# Shares of the view: around what must be seen, and more on a side where the region goes on.
_MARGIN, _OPEN_MARGIN = 0.09, 0.5
# Ellipses that are smaller or closer than this share of the view would only blot the picture.
_ELLIPSE_SPACING = 0.012
_MOST_LINES = 16
_CONTOURS = 7


def draw_plane(
    axes: Axes, problem: Problem, result: Result, points: Sequence[Vector | None]
) -> None:
    path = path_of(points)
    iterates = path[np.isfinite(path[:, 0])]
    view = draw_model(axes, problem, result, [path])
    _draw_ellipses(axes, HalfPlanes.of(problem), view, iterates)
    if len(iterates):
        axes.plot(*path.T, "o-", color=RED, lw=1.4, ms=3.5, label="iterates", zorder=4)
        axes.plot(*iterates[0], "o", color=RED, mfc="white", ms=6.5, zorder=5)


def path_of(points: Sequence[Vector | None]) -> Vector:
    """A row for each point, of NaN if it cannot be drawn."""
    path = drawable([np.nan, np.nan] if x is None else x for x in points).reshape(-1, 2)
    path[~np.all(np.abs(path) < INFINITE_BOUND, axis=1)] = np.nan
    return path


def draw_model(axes: Axes, problem: Problem, result: Result, paths: Sequence[Vector]) -> Vector:
    """All but the paths, in a view that has room for them. Returns that view."""
    bounds = HalfPlanes.of(problem)
    answer = result.x if result.status in ("optimal", "unbounded") else None
    view = _view(bounds, [path[np.isfinite(path[:, 0])] for path in paths], answer)
    is_empty = result.status == "infeasible"
    region = np.empty((0, 2)) if is_empty else bounds.within(view)

    frame(axes, grid=False)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], autoscale_on=False)
    for column, axis in enumerate((axes.xaxis, axes.yaxis)):
        text, style = label(problem.col_names[column], f"column {column + 1}")
        axis.set_label_text(text, **style)
    _draw_region(axes, bounds, view, region)
    if is_empty:
        axes.set_title("No point is on the clear side of every line", fontsize=SMALL + 1)
    _draw_bounds(axes, problem, bounds, view, region)
    _draw_contours(axes, problem, view)
    if result.status == "optimal":
        _draw_central_path(axes, problem, bounds, region)
    if answer is not None:
        _draw_answer(axes, view, answer, result.certificate)
    return view


def _view(bounds: HalfPlanes, paths: Sequence[Vector], answer: Vector | None) -> Vector:
    """The low and the high corner of what is shown."""
    iterates = np.vstack(paths)
    shown = np.vstack([*(path[:1] for path in paths), *([] if answer is None else [answer])])
    corners = bounds.corners(np.abs(shown).max(axis=0, initial=1))
    shown = np.vstack([shown, corners if len(corners) else bounds.crossings()])
    low, high = box = _box(shown if len(shown) else np.zeros((1, 2)))
    is_near = np.all(np.abs(iterates - box.mean(axis=0)) <= _FURTHEST * (high - low), axis=1)
    low, high = box = _box(np.vstack([box, iterates[is_near]]))
    outward = np.array([low - high, high - low])
    region = bounds.within(box + _MARGIN * outward)
    is_open = np.zeros((2, 2), dtype=bool)
    if len(region):
        is_open = (_extent(region) - box) / outward > 0.99 * _MARGIN
    return np.asarray(box + np.where(is_open, _OPEN_MARGIN, _MARGIN) * outward)


def _extent(points: Vector) -> Vector:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _box(points: Vector) -> Vector:
    """Their extent, given some width where they have next to none."""
    low, high = _extent(points)
    size = np.maximum(np.abs(low), np.abs(high))
    is_flat = high - low <= 1e-7 * np.maximum(size, size.max() * 1e-2 or 1)
    room = np.where(is_flat, np.maximum(size, 1) / 2, 0)
    return np.array([low - room, high + room])


def _draw_region(axes: Axes, bounds: HalfPlanes, view: Vector, region: Vector) -> None:
    if not len(region):
        return
    # Cut to a wider box, an unbounded region shows no edge where it leaves the view.
    wider = bounds.within(view + (view - view[::-1]))
    x, y = ((region - view[0]) / (view[1] - view[0])).T
    is_thin = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) < 1e-6
    name = "feasible region"
    if is_thin:
        dot = "o" if max(np.ptp(x), np.ptp(y)) < 1e-3 else ""
        axes.plot(*wider.T, dot + "-", color=_EDGE_COLOUR, lw=4, ms=14, alpha=0.6, label=name)
    else:
        axes.fill(*wider.T, facecolor=_REGION_COLOUR, edgecolor=_EDGE_COLOUR, lw=1.4, label=name)


def _draw_bounds(
    axes: Axes, problem: Problem, bounds: HalfPlanes, view: Vector, region: Vector
) -> None:
    """Each bound's line, with a row's name beside it. Of too many, the region alone tells."""
    if len(bounds.limits) > _MOST_LINES and len(region):
        return
    named = set()
    sides = zip(bounds.normals, bounds.limits, bounds.rows[: 10 * _MOST_LINES], strict=False)
    for normal, limit, row in sides:
        line = chord(normal, limit, outline(view))
        if line is None:
            continue
        hatching = [] if len(region) else [withTickedStroke(angle=-60, spacing=7, length=0.8)]
        axes.plot(*line.T, color=_EDGE_COLOUR, lw=0.6, alpha=0.6, path_effects=hatching)
        edge = chord(normal, limit, region)
        if row >= 0 and len(bounds.limits) <= _MOST_LINES and (row, abs(limit)) not in named:
            named.add((row, abs(limit)))
            name = label(problem.row_names[row], f"row {row + 1}")
            _name_line(axes, line if edge is None else edge, name)


def _name_line(axes: Axes, ends: Vector, name: Label) -> None:
    """On the side that the bound forbids, and never upside down."""
    direction = ends[1] - ends[0]
    is_rightward = direction[0] > 0
    run, rise = direction if is_rightward else -direction
    x, y = ends.mean(axis=0)
    axes.text(
        x,
        y,
        # The blank line keeps the name off the line, whatever its angle.
        f"\n{name.text}" if is_rightward else f"{name.text}\n",
        linespacing=0.6,
        rotation=np.degrees(np.arctan2(rise, run)),
        rotation_mode="anchor",
        transform_rotates_text=True,
        ha="center",
        va="top" if is_rightward else "bottom",
        color=_EDGE_COLOUR,
        fontsize=SMALL,
        clip_on=True,
        **name.style,
    )


def _draw_contours(axes: Axes, problem: Problem, view: Vector) -> None:
    x, y = np.meshgrid(*np.linspace(view[0], view[1], 100).T)
    with np.errstate(all="ignore"):
        values = drawable(problem.c[0] * x + problem.c[1] * y + problem.constant)
    if not np.ptp(values) > 1e-12 * np.abs(values).max():
        return
    contours = axes.contour(x, y, values, _CONTOURS, colors=GREY, linewidths=0.7, linestyles=":")
    # Left to itself, matplotlib puts labels on the path, or half out of view.
    lines = [np.asarray(path.vertices) for path in contours.get_paths()]
    spots = [line[len(line) // 10] for line in lines if len(line) > len(x) / 2]
    if spots:
        axes.clabel(contours, manual=spots, fontsize=SMALL - 1.5, fmt="%.8g")
    axes.plot([], [], ":", color=GREY, lw=0.9, label="objective")


def _draw_central_path(axes: Axes, problem: Problem, bounds: HalfPlanes, region: Vector) -> None:
    path = central_path(bounds, -problem.c if problem.maximize else problem.c, region)
    if len(path):
        axes.plot(
            *path.T, color=_CENTRAL_COLOUR, lw=4, solid_capstyle="round", label="central path"
        )


def _draw_ellipses(axes: Axes, bounds: HalfPlanes, view: Vector, iterates: Vector) -> None:
    last, spacing = np.full(2, np.inf), _ELLIPSE_SPACING * (view[1] - view[0])
    for x in iterates:
        is_apart = np.any(np.abs(x - last) >= spacing)
        if is_apart and np.all((view[0] <= x) & (x <= view[1])):
            ellipse = bounds.ellipse(x)
            if ellipse is not None and np.any(np.ptp(ellipse, axis=0) >= spacing):
                axes.fill(*ellipse.T, fc=(BLUE, 0.07), ec=BLUE, lw=0.8, label="Dikin's ellipses")
                last = x


def _draw_answer(axes: Axes, view: Vector, x: Vector, ray: Vector | None) -> None:
    if ray is None:
        axes.plot(*x, "*", color=INK, ms=11, label="optimum", zorder=6)
        return
    beyond = x + 2 * ray / np.max(np.abs(ray) / (view[1] - view[0]))
    axes.plot(*np.c_[x, beyond], "o--", color=GREEN, lw=1.8, ms=5, label="improving ray", zorder=6)
