"""The pictures: their geometry, and that any result can be drawn."""

import io
import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.cli import DATA, made_up_result

from affsolve import Problem, read, solve
from affsolve.plots.geometry import HalfPlanes
from affsolve.plots.profile import profile_figure
from affsolve.plots.solve import solve_figure
from affsolve.plots.sweep import sweep_figure
from affsolve.result import Iteration

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")

TRIANGLE = Problem([1, 2], [[1, 1]], row_upper=8, maximize=True)
BOX = np.array([[-10.0, -10.0], [10.0, 10.0]])


def rendered(figure):
    figure.savefig(io.BytesIO(), format="png")
    return figure


def legend(figure):
    return [text.get_text() for each in figure.legends for text in each.get_texts()]


def curve(axes, name):
    (line,) = [line for line in axes.lines if line.get_label() == name]
    return line.get_xydata()


def history(*steps):
    """From (method, phase, value): the value stands for every measure."""
    return [
        Iteration(number, method, phase, *[value] * 7)
        for number, (method, phase, value) in enumerate(steps)
    ]


@pytest.mark.parametrize(
    ("problem", "vertices"),
    [
        (TRIANGLE, {(0, 0), (8, 0), (0, 8)}),
        (Problem([1, 1], [[1, 1]], row_lower=2), {(2, 0), (10, 0), (10, 10), (0, 10), (0, 2)}),
        (Problem([1, 1], [[0.1, 0.3]], 0.6, 0.6), {(6, 0), (0, 2)}),
        (Problem([1, 1], [[1, 1], [1, -1]], [3, 1], [3, 1]), {(2, 1)}),
        (Problem([1, 1], [[1, 1]], row_upper=-1), set()),
        (Problem([1, 1], [[0, 0]], 0, 0, col_upper=1), {(0, 0), (1, 0), (1, 1), (0, 1)}),
    ],
    ids=["bounded", "unbounded", "segment", "point", "empty", "empty row"],
)
def test_region(problem, vertices):
    assert set(map(tuple, HalfPlanes.of(problem).within(BOX).round(9))) == vertices
    assert rendered(solve_figure(problem, solve(problem), [])).axes[0].get_xlabel() == "x1"


def test_an_empty_region_has_no_corners_at_any_scale():
    problem = Problem([1, 1], [[1, 1], [1, 2], [1, -1]], [None, 6, None], [2, None, 1])
    assert HalfPlanes.of(problem).corners(np.ones(2)).size == 0
    far = Problem([1, 1], [[1, 1]], row_lower=1e9)
    assert HalfPlanes.of(far).corners(np.ones(2)).max() == pytest.approx(1e9)


def test_the_ellipse_s_best_point_lies_in_the_published_direction():
    # From (2, 2) with slack 4, Dikin's direction leads to Chiarandini's (2.5, 3.5).
    x, slack = np.array([2.0, 2.0]), np.array([2, 2, 4])
    moves = HalfPlanes.of(TRIANGLE).ellipse(x) - x
    sizes = np.linalg.norm(np.c_[moves, moves.sum(axis=1)] / slack, axis=1)
    assert sizes == pytest.approx(1)
    best = moves[np.argmax(moves @ TRIANGLE.c)]
    assert best[1] / best[0] == pytest.approx(3, rel=0.1)


@pytest.mark.parametrize("x", [(0, 2), (4, 4), (9, 9), (-1, 1)])
def test_no_ellipse_outside_the_interior(x):
    assert HalfPlanes.of(TRIANGLE).ellipse(np.array(x, float)) is None


def test_path_and_ellipses():
    points = [np.array(x) for x in [(9.0, 1.0), (2.0, 2.0), (2.5, 3.5)]] + [None]
    result = made_up_result("stalled", history=history(*[("primal", "descent", 1.0)] * 4))
    plane = rendered(solve_figure(TRIANGLE, result, points)).axes[0]
    assert curve(plane, "iterates")[:3] == pytest.approx(np.array(points[:3]))
    assert [patch.get_label() for patch in plane.patches].count("Dikin's ellipses") == 2


def test_runaway_iterates_do_not_shrink_the_region():
    points = [np.array([value, value]) for value in (1.0, 1e9, 1e300, math.inf, math.nan)]
    result = made_up_result("stalled", history=history(*[("primal", "descent", 1.0)] * 5))
    left, right = rendered(solve_figure(TRIANGLE, result, points)).axes[0].get_xlim()
    assert -2 < left < 0 < 8 < right < 10


small = st.integers(-3, 3)
bound = st.one_of(st.none(), small)


@settings(max_examples=15)
@given(st.tuples(small, small), st.lists(st.tuples(small, small, bound, bound), max_size=3), bound)
def test_an_answer_is_in_view_and_in_the_region(c, rows, lower):
    A = np.reshape([row[:2] for row in rows], (-1, 2))
    problem = Problem(c, A, [row[2] for row in rows], [row[3] for row in rows], lower)
    result = solve(problem)
    figure = rendered(solve_figure(problem, result, []))
    assert ("feasible region" in legend(figure)) == (result.status != "infeasible")
    assert result.x is None or figure.axes[0].viewLim.contains(*result.x)


@pytest.mark.parametrize("model", ["farmer", "workshop", "windfall"])
@pytest.mark.parametrize("presolve", [True, False])
def test_examples(model, presolve):
    problem = read(DATA / f"{model}.mps")
    result = solve(problem, presolve=presolve)
    assert f"{model}: {result.status}" in rendered(solve_figure(problem, result, [])).get_suptitle()


def test_phases_and_hand_over():
    records = history(
        ("primal", "start", 5.0),
        ("primal", "descent", 4.0),
        ("predictor-corrector", "newton", 3.0),
        ("primal", "ray", 2.0),
        ("primal", "feasibility", 0.0),
    )
    figure = solve_figure(Problem([1]), made_up_result("unbounded", history=records), [])
    objective = rendered(figure).axes[0]
    assert curve(objective, "primal")[:, 1] == pytest.approx(
        [5, 4, 3, math.nan, math.nan], nan_ok=True
    )
    assert curve(objective, "hand-over")[0, 0] == 1
    assert {"descent (phase)", "newton (phase)", "ray (auxiliary program)"} < set(legend(figure))


@pytest.mark.parametrize(
    "values", [[0.0], [math.nan, math.inf], [1e308, -1e99, 5e-324, 0.0, -math.inf], [0.0, 1e99]]
)
def test_odd_values(values):
    records = history(*[("primal", "new", value) for value in values])
    figure = rendered(solve_figure(Problem([1]), made_up_result("stalled", history=records), []))
    assert np.isfinite([axes.get_ylim() for axes in figure.axes]).all()


def test_names_are_text():
    name = "$\\nonsense{$\x1b"
    names = {"name": name, "row_names": [name], "col_names": [name, "y" * 500]}
    problem = Problem([1, 2], [[1, 1]], row_upper=8, **names)
    plane = rendered(solve_figure(problem, solve(problem), [])).axes[0]
    assert plane.get_xlabel() == "$\\nonsense{$\\x1b"
    assert len(plane.get_ylabel()) < 40
    assert rendered(sweep_figure(name, [])).get_suptitle().startswith(plane.get_xlabel())


def test_sweep_marks_what_is_not_optimal():
    keys = ("step_size", "iterations", "objective", "status", "reason")
    runs = [
        (1.0, 3, 18.0, "stalled", "jammed"),
        (0.5, 26, 20.0, "optimal", None),
        (0.7, 9, None, "unbounded", None),
    ]
    rows = [SimpleNamespace(**dict(zip(keys, run, strict=True))) for run in runs]
    iterations, objective = rendered(sweep_figure("model", rows)).axes
    assert curve(iterations, "optimal").tolist() == [[0.5, 26]]
    assert curve(iterations, "unbounded").tolist() == [[0.7, 9]]
    assert curve(objective, "stalled: jammed").tolist() == [[1, 18]]


def test_profile_of_several_is_by_ratio():
    seconds = {"a": [1, 4, math.inf, math.inf], "b": [2, 1, 3, math.inf]}
    (axes,) = rendered(profile_figure(seconds)).axes
    assert curve(axes, "a")[1:-1].tolist() == [[1, 0.25], [4, 0.5]]
    assert curve(axes, "b")[1:-1].tolist() == [[1, 0.25], [1, 0.5], [2, 0.75]]


@pytest.mark.parametrize(("times", "steps"), [([3, 0.5], [[0.5, 0.5], [3, 1]]), ([math.inf], [])])
def test_profile_of_one_is_by_time(times, steps):
    (axes,) = rendered(profile_figure({"a": times})).axes
    assert curve(axes, "a")[1:-1].tolist() == steps
