"""The central path, and the picture of several methods that the lesson explains."""

import io

import numpy as np
import pytest
from support.cli import DATA, made_up_result

from affsolve import Options, Problem
from affsolve.bench.contestants import Contestant
from affsolve.bench.job import Plan
from affsolve.bench.paths import traces_on
from affsolve.plots.central_path import central_path
from affsolve.plots.geometry import HalfPlanes
from affsolve.plots.paths import paths_figure
from affsolve.result import Iteration

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")


def central_path_of(problem, size=10.0):
    bounds = HalfPlanes.of(problem)
    return central_path(bounds, problem.c, bounds.within(size * np.array([[-1, -1], [1, 1]])))


@pytest.mark.parametrize("unit", [1, 1e-6, 1e9])
def test_the_central_path_of_a_square(unit):
    # Each column meets its own condition: t c = 1 / x - 1 / (1 - x).
    path = central_path_of(Problem([1, 3], col_upper=unit), 2 * unit) / unit
    pull = 1 / path - 1 / (1 - path)
    assert pull[:, 1] == pytest.approx(3 * pull[:, 0], rel=1e-4, abs=1e-4)
    assert path[[0, -1]] == pytest.approx(np.array([[0.5, 0.5], [0, 0]]), abs=1e-3)


def test_the_central_path_of_an_open_region_comes_from_afar():
    path = central_path_of(Problem([1, 2]))
    assert path[:, 0] == pytest.approx(2 * path[:, 1], rel=1e-4)
    assert path[-1, 0] < 1e-3 < 10 < path[0, 0]


@pytest.mark.parametrize(
    "problem",
    [
        Problem([1, 2], [[1, 1]], 4, 4),
        Problem([1, 2], [[1, 1]], row_upper=-1),
        Problem([0, 0], col_upper=1),
        Problem([1, 0]),
        Problem([1, -1]),
        Problem([1, 0], col_lower=[0, None], col_upper=[1, None]),
    ],
    ids=["equation", "empty", "no cost", "endless optima", "unbounded", "strip"],
)
def test_no_central_path(problem):
    assert central_path_of(problem).shape == (0, 2)


def test_the_picture_shows_what_the_lesson_says():
    methods = [
        Options(method="textbook", x0=[0.84, 0.84]),
        Options(method="potential-reduction"),
        Options(method="predictor-corrector"),
    ]
    model = DATA / "textbook" / "three_paths.mps"
    problem, traces = traces_on(model, Plan.of(list(map(Contestant, methods))))
    figure = paths_figure(problem, "model", traces)
    figure.savefig(io.BytesIO(), format="png")
    drawn = {line.get_label().split(":")[0]: line.get_xydata() for line in figure.axes[0].lines}
    affine, potential, following = paths = [drawn[options.method] for options in methods]
    assert affine.tolist() == [list(record.x) for record in traces[0][0].history]
    bounds = HalfPlanes.of(problem)
    for path in paths:
        assert path[[0, -1]] == pytest.approx(np.array([[0.84, 0.84], [19, 0]]), abs=1e-3)
        assert np.all(path[:5] @ bounds.normals.T < bounds.limits)

    def nearest(points, others):
        return np.linalg.norm(points[:, None] - others, axis=2).min(axis=1)

    corners = np.array([[12.21, 8.04], [15.25, 5]])
    assert nearest(corners, affine).max() < 0.5 < 1.5 < nearest(corners, potential).min()
    strays = [nearest(path[2:], drawn["central path"]).max() for path in paths]
    assert strays == sorted(strays, reverse=True)
    assert nearest(following[1:], drawn["central path"]).max() < 0.5


def test_the_legend_owns_up_to_a_hand_over_and_a_stall():
    records = [Iteration(0, method, "start", *[1.0] * 7) for method in ("dual", "simplex")]
    result = made_up_result("stalled", method="dual", iterations=1, history=records)
    runs = [(result, [np.ones(2), None]), (made_up_result("time_limit"), [])]
    (legend,) = paths_figure(Problem([1, 1]), "model", runs).legends
    assert "dual and simplex: 1 iteration, stalled" in [text.get_text() for text in legend.texts]
