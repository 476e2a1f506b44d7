"""`exact=True`: the verdict, its fractions, and what happens when there are none."""

import csv
import pickle
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from conflicts import needless_bounds
from random_lps import random_lp
from referee import proof_fault
from support.cli import DATA, SAMPLES
from support.lp import INF, INFEASIBLE, OPTIMA, UNBOUNDED

import affsolve
from affsolve import Problem, solve
from affsolve.engine import exact_verdict
from affsolve.exact import search
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import METHODS

BAKERY = affsolve.read(DATA / "bakery.mps", exact=True)
with (SAMPLES / "units" / "expected.csv").open() as table:
    UNITS = list(csv.DictReader(table))


def assert_proved(problem, result):
    """Apart from the judge: dense, and by the objectives of the primal and the dual."""
    exactly = np.vectorize(lambda v: v if np.isinf(v) else F(repr(float(v))), otypes=[object])
    A, c = exactly(problem.A.toarray()), exactly(problem.c)
    lower = exactly(np.r_[problem.col_lower, problem.row_lower])
    upper = exactly(np.r_[problem.col_upper, problem.row_upper])
    exact, sense = result.exact, -1 if problem.maximize else 1

    def least(prices):
        pairs = zip(prices, lower, upper, strict=True)
        return sum(price * (low if price > 0 else high) for price, low, high in pairs if price)

    if result.status == "infeasible":
        y = np.array(exact.certificate, object)
        assert least([*-(y @ A), *y]) > 0
        return
    x = np.array(exact.x, object)
    assert ((lower <= [*x, *A @ x]) & (upper >= [*x, *A @ x])).all()
    if result.status == "unbounded":
        ray = np.array(exact.certificate, object)
        steps = np.array([*ray, *A @ ray], object)
        assert not ((steps < 0) & (lower > -INF) | (steps > 0) & (upper < INF)).any()
        assert sense * (c @ ray) < 0
    else:
        y = np.array(exact.duals, object)
        bound = sense * least([*sense * (c - y @ A), *sense * y])
        assert c @ x == bound == exact.objective - F(repr(problem.constant))
        assert (result.objective, list(result.x)) == (float(exact.objective), list(map(float, x)))


@pytest.mark.parametrize("name", OPTIMA)
def test_known_optima(name):
    problem, objective = OPTIMA[name]
    result = solve(problem, exact=True)
    assert (result.exact.objective, result.warnings) == (objective, [])
    assert result.basis is not None


@pytest.mark.parametrize(
    ("status", "models"), [("infeasible", INFEASIBLE), ("unbounded", UNBOUNDED)]
)
def test_known_certificates(status, models):
    for problem in models.values():
        result = solve(problem, exact=True)
        assert (result.status, result.exact.objective, result.warnings) == (status, None, [])
        assert proof_fault(problem, result) is None
        if result.certificate is not None:
            assert_proved(problem, result)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_leads_to_it(method):
    exact = solve(BAKERY, method=method, exact=True).exact
    assert (exact.objective, exact.x, exact.duals) == (552, (10, 3, 6), (2, 0, 8))


@pytest.mark.parametrize("rounds", [0, search.MOST_ROUNDS])
def test_random_models_with_their_last_bits_moved(rounds, monkeypatch):
    monkeypatch.setattr(search, "MOST_ROUNDS", rounds)
    corrected = 0
    for seed in range(rounds * 10, rounds * 10 + 60):
        problem, status, objective = random_lp(seed, rescaled=False)
        result = solve(problem, exact=True)
        assert (result.status, result.exact.objective) == (status, objective)
        if status == "infeasible":
            assert result.conflict.irreducible
            assert needless_bounds(problem, list(result.conflict.bounds)) == []
        A = problem.A.copy()
        A.data *= 1 + 2.0**-52 * np.random.default_rng(seed).integers(-1, 2, A.nnz)
        result = solve(moved := replace(problem, A=A), exact=True)
        assert_proved(moved, result)
        corrected += any("Exactly, it is" in warning for warning in result.warnings)
    assert corrected > 5


def test_pivots_in_integers_do_not_cycle(monkeypatch):
    """Beale's example, from the slacks."""
    monkeypatch.setattr(search, "MOST_ROUNDS", 0)
    monkeypatch.setattr(search, "MOST_STANDSTILLS", 0)
    monkeypatch.setattr("affsolve.engine.strategy.wants_vertex", lambda _: False)
    A = [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]]
    problem = Problem([-0.75, 150, -0.02, 6], A, None, [0, 0, 1])
    assert solve(problem, exact=True).exact.objective == F(-1, 20)


@pytest.mark.parametrize("case", UNITS, ids=lambda case: case["file"])
def test_misleading_units(case):
    result = solve(affsolve.read(SAMPLES / "units" / case["file"], exact=True), exact=True)
    assert (result.status, result.warnings) == (case["status"], [])
    assert result.exact is not None
    if case["objective"]:
        assert float(result.exact.objective) == pytest.approx(float(case["objective"]), 1e-15, 0)


def test_a_verdict_within_the_tolerance_is_corrected():
    problem = Problem([1, 1], [[1, 1]], 0.30000000000000004, None, 0, [0.1, 0.2])
    assert solve(problem).status == "optimal"
    result = solve(problem, exact=True)
    assert (result.status, result.exact.certificate) == ("infeasible", (1,))
    assert (result.x, len(result.conflict.bounds)) == (None, 3)
    assert result.warnings == [
        "In floating point the status is optimal. Exactly, it is infeasible."
    ]


def test_dust_counts():
    problem = Problem([-1, -1], [[1, 1e-40], [0, 1], [1, 1]], None, [1, 1, 5])
    assert "Taken for rounding" in solve(problem).warnings[0]
    result = solve(problem, exact=True)
    assert (result.exact.objective, result.warnings) == (F(1, 10**40) - 2, [])


def test_ranges_are_those_of_the_exact_basis():
    for costs, x in ([1, 1.0000000000000002], (1, 0)), ([1.0000000000000002, 1], (0, 1)):
        result = solve(Problem(costs, [[1, 1]], 1), exact=True, ranging=True, presolve=False)
        assert result.exact.x == x
        assert [status == "basic" for status in result.basis.columns] == list(x)
        assert np.isfinite(result.ranging.costs[:, 1]).tolist() == list(x)


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (LimitReached("time_limit", "Time is up."), "Time is up."),
        (KeyboardInterrupt(), "Interrupted."),
        (MemoryError(), "do not fit in memory"),
    ],
)
@pytest.mark.parametrize("polls", [0, 20, 45])
def test_the_ordinary_answer_stands(error, words, polls, monkeypatch):
    left = iter(range(polls))

    def progress(self, task, share):
        if task == "exact" and next(left, None) is None:
            raise error

    monkeypatch.setattr(Monitor, "progress", progress)
    result = solve(BAKERY, exact=True, ranging=True)
    assert (result.status, result.objective, result.exact) == ("optimal", 552, None)
    assert result.ranging is not None
    assert words in result.warnings[0]
    assert "the ordinary answer stands" in result.warnings[0]


def test_fractions_that_fail_their_check_are_not_given(monkeypatch):
    found = search.search
    monkeypatch.setattr(exact_verdict, "search", lambda *a: found(*a)._replace(objective=F(1)))
    result = solve(BAKERY, exact=True)
    assert (result.status, result.exact) == ("optimal", None)
    assert "failed their check" in result.warnings[0]


def test_a_solve_that_is_stopped_is_not_carried_on():
    assert solve(BAKERY, exact=True, max_iter=0, presolve=False).status == "iteration_limit"
    slow = solve(BAKERY, exact=True, method="textbook", step_size=0, stop="step")
    assert (slow.status, slow.exact) == ("stalled", None)


def test_results_and_models_pickle():
    problem, result = pickle.loads(pickle.dumps((BAKERY, solve(BAKERY, exact=True))))
    assert result.exact == solve(problem, exact=True).exact


def test_repair_refuses_it():
    with pytest.raises(ValueError, match="exact is not for repair"):
        affsolve.repair(BAKERY, exact=True)


def test_published_optima(problems):
    """adlittle's digits are from Koch, The final NETLIB-LP results (2004)."""
    afiro, adlittle = (
        solve(affsolve.read(problems / "netlib" / f"{name}.mps.gz", exact=True), exact=True)
        for name in ("afiro", "adlittle")
    )
    assert afiro.exact.objective == F(-406659, 875)
    digits = Context(32).divide(*map(Decimal, adlittle.exact.objective.as_integer_ratio()))
    assert digits == Decimal("225494.96316238038228101176621492")
