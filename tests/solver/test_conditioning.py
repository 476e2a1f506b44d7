"""Ill-conditioned models: the verdict is the exact one, and the result says what it rests on."""

import csv
import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from conditioning import FAMILIES, compared, model
from random_lps import random_lp
from support.cli import DATA, SAMPLES

from affsolve import Problem, read, solve
from affsolve.engine import ladder
from affsolve.formats.solutions.claim import Claim
from affsolve.jobs.check import check
from affsolve.solver import SENSITIVE

FOLDER = SAMPLES / "conditioning"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))
SETTINGS = [{}, {"presolve": False}, {"vertex": True}]
INF = np.inf


def claim_of(result):
    fields = ("status", "objective", "x", "duals", "certificate", "activities", "reduced_costs")
    return Claim(**{name: getattr(result, name) for name in fields})


@pytest.mark.parametrize("options", [*SETTINGS, {"method": "dual-simplex"}], ids=str)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_cases(case, options):
    problem = read(FOLDER / case["file"])
    result = solve(problem, **options)
    assert (result.status, result.exact) == (case["status"], None)
    assert result.proof in ("rounding", "exact")
    if case["objective"]:
        assert result.objective == pytest.approx(float(case["objective"]), rel=1e-9, abs=0)
        assert result.basis is not None or not options.get("vertex")
    assert check(problem, claim_of(result), 1e-8).proved == case["status"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_textbook_method_is_right_or_stalls(case):
    result = solve(read(FOLDER / case["file"]), method="textbook")
    assert result.status in (case["status"], "stalled", "iteration_limit")
    if result.status == "optimal":
        assert result.objective == pytest.approx(float(case["objective"]), 1e-4, 1e-4)


@pytest.mark.parametrize("options", SETTINGS, ids=str)
@pytest.mark.parametrize("first", range(len(FAMILIES)), ids=[each.__name__ for each in FAMILIES])
def test_generated_models_agree_with_exact(first, options):
    seeds = range(first, 20 * len(FAMILIES), len(FAMILIES))
    assert {compared(model(seed), **options)[1] for seed in seeds} == {"right"}


@pytest.mark.parametrize(
    ("seed", "presolve"),
    [(3640, True), (20793, False)],
    ids=["a conflict among huge bounds, and a ray", "a gain hidden by huge duals"],
)
def test_rare_generated_models(seed, presolve):
    assert compared(model(seed), presolve=presolve)[1] == "right"


@pytest.mark.parametrize("name", ["big_m_leak", "cubic_fit_in_years", "nearly_parallel_rows"])
def test_check_rejects_what_is_only_within_the_tolerance(monkeypatch, name):
    problem = read(FOLDER / f"{name}.mps")
    with monkeypatch.context() as patched:
        patched.setattr(ladder, "PIVOT_BUDGET", 0)
        patched.setattr("affsolve.judge.answer.VISIBLE", INF)
        wrong = solve(problem)
    assert (wrong.status, wrong.proof) == ("optimal", "tolerance")
    report = check(problem, claim_of(wrong), 1e-8)
    assert not report.ok
    assert f"a solve finds the optimum at {solve(problem).objective:z.10g}" in report.message


def test_check_measures_an_objective_against_its_own_terms():
    problem = Problem([-1, 0], [[1, 1e10]], None, 1e10 + 2, [0, 1])
    claims = (Claim(x=np.array([first, 1.0]), duals=np.array([-1.0])) for first in (2, 1))
    assert [check(problem, claim, 1e-8).ok for claim in claims] == [True, False]


def test_an_overturned_answer_names_the_simplex_method_and_warns():
    result = solve(read(FOLDER / "big_m_leak.mps"), handover=False)
    assert (result.proof, result.finished_by, result.basis) == ("exact", "simplex", None)
    assert result.warnings == [SENSITIVE]


def test_each_kind_of_proof():
    farmer = read(DATA / "farmer.mps", exact=True)
    results = [solve(farmer, **how) for how in ({}, {"exact": True}, {"method": "textbook"})]
    assert [each.proof for each in results] == ["rounding", "exact", "tolerance"]
    assert [each.warnings for each in results] == [[], [], []]
    assert solve(farmer, max_iter=1).proof is None
    assert solve(read(DATA / "workshop.mps")).bound is None
    assert pickle.loads(pickle.dumps(results[0])).bound == results[0].bound


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"max_iter": 1}], ids=str)
def test_the_bound_never_passes_the_optimum(options):
    found = 0
    for seed in range(150):
        problem, status, optimum = random_lp(seed)
        bound = solve(problem, **options).bound if status == "optimal" else None
        if bound is not None:
            found, short = found + 1, (bound - optimum) * (1 if problem.maximize else -1)
            assert 0 <= short < (INF if "max_iter" in options else 1e-6)
    assert found > 25


def test_the_bound_counts_a_far_bound_that_a_small_price_takes(monkeypatch):
    monkeypatch.setattr(ladder, "PIVOT_BUDGET", 0)
    problem = Problem([1, -1.000000001], [[1, -1]], 1, None, 0, [INF, 1e8])
    result = solve(problem, presolve=False)
    assert Fraction(result.bound) <= Fraction(9, 10)


@pytest.mark.parametrize("options", SETTINGS, ids=str)
def test_an_earlier_optimum_may_be_a_bound(options):
    """The second stage of a two-stage objective, with the first one's last digits wrong."""
    first = Problem([3, 7, 0], [[3, 1, 1], [1, 7, -1]], [1, 1], None, 0, 5)
    best = solve(first).objective
    second = replace(first, c=[0, 0, 1])

    def solved(share):
        bounded = second.with_row("first", {"x1": 3, "x2": 7}, upper=best * (1 - share))
        return solve(bounded, **options)

    assert [solved(share).status for share in (0, 2e-16, 3e-14)] == ["optimal"] * 3
    assert solved(1e-10).status == "infeasible"


def test_no_budget_excuses_a_visible_shortfall(monkeypatch):
    monkeypatch.setattr(ladder, "PIVOT_BUDGET", 0)
    rng = np.random.default_rng(0)
    A = np.r_[np.kron(np.eye(30), np.ones(30)), np.kron(np.ones(30), np.eye(30))]
    supply = rng.integers(1, 10, 30) * 1e8
    demand, free = rng.permutation(supply) + 5 * np.eye(30)[0], np.full(30, INF)
    problem = Problem(rng.integers(1, 99, 900), A, np.r_[-free, demand], np.r_[supply, free])
    assert solve(problem).status == "infeasible"


def test_a_ray_that_is_rounding_in_the_costs_is_none():
    problem = Problem([0.3, -0.300000000000003], [[1, -1]], 1, None)
    result = solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(0.3))
    assert "only by the rounding" in result.warnings[0]
    assert solve(problem, exact=True).status == "unbounded"


@pytest.mark.parametrize("options", SETTINGS, ids=str)
def test_flux_range(problems, options):
    result = solve(read(problems / "stalls" / "flux_range.mps.gz"), **options)
    assert (result.status, result.objective) == ("optimal", pytest.approx(0, abs=1e-7))


def test_a_hand_over_starts_as_that_method_would(problems):
    result = solve(read(problems / "stalls" / "l1_fit.mps.gz"))
    assert result.finished_by == "predictor-corrector"
    assert (result.status, result.objective) == ("optimal", pytest.approx(1.2954e-6, 1e-4))
