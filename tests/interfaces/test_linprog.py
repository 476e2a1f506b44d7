"""`affsolve.linprog` beside `scipy.optimize.linprog`, which is the oracle."""

import copy
import inspect
import warnings

import numpy as np
import pytest
from drop_in import linprog_arguments
from numpy.testing import assert_allclose
from scipy import optimize, sparse
from scipy.optimize import OptimizeWarning

import affsolve
from affsolve import linprog
from affsolve.interfaces.linprog.settings import settings_from
from affsolve.methods.monitor import LimitReached
from affsolve.simplex.method import Simplex

INF, NAN = np.inf, np.nan
VERTEX_METHODS = [
    *("highs", "highs-ds", "highs-ipm", "HiGHS-IPM", "simplex", "revised simplex"),
    *("primal", "dual", "primal-dual", "predictor-corrector", "potential-reduction", "self-dual"),
]
METHODS = [*VERTEX_METHODS, "interior-point"]
SMALL = {
    "c": [-1, 4, 2],
    "A_ub": [[-3, 1, 1], [1, 2, -1]],
    "b_ub": [6, 4],
    "A_eq": [[1, 1, 3]],
    "b_eq": [5],
    "bounds": (-7, 9),
}
# Every point of a face is optimal, and the face's centre is fractional.
ASSIGNMENT = {
    "c": np.ones(16),
    "A_eq": np.vstack([np.kron(np.eye(4), np.ones(4)), np.kron(np.ones(4), np.eye(4))]),
    "b_eq": np.ones(8),
}


def random_program(seed):
    """Dense and real, so an optimum and its duals are unique. Many have none."""
    random = np.random.default_rng(seed)
    columns, upper, equal = random.integers([4, 0, 0], [12, 12, 4])
    A_ub, A_eq = random.normal(size=(upper, columns)), random.normal(size=(equal, columns))
    x = random.normal(size=columns)
    bounds = x[:, None] + random.random((columns, 2)) * [-1, 1]
    bounds = np.where(random.random((columns, 2)) < 0.35, [-INF, INF], bounds)
    b_ub = A_ub @ x + random.uniform(-1.5, 2, upper)
    return random.normal(size=columns), A_ub, b_ub, A_eq, A_eq @ x, bounds


def assert_same(ours, theirs, atol=1e-9):
    def assert_close(mine, other):
        assert (mine is None) == (other is None)
        if other is not None:
            assert np.shape(mine) == np.shape(other)
            assert_allclose(mine, other, rtol=atol, atol=atol)

    assert type(ours) is type(theirs)
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert ours.message.startswith(theirs.message.partition("(")[0])
    for name in ("x", "fun", "slack", "con"):
        assert_close(ours[name], theirs[name])
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        assert_close(ours[name].residual, theirs[name].residual)
        assert_close(ours[name].marginals, theirs[name].marginals)


def test_the_signature_is_scipys():
    ours, theirs = (
        [(each.name, each.default, each.kind) for each in inspect.signature(f).parameters.values()]
        for f in (linprog, optimize.linprog)
    )
    assert ours == theirs


@pytest.mark.parametrize("method", ["highs", "simplex", "dual", "interior-point"])
def test_every_field_is_scipys(method):
    statuses = set()
    for seed in range(60):
        program = random_program(seed)
        # HiGHS's presolve may not tell unbounded from infeasible.
        theirs = optimize.linprog(*program, options={"presolve": False})
        ours = linprog(*program, method=method)
        assert_same(ours, theirs, 1e-4 if method == "interior-point" else 1e-9)
        assert type(ours.nit) is type(ours.status) is int
        statuses.add(ours.status)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize(
    "change",
    [
        *({"bounds": bounds} for bounds in (None, [], (), [[]], (None, 9), [(-7, None)])),
        *({"bounds": bounds} for bounds in ((NAN, 9), (-INF, 9), [[-7], [9]], ("-7", "9"))),
        {"bounds": [(None, 3), (-2, None), (1, 1)]},
        {"bounds": np.array([[None, 3], [-2, INF], [0, 1]], dtype=object)},
        {"bounds": (-1e30, 9)},
        {"bounds": (2, 1)},
        {"bounds": (INF, INF)},
        {"c": [[-1, 4, 2]]},
        {"c": np.array([[-1], [4], [2]], dtype=np.float32)},
        {"b_ub": [[6], [4]], "b_eq": 5},
        {"b_ub": [6, 1e25]},
        {"A_ub": None, "b_ub": None},
        {"A_eq": None, "b_eq": []},
        {"A_eq": np.zeros((0, 3)), "b_eq": np.zeros(0)},
        {"A_ub": np.asfortranarray(SMALL["A_ub"], dtype=np.int8)},
        {"A_eq": sparse.coo_array(([1, 1, 1, 2], ([0] * 4, [0, 1, 2, 2])))},
        {"A_eq": sparse.csr_array([[True, True, True]])},
        {"A_ub": sparse.csr_matrix(SMALL["A_ub"]).todense()},
        {"integrality": 0},
        {"integrality": np.zeros(3)},
        *(
            {"A_ub": getattr(sparse, f"{layout}_{kind}")(np.array(SMALL["A_ub"]))}
            for layout in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
            for kind in ("array", "matrix")
        ),
    ],
    ids=lambda change: "-".join(change),
)
def test_every_spelling(change):
    given = SMALL | change
    before = repr(copy.deepcopy(given))
    ours = linprog(**given)
    assert repr(given) == before
    assert_same(ours, optimize.linprog(**given))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("c", c) for c in (None, [], "abc", [1, None, 2], [1, INF, 2], np.ones((3, 3)), [1, 2])),
        *(("c", c) for c in ([1, 2, 3j], [[1, 2], [3]], {}, sparse.csr_array([[1, 2, 3]]))),
        *(("A_ub", A) for A in ([1, 2, 3], [], [[1, 2], [3, 4]], "abc", [[1, 2, 3], [4]], None)),
        *(("A_eq", A) for A in ([[1, NAN, 3]], [[1, None, 3]], np.ones((1, 1, 3)), [[1, 2, 3j]])),
        *(("A_eq", sparse.csr_array(A)) for A in ([[1, INF, 3]], [[1, 2]], np.ones((2, 3)))),
        *(("b_ub", b) for b in (None, 6, [6, INF], [6, None], [6, 4, 2], np.ones((2, 2)), "abc")),
        *(("b_eq", b) for b in ([], NAN, sparse.csr_array([[5]]))),
        *(("bounds", b) for b in (1, (1, 2, 3), [(0, 1)] * 2, np.zeros((2, 3)), [(0, 1), (0,)])),
        *(("bounds", b) for b in ("abc", np.zeros((1, 3, 2)), (0, 1j), {0: 1}, [[], []])),
        *(("x0", x0) for x0 in ([1, 2], [1, 2, NAN], "abc", np.ones((3, 3)))),
        *(("method", method) for method in ("fastest", "", "textbook")),
    ],
)
def test_bad_input_raises_what_scipy_raises(name, value):
    given = SMALL | {name: value}
    with (
        warnings.catch_warnings(action="ignore"),
        pytest.raises((TypeError, ValueError)) as theirs,
    ):
        optimize.linprog(**given)
    with pytest.raises(theirs.type, match="Unknown solver" if name == "method" else name):
        linprog(**given)


@pytest.mark.parametrize("A", [np.array([[1, 1, 3j]]), sparse.csr_array([[1, 1, 3j]])])
def test_an_imaginary_part_is_not_dropped(A):
    with pytest.raises(TypeError, match="A_eq must hold real numbers"):
        linprog(**SMALL | {"A_eq": A})


@pytest.mark.parametrize("method", ["highs", "highs-ipm", "simplex"])
@pytest.mark.parametrize("integrality", [1, [0, 1, 0], np.array([0, 0, 2]), [3, 3, 3], True])
def test_integrality_is_refused(method, integrality):
    with pytest.raises(ValueError, match="integrality"):
        linprog(**SMALL, method=method, integrality=integrality)


@pytest.mark.parametrize("method", VERTEX_METHODS)
def test_a_promised_vertex_is_one(method):
    assert_allclose(np.sort(linprog(**ASSIGNMENT, method=method).x), [0] * 12 + [1] * 4, atol=1e-14)


@pytest.mark.parametrize("how", [{"method": "interior-point"}, {"options": {"vertex": False}}])
def test_crossover_can_be_left_out(how):
    result = linprog(**ASSIGNMENT, **how)
    assert (result.status, result.crossover_nit) == (0, 0)
    assert_allclose(result.x, 0.25)


def test_no_success_without_the_promised_vertex(monkeypatch):
    monkeypatch.setattr(Simplex, "is_vertex", False)
    monkeypatch.setattr("affsolve.engine.ladder.RATIONAL_BUDGET", 0)
    result = linprog(**ASSIGNMENT)
    assert (result.status, result.success, result.x) == (4, False, None)
    assert "no vertex" in result.message


def test_running_out_of_time_in_crossover_is_a_limit(monkeypatch):
    def run_late(*arguments):
        monkeypatch.setattr("affsolve.methods.monitor.Monitor.seconds", 1e3)
        raise LimitReached("time_limit", "The time limit was reached.")

    monkeypatch.setattr(Simplex, "cross_over", run_late)
    assert linprog(**ASSIGNMENT, options={"time_limit": 1e3}).status == 1


def test_maxiter_leaves_crossover_out():
    program = random_program(1)
    needed = linprog(*program).nit
    enough, short = (linprog(*program, options={"maxiter": n}) for n in (needed, needed - 1.0))
    assert (enough.status, enough.nit) == (0, needed)
    assert enough.crossover_nit > 0
    assert (short.status, short.nit, short.x, short.lower.marginals) == (1, needed - 1, None, None)
    assert short.message.startswith("Iteration limit reached.")


def test_the_older_methods_give_the_last_iterate():
    program = random_program(1)
    result = linprog(*program, method="interior-point", options={"maxiter": 1})
    assert result.status == 1
    assert result.fun == pytest.approx(program[0] @ result.x)


def test_time_limit():
    result = linprog(*random_program(1), options={"time_limit": 0})
    assert result.status == 1
    assert result.message.startswith("Time limit reached.")


@pytest.mark.parametrize(
    ("options", "tol"),
    [
        ({}, 1e-8),
        ({"tol": 1e-4}, 1e-4),
        ({"tol": 5}, 1e-2),
        ({"primal_feasibility_tolerance": 1e-4}, 1e-8),
        ({"dual_feasibility_tolerance": 1e-10, "ipm_optimality_tolerance": 1e-9}, 1e-10),
        ({"tol": 1e-3, "ipm_optimality_tolerance": 1e-5}, 1e-5),
    ],
)
def test_the_tightest_tolerance_counts(options, tol):
    assert settings_from("highs", options).options.tol == tol


@pytest.mark.parametrize(
    "arguments",
    [
        {"x0": [0, 2, 1]},
        *({"options": {name: -1}} for name in ("maxiter", "disp", "presolve", "time_limit", "tol")),
        *({"options": {name: "many"}} for name in ("maxiter", "threads", "tol", "max_iter")),
    ],
)
def test_what_is_not_used_is_warned_of_at_the_callers_line(arguments):
    name = next(iter(arguments.get("options", arguments)))
    with pytest.warns(OptimizeWarning, match=name) as caught:
        result = linprog(**SMALL, **arguments)
    assert [warning.filename for warning in caught] == [__file__]
    assert_same(result, optimize.linprog(**SMALL))


@pytest.mark.filterwarnings("error")
def test_it_is_silent_unless_asked(capsys):
    options = {"sparse": True, "bland": True, "maxiter": None, "disp": False, "presolve": False}
    assert linprog(**SMALL, options=options).success
    assert capsys.readouterr() == ("", "")
    linprog(**SMALL, options=options | {"disp": True})
    assert "Status     optimal" in capsys.readouterr().out


@pytest.mark.parametrize("method", METHODS)
def test_callback_sees_the_iterates(method):
    c, A_ub, b_ub, *rest = random_program(1)
    seen = []
    result = linprog(c, A_ub, b_ub, *rest, method=method, callback=seen.append)
    assert [each.complete for each in seen] == [False] * (len(seen) - 1) + [True]
    assert [each.nit for each in seen[:-1]] == list(range(len(seen) - 1))
    for each in seen:
        assert each.fun == pytest.approx(c @ each.x)
        assert_allclose(each.slack, b_ub - A_ub @ each.x, atol=1e-9)
    assert_allclose(seen[-1].x, result.x, rtol=0)


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_an_error_in_the_callback_reaches_the_caller(error):
    def callback(_):
        raise error

    with pytest.raises(error):
        linprog(*random_program(1), callback=callback)


@pytest.mark.parametrize("name", ["afiro", "boeing2", "capri", "israel", "pilot4"])
def test_netlib_models(problems, name):
    model = affsolve.read(problems / "netlib" / f"{name}.mps.gz")
    given = linprog_arguments(model)
    ours = linprog(**given)
    assert ours.fun == pytest.approx(optimize.linprog(**given).fun, rel=1e-9)
    prices = given["A_ub"].T @ ours.ineqlin.marginals + given["A_eq"].T @ ours.eqlin.marginals
    assert_allclose(prices + ours.lower.marginals + ours.upper.marginals, model.c, atol=1e-7)
