"""A warm start changes how the answer is reached, and never what it is."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_lps import random_lp
from referee import answer_fault, vertex_fault
from support.cli import DATA, FARMER, SAMPLES, affsolve
from warm_start import moved, useless

from affsolve import FormatError, Problem, read, solve
from affsolve.forms.variables import all_bounds
from affsolve.options import ROBUST_METHODS
from affsolve.presolve import presolve

BAKERY = DATA / "bakery.mps"
numbers = st.integers(-9, 9).map(float)
bounds = st.none() | numbers


@st.composite
def edited(draw, problem):
    """Up to four edits. Small whole numbers keep every verdict clear."""
    for step in range(draw(st.integers(1, 4))):
        rows, columns = (
            st.sampled_from(list(names)) for names in (problem.row_names, problem.col_names)
        )
        sides = {"lower": draw(bounds | st.just(-np.inf)), "upper": draw(bounds | st.just(np.inf))}
        match draw(st.sampled_from(["cost", "column", "row", "entry", "cut", "product", "drop"])):
            case "cost":
                problem = problem.with_column(draw(columns), cost=draw(numbers))
            case "column":
                problem = problem.with_column(draw(columns), **sides)
            case "row":
                problem = problem.with_row(draw(rows), **sides)
            case "entry":
                problem = problem.with_row(draw(rows), {draw(columns): draw(numbers)})
            case "cut":
                entries = draw(st.dictionaries(columns, numbers, max_size=5))
                problem = problem.with_row(f"cut{step}", entries, **sides)
            case "product":
                entries = draw(st.dictionaries(rows, numbers, max_size=5))
                problem = problem.with_column(f"new{step}", entries, cost=draw(numbers))
            case _ if min(problem.A.shape) > 1:
                problem = problem.without(rows=draw(rows), columns=draw(columns))
    return problem


SOLVABLE = [p for p, status, _ in (random_lp(k, False) for k in range(200)) if status == "optimal"]


@pytest.mark.parametrize("vertex", [True, False])
def test_warm_and_cold_agree_after_random_edits(vertex):
    statuses, reused = set(), set()

    @settings(max_examples=200)
    @given(st.sampled_from(SOLVABLE), st.sampled_from(ROBUST_METHODS), st.booleans(), st.data())
    def agree(problem, method, reduces, data):
        result = solve(problem, vertex=vertex)
        for _ in range(2):
            problem = data.draw(edited(problem))
            cold = solve(problem)
            result = solve(
                problem, warm_start=result, method=method, presolve=reduces, vertex=vertex
            )
            assert answer_fault(problem, result, cold.status, cold.objective) is None
            assert not (vertex and cold.status == "optimal" and vertex_fault(problem, result))
            statuses.add(cold.status)
            reused.update(result.reused)

    agree()
    assert statuses == {"optimal", "infeasible", "unbounded"}
    assert reused >= ({"basis"} if vertex else {"point", "ordering"})


@pytest.mark.parametrize("name", ["25fv47", "bnl1", "pilot4", "sctap2", "grow15"])
def test_a_good_start_saves_iterations_and_a_useless_one_is_safe(problems, name):
    old = read(problems / "netlib" / f"{name}.mps.gz")
    new, rng = moved(old, np.random.default_rng(0)), np.random.default_rng(0)
    cold, vertex, interior = solve(new), solve(old, vertex=True), solve(old)
    starts = vertex, interior, useless(vertex, rng), useless(interior, rng)
    results = [solve(new, warm_start=start) for start in starts]
    assert [answer_fault(new, each, "optimal", cold.objective) for each in results] == [None] * 4
    assert results[0].reused == ("basis",)
    assert results[1].iterations < cold.iterations
    assert "basis" not in results[2].reused


@pytest.mark.parametrize("method", ["potential-reduction", "self-dual"])
def test_other_methods_gain_from_a_good_start(problems, method):
    old = read(problems / "netlib" / "grow15.mps.gz")
    new = moved(old, np.random.default_rng(0))
    cold = solve(new, method=method)
    warm = solve(new, method=method, warm_start=solve(old), handover=False)
    assert answer_fault(new, warm, "optimal", cold.objective) is None
    assert warm.iterations < cold.iterations / 2


def test_an_answer_carried_through_presolve_stays_optimal(problems, monkeypatch):
    """greenbea and 25fv47 have parallel columns and rows, slacks with costs, and substitutions."""
    # A vertex of the model as read may put a price on a bound that presolve finds redundant.
    monkeypatch.setattr("affsolve.engine.ladder.PIVOT_BUDGET", 0)
    for name in ("25fv47", "greenbea"):
        problem = read(problems / "netlib" / f"{name}.mps.gz")
        result, presolved = solve(problem), presolve(problem, lambda: None)
        reduced, (x, y) = presolved.problem, presolved.reduce(result.x, result.duals)
        values, prices = np.r_[x, reduced.A @ x], np.r_[reduced.c - reduced.A.T @ y, y]
        pressed = np.where(prices > 0, *all_bounds(reduced))
        assert np.all((np.abs(prices) < 1e-6) | np.isclose(values, pressed, atol=1e-6))


def test_it_goes_by_name_and_not_by_place():
    problem = read(FARMER)
    backwards = Problem(
        problem.c[::-1],
        problem.A[::-1, ::-1],
        *(getattr(problem, side)[::-1] for side in ("row_lower", "row_upper")),
        row_names=problem.row_names[::-1],
        col_names=problem.col_names[::-1],
    )
    stored = pickle.loads(pickle.dumps(solve(problem, vertex=True)))
    result = solve(backwards, warm_start=stored)
    assert (result.iterations, result.reused) == (0, ("basis",))


def test_a_changed_limit_takes_the_dual_simplex_and_a_changed_price_the_primal():
    problem = read(BAKERY)
    first = solve(problem, vertex=True)
    assert (
        solve(problem.with_row("flour", upper=60), warm_start=first).finished_by == "dual-simplex"
    )
    assert solve(problem.with_column("cakes", cost=1), warm_start=first).finished_by == "simplex"


def test_values_alone_and_starts_that_hold_nothing():
    problem = read(BAKERY)
    assert solve(problem, warm_start={"bread": 10, "gone": 1}).reused == ("point",)
    assert solve(problem, warm_start={"bread": 1e300, "rolls": np.inf}).objective == 552
    for empty in ({}, solve(read(DATA / "workshop.mps")), solve(read(FARMER))):
        assert solve(problem, warm_start=empty).reused == ()
    with pytest.raises(TypeError, match="takes a Result"):
        solve(problem, warm_start=[10, 3, 6])
    with pytest.raises(ValueError, match="x0"):
        solve(problem, warm_start={}, method="textbook")
    with pytest.raises(FormatError):
        solve(problem, warm_start=BAKERY)


def test_limits_hold():
    problem = read(BAKERY)
    first, tight = solve(problem, vertex=True), problem.with_row("flour", upper=60)
    assert solve(tight, warm_start=first, max_iter=0).status == "iteration_limit"
    assert solve(replace(tight), warm_start=first, time_limit=0).status == "time_limit"


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
@pytest.mark.parametrize(("flags", "reused"), [([], "point"), (["--ranging"], "basis")])
def test_any_file_that_we_wrote(ending, flags, reused, tmp_path):
    file, model = tmp_path / f"old.{ending}", tmp_path / "new.lp"
    affsolve("solve", BAKERY, *flags, "--output", file)
    model.write_text(
        "max\n 20 bread + 16 rolls + 9 buns\nst\n flour: 3 bread + 2 rolls + buns <= 90\n"
        " shelf: bread + rolls + buns <= 40\n hours: 2 bread + rolls + buns <= 45\nend"
    )
    cold = affsolve("solve", model, "--json").json
    run = affsolve("solve", model, "--warm-start", file, "--output", file)
    assert (run.code, run.err) == (0, "")
    assert f"Warm start A {reused}, with 2 of 3 rows and 2 of 3 columns" in run.out
    assert f"Reused     the {reused}" in run.out
    assert affsolve("check", model, file, "--json").json["objective"] == pytest.approx(
        cold["objective"]
    )


@pytest.mark.parametrize(
    "file", sorted((SAMPLES / "solutions").glob("[a-z]*")), ids=lambda f: f.name
)
def test_stored_files_of_any_model_and_status(file):
    run = affsolve("solve", BAKERY, "--warm-start", file, "--json")
    assert (run.code, run.json["objective"]) == (0, 552)
    assert bool(run.json["reused"]) == file.name.startswith("bakery") != ("not used" in run.err)


def test_refusals(tmp_path):
    affsolve("solve", BAKERY, "--warm-start", tmp_path / "none").assert_refused("none")
    affsolve("solve", BAKERY, "--warm-start", FARMER).assert_refused("farmer.mps")
    affsolve("solve", BAKERY, "--warm-start", "a", "--method", "textbook").assert_refused("--x0")
