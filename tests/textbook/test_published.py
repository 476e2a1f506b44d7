"""The published runs, figure by figure. docs/textbook.md names the sources."""

import numpy as np
import pytest
from support.cli import DATA
from support.lp import assert_optimal

import affsolve
from affsolve import Options
from affsolve.solver import run
from affsolve.textbook.reasons import Reason

# The start, the optimum, and the iterations at step sizes 0.1, 0.5, 0.9 and 1. Below 1, the counts
# of the last two depend on rounding: these are the counts in 60-digit arithmetic.
BOAH_TWUM = {
    1: ((1, 1), 64, (81, 16, 8, 2)),
    2: ((150, 250), 1300, (94, 18, 9, 2)),
    3: ((5, 5), 13, (79, 16, 8, 2)),
    4: ((15, 10), 240, (86, 17, 9, 2)),
    5: ((10, 10, 10), 20625, (139, 26, 14, 3)),
    6: ((7e5, 3e6, 2000, 70, 5), 2435620.485, (169, 29, 16, 5)),
    7: ((2000, 8e5, 300, 20, 5), 466675.399, (148, 26, 14, 5)),
}


def example(name):
    return affsolve.read(DATA / "textbook" / f"{name}.mps")


def traced(name, **options):
    """The result, and every iterate."""
    path = []
    options = Options(method="textbook", **options)
    return run(example(name), options, on_iterate=lambda record, x: path.append(x)), path


def boah_twum(number, step_size):
    start = BOAH_TWUM[number][0]
    return traced(f"boah_twum_{number}", x0=start, step_size=step_size, stop="step", tol=1e-3)[0]


@pytest.fixture
def upc(problems):
    return lambda name: affsolve.read(*(problems / "textbook" / f"{name}_{k}.csv" for k in "Abc"))


@pytest.mark.parametrize(
    ("name", "iterations", "penalized", "optimum"),
    [
        # The published last digit is rounding: see the next test.
        ("lp596", 33, pytest.approx(225495.235, abs=2e-3), 225495.1182),
        ("lp597", 17, pytest.approx(-464.7530, abs=5e-5), -464.7531),
    ],
)
def test_upc_runs(upc, name, iterations, penalized, optimum):
    result = affsolve.solve(upc(name), method="textbook")
    assert (result.iterations, result.penalized_objective) == (iterations, penalized)
    assert_optimal(upc(name), result, optimum, 1e-4)


def test_the_run_on_lp596_is_that_of_60_digit_arithmetic(upc):
    result = affsolve.solve(upc("lp596"), method="textbook")
    assert result.penalized_objective == pytest.approx(225495.23644, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "penalized", "decimals"),
    [("lp596", 311934.7446, 4), ("lp597", 997.5175, 4), ("lp598", 9368.4, 1)],
)
def test_upc_runs_without_scaling(upc, name, penalized, decimals):
    result = affsolve.solve(upc(name), method="textbook", scaling=False, max_iter=501)
    assert (result.status, result.iterations) == ("iteration_limit", 501)
    assert round(result.penalized_objective, decimals) == penalized


def test_the_model_that_broke_the_upc_code(upc):
    problem = upc("lp598")
    assert_optimal(problem, affsolve.solve(problem), -35992829.29)
    result = affsolve.solve(problem, method="textbook")
    assert result.status == "stalled"
    assert Reason.given_in(result.message) is Reason.EARLY
    # So M is not at fault: under another rule, the artificial column leaves.
    patient = affsolve.solve(problem, method="textbook", stop="step")
    assert patient.objective == pytest.approx(-35992829.29, rel=1e-2)


def test_chiarandini():
    result, path = traced("chiarandini", x0=(2, 2), step_size=0.5)
    expected = [(2, 2), (2.5, 3.5), (1365 / 656, 3227 / 656)]
    assert np.array(path[:3]) == pytest.approx(np.array(expected), rel=1e-14)
    assert_optimal(example("chiarandini"), result, 16)
    assert result.x == pytest.approx([0, 8], abs=1e-4)


def test_affine_scaling_in_r():
    settings = {"step": "short", "step_size": 0.999, "stop": "gradient", "tol": 1e-7}
    result, path = traced("affine_in_r", x0=(0.5, 0.5, 0.5), **settings)
    assert path[1].round(9).tolist() == [0.780954429, 0.597858104, 0.677803400]
    assert_optimal(example("affine_in_r"), result, 13)
    assert result.x == pytest.approx([2, 0, 1], abs=1e-6)


def test_gemara():
    result, path = traced("gemara", x0=(30, 5, 15), stop="step", tol=1e-3)
    assert path[1].round(9).tolist() == [12.391466134, 3.911223480, 7.194155748]
    assert result.iterations == 9
    assert_optimal(example("gemara"), result, 16, 1e-4)
    assert result.x == pytest.approx([12, 0, 4], abs=1e-3)


@pytest.mark.parametrize("number", BOAH_TWUM)
def test_boah_and_twum(number):
    _, optimum, counts = BOAH_TWUM[number]
    results = [boah_twum(number, size) for size in (0.1, 0.5, 0.9, 1)]
    assert tuple(result.iterations for result in results) == counts
    assert_optimal(example(f"boah_twum_{number}"), results[2], optimum, 1e-4)
    assert affsolve.solve(example(f"boah_twum_{number}"), tol=1e-11).objective == pytest.approx(
        optimum, abs=5e-4
    )


@pytest.mark.parametrize("number", BOAH_TWUM)
def test_step_size_0_gives_the_start_back(number):
    result = boah_twum(number, 0)
    assert (result.status, tuple(result.x)) == ("stalled", BOAH_TWUM[number][0])


@pytest.mark.parametrize("number", [1, 2, 3, 4, 6, 7])
def test_step_size_1_often_ends_at_the_optimum(number):
    result = boah_twum(number, 1)
    assert_optimal(example(f"boah_twum_{number}"), result, BOAH_TWUM[number][1])


def test_step_size_1_can_end_at_a_vertex_that_is_not_optimal():
    result = boah_twum(5, 1)
    assert (result.status, result.iterations, round(result.objective, 2)) == (
        "stalled",
        3,
        18793.33,
    )
    assert result.message.startswith("The direction vanished, but the dual residual is")
