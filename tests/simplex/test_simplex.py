"""Vertices: the simplex method, crossover and ranging."""

from dataclasses import replace

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_lps import random_lp
from referee import answer_fault, vertex_fault
from scipy import sparse

import affsolve
from affsolve import Problem
from affsolve.bench.highs import highs_model, new_highs
from affsolve.forms.variables import with_activities
from affsolve.linalg.sparse import matrix_of
from affsolve.methods.monitor import LimitReached
from affsolve.simplex.method import Simplex
from affsolve.simplex.tableau import Tableau

ROUTES = [
    {"method": "simplex"},
    {"method": "simplex", "presolve": False},
    {"method": "dual-simplex"},
    {"method": "dual-simplex", "presolve": False, "handover": False},
    {"vertex": True},
    {"vertex": True, "presolve": False, "method": "predictor-corrector"},
]
any_route = pytest.mark.parametrize("route", ROUTES, ids=str)


def vertex(problem, route, objective):
    result = affsolve.solve(problem, **route)
    assert answer_fault(problem, result, "optimal", objective) is None
    assert vertex_fault(problem, result) is None
    return result


@given(
    st.integers(0, 2**32), st.integers(0, 25), st.integers(0, 40), st.sampled_from([0.1, 0.3, 1])
)
def test_factor_against_dense(seed, rows, columns, density):
    rng = np.random.default_rng(seed)
    dense = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < density)
    dense[:, columns // 2 :: 3] = dense[:, :1]  # dependent columns
    M = with_activities(matrix_of(Problem(np.zeros(columns), dense).A))
    full, zeros = np.hstack([dense, -np.eye(rows)]), np.zeros(rows + columns)
    chosen = np.flatnonzero(rng.random(columns) < 0.7).astype(np.int32)
    tableau = Tableau(M, zeros, zeros, zeros, chosen)
    basic = np.asarray(tableau.basic)[:rows]
    assert set(basic[basic < columns]) <= set(chosen)
    assert np.isin(basic, chosen).any() == full[:, chosen].any()
    expected = np.linalg.solve(full[:, basic], full)
    for j in range(rows + columns):
        np.testing.assert_allclose(tableau.column_of(j), expected[:, j], atol=1e-8)
    for i in range(rows):
        np.testing.assert_allclose(tableau.row_of(i), expected[i], atol=1e-8)


@pytest.mark.parametrize("density", [0.03, 0.2, 1])
@pytest.mark.parametrize("method", ["simplex", "dual-simplex"])
def test_updated_factor_against_dense(density, method):
    """Large enough for a dense kernel, for runs, and for solves that keep to their nonzeros."""
    rng = np.random.default_rng(5)
    dense = rng.normal(size=(150, 300)) * (rng.random((150, 300)) < density)
    b = dense @ rng.random(300)
    simplex = Simplex(Problem(rng.normal(size=300), dense, b, b, 0, 1))
    simplex.start_from_slacks(method == "dual-simplex")
    full = np.array([simplex.tableau.row_of(i) for i in range(150)])
    for _ in range(8):
        simplex.run(23, lambda: None)
        expected = np.linalg.solve(full[:, np.asarray(simplex.tableau.basic)[:150]], full)
        for k in rng.choice(150, 4):
            np.testing.assert_allclose(simplex.tableau.row_of(k), expected[k], atol=1e-7)
            np.testing.assert_allclose(simplex.tableau.column_of(k), expected[:, k], atol=1e-7)
    assert simplex.method.pivots > 100


@pytest.mark.parametrize(("rank", "columns"), [(70, 200), (45, 200), (45, 60), (30, 30)])
def test_dense_kernel_keeps_just_the_independent_columns(rank, columns):
    rng = np.random.default_rng(6)
    dense = 100 * rng.normal(size=(70, rank)) @ rng.normal(size=(rank, columns))
    M, zeros = with_activities(matrix_of(sparse.csc_array(dense))), np.zeros(70 + columns)
    tableau = Tableau(M, zeros, zeros, zeros, np.arange(columns, dtype=np.int32))
    basic, full = np.asarray(tableau.basic)[:70], np.hstack([dense, -np.eye(70)])
    assert np.sum(basic < columns) == rank
    np.testing.assert_allclose(full[:, basic] @ tableau.column_of(70), full[:, 70], atol=1e-6)


def test_dual_simplex_passes_many_bounds_in_one_pivot():
    problem = Problem(np.arange(1, 41), np.ones((1, 40)), 30.5, None, 0, 1)
    result = vertex(problem, {"method": "dual-simplex", "presolve": False}, 465 + 15.5)
    assert result.iterations == 1


@any_route
@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_random_models_end_at_vertices(route, seed):
    problem, status, objective = random_lp(seed)
    result = affsolve.solve(problem, **route)
    assert answer_fault(problem, result, status, objective) is None
    assert vertex_fault(problem, result) == (None if status == "optimal" else "no basis")


def farmer(yields):
    """Columns x1, x2, x3, then w1 to w4, y1, y2 for each harvest. Rows land, then 4 a harvest."""
    trade = [[-1, 0, 0, 0, 1, 0], [0, -1, 0, 0, 0, 1], [0, 0, -1, -1, 0, 0], [0, 0, -1, 0, 0, 0]]
    count = len(yields)
    harvests = np.vstack([np.r_[np.diag(each), np.zeros((1, 3))] for each in yields])
    A = np.block(
        [[-np.ones((1, 3)), np.zeros((1, 6 * count))], [harvests, np.kron(np.eye(count), trade)]]
    )
    c = np.r_[150, 230, 260, np.tile([-170, -150, -36, -10, 238, 210], count) / count]
    return Problem(c, A, np.r_[-500, np.tile([200, 240, 0, -6000], count)])


@any_route
def test_farmer(route):
    result = vertex(farmer([(3, 3.6, 24)]), route, -167666.6666667)
    assert result.x == pytest.approx([183.33, 66.67, 250, 350, 0, 6000, 0, 0, 0], abs=5e-3)
    assert result.reduced_costs == pytest.approx(
        [0, 0, 0, 0, 13.889, 0, 15.833, 68, 46.111], abs=5e-4
    )
    assert result.duals == pytest.approx([360, 170, 163.889, 25.833, 10.167], abs=5e-4)
    result = vertex(farmer([(3, 3.6, 24), (2.5, 3, 20), (2, 2.4, 16)]), route, -108390)
    assert result.x[:3] == pytest.approx([170, 80, 250], abs=1e-9)


@any_route
def test_beale_does_not_cycle(route):
    A = [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]]
    vertex(Problem([-0.75, 150, -0.02, 6], A, None, [0, 0, 1]), route, -0.05)


@any_route
def test_klee_minty_cube(route):
    k = np.arange(12)
    A = np.tril(2.0 ** (1 + k[:, None] - k), -1) + np.eye(12)
    result = vertex(Problem(2.0 ** k[::-1], A, None, 5.0 ** (k + 1), maximize=True), route, 5**12)
    assert list(result.x) == [0] * 11 + [5**12]


def tied_assignment(n=9):
    sums = [
        sparse.kron(sparse.eye_array(n), np.ones((1, n))),
        sparse.kron(np.ones((1, n)), sparse.eye_array(n)),
    ]
    return Problem(1 + (np.arange(n * n) % 4 == 0), sparse.vstack(sums), 1, 1)


@any_route
def test_tied_assignment_is_whole(route):
    fractions = affsolve.solve(tied_assignment())
    assert np.any((fractions.x > 0.05) & (fractions.x < 0.95))
    assert fractions.basis is None
    assert set(vertex(tied_assignment(), route, 9).x) == {0, 1}


def test_out_of_time_keeps_the_interior_answer(monkeypatch):
    def run_out(*_):
        raise LimitReached("time_limit", "The time limit of 1 s was reached.")

    monkeypatch.setattr(Simplex, "cross_over", run_out)
    result = affsolve.solve(tied_assignment(), vertex=True)
    assert answer_fault(tied_assignment(), result, "optimal", 9) is None
    assert result.basis is None
    assert "no vertex" in result.warnings[0]


def test_each_pivot_of_a_small_model_is_named():
    problem = Problem([6, 8], [[1, 2], [1, 1]], None, [12, 10], maximize=True, row_names="ab")
    result = affsolve.solve(problem, method="simplex", presolve=False)
    pivots = [(p.entering, p.leaving, p.step, p.primal_objective) for p in result.history]
    assert pivots == [(None, None, 0, 0), ("x2", "a", 6, 48), ("x1", "b", 8, 64)]
    assert result.iterations == 2
    assert affsolve.solve(problem, method="simplex", presolve=False, max_iter=1).objective == 48


def nondegenerate(seed):
    rng = np.random.default_rng(seed)
    A, x = rng.normal(size=(6, 9)), rng.uniform(1, 2, 9)
    kinds = rng.integers(3, size=6)  # <=, >=, =
    lower = np.where(kinds == 0, -np.inf, A @ x - (kinds == 1) * rng.uniform(1, 9, 6))
    upper = np.where(kinds == 1, np.inf, A @ x + (kinds == 0) * rng.uniform(1, 9, 6))
    return Problem(rng.normal(size=9), A, lower, upper, 0, rng.uniform(3, 9, 9), maximize=seed % 2)


@pytest.mark.parametrize("seed", range(12))
def test_ranges_agree_with_highs(seed):
    problem = nondegenerate(seed)
    result = affsolve.solve(problem, ranging=True)
    highs = new_highs("simplex", None, None)
    highs.passModel(highs_model(problem))
    highs.run()
    status, theirs = highs.getRanging()
    assert status == highspy.HighsStatus.kOk
    costs = np.c_[theirs.col_cost_dn.value_, theirs.col_cost_up.value_][:9]
    assert result.ranging.costs == pytest.approx(costs, rel=1e-7)
    # For a basic row HiGHS ranges the activity, not the bound.
    binding = result.basis.rows != "basic"
    bounds = np.c_[theirs.row_bound_dn.value_, theirs.row_bound_up.value_]
    assert result.ranging.rhs[binding] == pytest.approx(bounds[binding], rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_basis_holds_just_inside_each_range_and_not_outside(seed):
    problem = nondegenerate(seed)
    result = affsolve.solve(problem, ranging=True)

    def holds(vectors, k, value):
        changed = {name: getattr(problem, name).copy() for name in vectors}
        for vector in changed.values():
            vector[k] = value if np.isfinite(vector[k]) else vector[k]
        basis = affsolve.solve(replace(problem, **changed), method="simplex").basis
        return basis is not None and (
            list(basis.columns) == list(result.basis.columns)
            and list(basis.rows == "basic") == list(result.basis.rows == "basic")
        )

    for vectors, ranges in (
        (["c"], result.ranging.costs),
        (["row_lower", "row_upper"], result.ranging.rhs),
    ):
        for k, ends in enumerate(ranges):
            for end, outwards in zip(ends, (-1, 1), strict=True):
                if np.isinf(end):
                    assert holds(vectors, k, 1e3 * outwards)
                else:
                    assert holds(vectors, k, end - 1e-5 * outwards)
                    assert not holds(vectors, k, end + 1e-5 * outwards)
