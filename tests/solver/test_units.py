"""The same answer in any units. The cases in tests/samples/units are model-labelled."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from disguises import disguise_fault, disguises
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from random_lps import fault_in_units, random_lp
from referee import answer_fault, proof_fault
from support.cli import DATA, SAMPLES
from support.cli import affsolve as run
from units import Units, boxed

import affsolve
from affsolve import Problem, judge
from affsolve.formats.solutions.claim import Claim
from affsolve.jobs.check import check
from affsolve.options import ROBUST_METHODS

INF = np.inf
UNITS = SAMPLES / "units"
with (UNITS / "expected.csv").open() as table:
    CASES = {row["file"].removesuffix(".mps"): row for row in csv.DictReader(table)}
BAKERY, FARMER = (affsolve.read(DATA / f"{name}.mps") for name in ("bakery", "farmer"))

every_method = pytest.mark.parametrize("method", ROBUST_METHODS)
with_and_without_presolve = pytest.mark.parametrize("presolve", [True, False])
seeds = given(seed=st.integers(0, 2**32))


def quick(count):
    return settings(max_examples=count, phases=[Phase.generate])


def checked(problem, result):
    claim = Claim(status=result.status, x=result.x, duals=result.duals)
    return check(problem, replace(claim, certificate=result.certificate), 1e-8)


@every_method
@with_and_without_presolve
@pytest.mark.parametrize("name", CASES)
def test_cases(name, method, presolve):
    case, problem = CASES[name], affsolve.read(UNITS / f"{name}.mps")
    result = affsolve.solve(problem, method=method, presolve=presolve)
    assert result.status == checked(problem, result).proved == case["status"]
    if case["objective"]:
        assert result.objective == pytest.approx(float(case["objective"]), rel=1e-6, abs=0)
    values = {k: float(v) for k, v in (pair.split("=") for pair in case["x"].split())}
    least = min((abs(value) for value in values.values() if value), default=1)
    for column, value in values.items():
        assert abs(result.x[problem.col_names.index(column)] - value) <= 1e-5 * (
            abs(value) or least
        )


@pytest.mark.parametrize("name", CASES)
def test_textbook_method_is_never_wrong(name):
    result = affsolve.solve(affsolve.read(UNITS / f"{name}.mps"), method="textbook")
    assert result.status in (CASES[name]["status"], "stalled", "iteration_limit")
    if result.status == "optimal":
        assert result.objective == pytest.approx(float(CASES[name]["objective"]), rel=1e-4, abs=0)


@every_method
@with_and_without_presolve
@quick(60)
@seeds
def test_generated_models_in_drawn_units(method, presolve, seed):
    assert fault_in_units(seed, method=method, presolve=presolve)[1] is None


@every_method
@pytest.mark.parametrize(
    "seed",
    [18546, 12993, 13288, 16992],
    ids=["a cone", "beside a huge objective", "runs away", "feasible only far out"],
)
def test_generated_models_that_are_hard_to_judge(method, seed):
    assert fault_in_units(seed, method=method, presolve=False)[1] is None


@pytest.mark.parametrize(
    "name", ["afiro", "adlittle", "kb2", "share2b", "boeing2", "capri", "e226", "israel"]
)
def test_netlib_in_disguise(problems, name):
    plain = affsolve.read(problems / "netlib" / f"{name}.mps.gz")
    optimum = affsolve.solve(plain, vertex=True).objective
    faults = {each[0]: disguise_fault(plain, optimum, each)[1] for each in disguises(plain)}
    assert faults == dict.fromkeys(faults)


@quick(100)
@seeds
def test_judge_rejects_a_worse_plan_in_any_units(seed):
    rng = np.random.default_rng(seed)
    units = replace(Units.drawn(BAKERY, rng, 9), objective=10.0 ** rng.integers(-9, 10))
    problem = replace(units.applied(BAKERY), constant=10.0 ** rng.integers(0, 15))
    duals = np.array([2, 0, 8]) * units.objective / units.rows
    passes = [
        judge.is_within(
            max(judge.audit(problem, x / units.columns, duals).residuals.values()), 1e-8
        )
        for x in np.array([[10, 3, 6], [10, 3, 5.999], [10.001, 2.9995, 6]])
    ]
    assert passes == [True, False, False]


@every_method
@pytest.mark.parametrize(
    ("short", "status"), [(5, "infeasible"), (0.5, "infeasible"), (0, "optimal")]
)
def test_a_visible_shortfall_is_infeasible(method, short, status):
    routes = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]
    lower, upper = [-INF, -INF, 2e9, 1e9 + short], [1e9, 2e9, INF, INF]
    problem = Problem([4, 6, 5, 3], routes, lower, upper)
    result = affsolve.solve(problem, method=method)
    assert (result.status, proof_fault(problem, result)) == (status, None)


def test_huge_values_that_cancel_prove_no_feasibility():
    problem = Problem([0, 0], [[1, -1], [1, -1]], [1, -INF], [INF, 0], None)
    assert check(problem, Claim(x=np.full(2, 1e40)), 1e-8).proved is None
    assert fault_in_units(13288, method="primal-dual", presolve=False)[1] is None


@every_method
@pytest.mark.parametrize("size", [1e9, 1e12, 2.0**63, 1e25])
def test_idle_bounds_change_nothing(method, size):
    plain, wide = (affsolve.solve(each, method=method) for each in (FARMER, boxed(FARMER, size)))
    assert (wide.iterations, wide.x.tolist()) == (plain.iterations, plain.x.tolist())


@every_method
@with_and_without_presolve
@pytest.mark.parametrize("cost", [1e9, 1e15, 1e32])
@pytest.mark.parametrize(("demand", "x"), [(5, [3, 2, 0]), (9, [3, 4, 2])])
@pytest.mark.parametrize("vertex", [False, True])
def test_huge_cost_is_paid_only_if_it_must_be(method, presolve, cost, demand, x, vertex):
    problem = Problem([1, 2, cost], [[1, 1, 1], [1, 0, 0], [0, 1, 0]], [demand, 0, 0], [INF, 3, 4])
    result = affsolve.solve(problem, method=method, presolve=presolve, vertex=vertex)
    assert result.status == "optimal"
    assert result.x == pytest.approx(x, abs=1e-6)
    assert result.objective == pytest.approx(problem.c @ x, rel=1e-7)


@every_method
def test_clean_digits(method):
    result = affsolve.solve(BAKERY, method=method, presolve=False)
    assert (result.x.tolist(), result.duals.tolist()) == ([10, 3, 6], [2, 0, 8])


def test_clean_digits_in_json_and_csv(tmp_path):
    answer = run("solve", DATA / "bakery.mps", "--json").json
    assert answer["x"] == {"bread": 10, "rolls": 3, "cakes": 6}
    run("solve", DATA / "bakery.mps", "--output", tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == "column"]
    assert [float(row["value"]) for row in rows] == [10, 3, 6]


def test_the_answer_stays_inside_the_optimal_face():
    problem = Problem([-1, -1, 1], [[1, 1, 1], [1, -1, 2]], None, [10, 30])
    result = affsolve.solve(problem, presolve=False)
    assert (result.history[-1].phase, result.objective, result.x[2]) == ("face", -10, 0)
    assert result.x[:2].min() > 1


def with_dust(problem, rng):
    A = problem.A.toarray()
    places = (A == 0) & (rng.random(A.shape) < 0.2) & A.any(axis=0) & A.any(axis=1)[:, None]
    return replace(problem, A=A + places * 1e-32 * rng.normal(size=A.shape))


@quick(150)
@seeds
def test_entries_of_1e_32_do_no_harm(seed):
    problem, status, objective = random_lp(seed, rescaled=False)
    dusty = with_dust(problem, np.random.default_rng(seed))
    result = affsolve.solve(dusty)
    assert answer_fault(problem, result, status, objective) is None
    assert checked(dusty, result).proved == status
    assert bool(result.warnings) == (dusty.A.nnz > problem.A.nnz)


NOISE = 0.1 + 0.2 - 0.3
ROUNDED = {
    "empty_row": (Problem([1], [[1], [0]], [2, NOISE], [3, NOISE]), "a bound of row r2"),
    "spent_capacity": (
        Problem([1, 1], [[1, 1], [0, 1]], [1e6, -INF], [INF, -1e-10]),
        "-1e-10 (a bound of row r2)",
    ),
    "crossing": (Problem([1, 1], [[1, 1]], 2, None, 0, [5, -NOISE]), "a bound of column x2"),
    "free_ride": (Problem([1, -NOISE, 2], [[1, 1, 1]], 2), "the cost of column x2"),
}


@pytest.mark.parametrize("name", ROUNDED)
def test_rounding_alone_is_no_verdict(name):
    problem, place = ROUNDED[name]
    result = affsolve.solve(problem)
    report = checked(problem, result)
    assert result.status == report.proved == "optimal"
    assert place in result.warnings[0]


@pytest.mark.parametrize("unit", [1e-15, 1e-28])
def test_a_model_all_in_tiny_units_is_not_dust(unit):
    conflict = Problem([1, 1], [[1, 1], [1, 1]], [3 * unit, -INF], [INF, 2 * unit])
    runaway = Problem([unit, -unit], [[1, 1]], 1)
    tiny_row = Problem([-1, -1], [[unit, 2 * unit], [1, 1]], None, [4 * unit, 9])
    results = [affsolve.solve(each) for each in (conflict, runaway, tiny_row)]
    assert [each.status for each in results] == ["infeasible", "unbounded", "optimal"]
    assert [each.warnings for each in results] == [[], [], []]
    assert results[2].objective == pytest.approx(-4)


def test_a_stall_names_the_smallest_and_the_largest_number():
    problem = Problem(
        [-1, -2], [[1, 3e-9], [1, 1]], None, [4, 5e14], row_names=["trace", "[b]\x1b"]
    )
    message = affsolve.solve(problem, method="textbook", step_size=1e-9, stop="step").message
    assert "from 3e-09 (row trace, column x2) to 5e+14 (a bound of row [b]\\x1b)." in message


@pytest.mark.parametrize("file", sorted((UNITS / "v1").iterdir()), ids=lambda file: file.stem)
def test_check_accepts_only_the_right_answers_of_version_1(file):
    wrong = ("short_by_five", "tiny_prices_beside_a_penalty", "tiny_rows")
    assert run("check", UNITS / f"{file.stem}.mps", file).code == (file.stem in wrong)


@pytest.mark.parametrize(("x", "proved"), [([1, 1e-3 - 1e-7], "optimal"), ([1, 9e-4], None)])
def test_a_near_miss_gets_a_second_opinion(x, proved):
    problem = Problem([1, 1], np.eye(2), [1, 1e-3])
    report = check(problem, Claim(x=np.array(x), duals=np.ones(2)), 1e-8)
    assert (report.proved, report.findings[-1].name == "solve") == (proved, bool(proved))


def test_a_second_opinion_rejects_a_wrong_objective():
    problem = Problem([1], [[1]], 1e-3)
    report = check(problem, Claim(x=np.array([1e-3 + 1e-7]), duals=np.ones(1)), 1e-8)
    assert not report.ok
    assert report.findings[-1].message.endswith("finds the optimum at 0.001")
