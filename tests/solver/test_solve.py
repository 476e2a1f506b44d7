"""One suite for every method, with presolve on and off."""

import dataclasses

import numpy as np
import pytest
from scipy import sparse
from support.blas import blas_setting
from support.lp import OPTIMA, assert_optimal
from threadpoolctl import threadpool_limits

import affsolve
from affsolve import Options, Problem
from affsolve.linalg import blas_threads, threads
from affsolve.methods.primal import PrimalAffineScaling
from affsolve.options import ROBUST_METHODS

COVERING = OPTIMA["covering"][0]


@pytest.fixture(
    params=[(method, presolve) for method in ROBUST_METHODS for presolve in (True, False)], ids=str
)
def options(request):
    return Options(method=request.param[0], presolve=request.param[1], handover=False)


@pytest.mark.parametrize("name", OPTIMA)
def test_known_optima(name, options):
    problem, objective = OPTIMA[name]
    result = affsolve.solve(problem, options)
    assert_optimal(problem, result, objective)
    assert result.finished_by in (options.method, "presolve")
    assert result.certificate is None


@pytest.mark.parametrize("maximize", [False, True])
def test_a_dual_is_the_slope_of_the_objective(options, maximize):
    sign = 1 if maximize else -1
    problem = Problem(sign * np.array([6, 8, 1]), [[1, 2, 1], [1, 1, 1]], None, [12, 10])
    result = affsolve.solve(problem, options, maximize=maximize)
    assert result.x == pytest.approx([8, 2, 0], abs=1e-6)
    assert result.duals == pytest.approx([2 * sign, 4 * sign], abs=1e-6)
    assert result.reduced_costs == pytest.approx([0, 0, -5 * sign], abs=1e-6)
    assert result.history[-1].primal_objective == pytest.approx(64 * sign)


@pytest.mark.parametrize("terms", [5, 9])
def test_minimax_polynomial_fit(options, terms):
    """Free, dense and ill-conditioned. The best error for t**n on [0, 1] is 2**(1 - 2n)."""
    t = (1 - np.cos(np.linspace(0, np.pi, 45 * 20 + 1))) / 2  # holds the points of equal ripple
    V, one, scale = np.vander(t, terms), np.ones((t.size, 1)), 2.0 ** (terms - 1)
    target = scale * t**terms
    costs = np.r_[np.zeros(terms), 1]
    problem = Problem(costs, np.block([[V, one], [-V, one]]), np.r_[target, -target], None, None)
    # Affine scaling alone jams on the many nearly parallel rows, so this relies on hand-over.
    assert_optimal(problem, affsolve.solve(problem, options, handover=True), 2.0**-terms)


@pytest.mark.parametrize("seed", range(40))
def test_absurd_magnitudes_end_with_a_status(options, seed):
    rng = np.random.default_rng(seed)
    c, *A = rng.choice([-1, 0, 1], (4, 3)) * 10 ** rng.uniform(-300, 300, (4, 3))
    result = affsolve.solve(Problem(c, A, -np.abs(A[0]).clip(0, 1e19), 1, -1), options)
    assert result.status in ("optimal", "unbounded", "stalled")  # x = 0 is feasible


def test_minimize_overrides_the_model():
    problem, _ = OPTIMA["maximum_with_constant"]
    assert affsolve.solve(problem, minimize=True).objective == pytest.approx(4)


@pytest.mark.parametrize("kind", [np.array, sparse.csr_matrix, sparse.csc_array, sparse.coo_array])
def test_inputs_come_back_unchanged(kind, options):
    dense = np.array([[5.0, 1], [1, 1], [1, 4]])
    A, c, lower, upper = kind(dense), np.array([3.0, 2]), np.array([10.0, 6, 12]), np.full(3, 1e30)
    result = affsolve.solve(Problem(c, A, lower, upper), options)
    assert result.objective == pytest.approx(13)
    assert np.array_equal(sparse.coo_array(A).toarray(), dense)
    assert (list(c), list(lower), list(upper)) == ([3, 2], [10, 6, 12], [1e30] * 3)
    assert c.flags.writeable


def test_callback_gets_each_record_and_nothing_is_printed(options, capfd):
    seen = []
    result = affsolve.solve(COVERING, options, callback=seen.append)
    assert seen == result.history
    assert [record.iteration for record in seen] == list(range(result.iterations + 1))
    assert seen[-1]["gap"] == seen[-1].gap <= 1e-8
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("tol", [1e-4, 1e-11])
def test_tolerance_is_met(options, tol):
    assert max(affsolve.solve(COVERING, options, tol=tol).residuals.values()) <= tol


def test_iteration_limit_reports_the_last_iterate(options):
    result = affsolve.solve(COVERING, options, max_iter=1)
    assert (result.status, result.iterations) == ("iteration_limit", 1)
    assert result.objective == pytest.approx(result.history[-1].primal_objective)


def test_time_limit_before_any_iterate(options):
    result = affsolve.solve(COVERING, options, time_limit=0)
    assert (result.status, result.x, result.objective) == ("time_limit", None, None)


def test_interrupt_reports_the_last_iterate(options):
    def press_ctrl_c(record):
        if record.iteration == 2:
            raise KeyboardInterrupt

    result = affsolve.solve(COVERING, options, callback=press_ctrl_c)
    assert (result.status, result.iterations) == ("interrupted", 2)
    assert result.objective == pytest.approx(result.history[-1].primal_objective)


def test_handover_only_after_a_stall(monkeypatch):
    assert {record.method for record in affsolve.solve(COVERING).history} == {"primal"}
    monkeypatch.setattr(PrimalAffineScaling, "step", lambda self, point: point)
    result = affsolve.solve(COVERING)
    assert_optimal(COVERING, result, 13)
    assert (result.method, result.finished_by) == ("primal", "predictor-corrector")
    assert result.history[PrimalAffineScaling.patience].method == "primal"
    stopped = affsolve.solve(COVERING, handover=False)
    assert (stopped.status, stopped.finished_by) == ("stalled", "primal")


@pytest.mark.parametrize("is_known", [True, False], ids=["the wheels' BLAS", "another BLAS"])
def test_blas_threads_are_limited_and_put_back(monkeypatch, is_known):
    monkeypatch.setattr(threads, "SERIAL_LENGTH", 0)
    monkeypatch.setattr(threads, "pools", blas_threads.pools.__wrapped__)
    if not is_known:
        monkeypatch.setattr(blas_threads, "_SPELLINGS", ())
    during = []
    with threadpool_limits(3):
        affsolve.solve(COVERING, threads=2, callback=lambda record: during.extend(blas_setting()))
        assert blas_setting() == {3}
    assert set(during) == {1}


@pytest.mark.parametrize(
    "keywords",
    [
        {"method": "magic"},
        {"tol": 0},
        {"tol": float("nan")},
        {"max_iter": -1},
        {"max_iter": 1.5},
        {"time_limit": "60"},
        {"threads": 0},
        {"presolve": "no"},
        {"maximize": True, "minimize": True},
    ],
    ids=str,
)
def test_bad_options_are_named(keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        affsolve.solve(COVERING, **keywords)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"c": [1, np.nan]}, r"c\[1\] is nan"),
        ({"c": [[1, 2]]}, "c must be a vector"),
        ({"c": [1, 2j]}, "real numbers"),
        ({"A": [[1, 2, 3]]}, "A must have shape"),
        ({"A": [[1, 1], [1, np.inf], [1, 1]]}, r"A\[1, 1\] is inf"),
        ({"row_lower": [1, 2]}, "row_lower must have shape"),
        ({"col_upper": [np.nan, 1]}, r"col_upper\[0\] is nan"),
        ({"col_names": ["a", "a"]}, "col_names repeats 'a'"),
    ],
)
def test_bad_arrays_are_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        dataclasses.replace(COVERING, **changes)
