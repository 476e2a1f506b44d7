"""`unique`, against the range of each variable over the optimal face."""

import pickle
from dataclasses import asdict, replace

import numpy as np
import pytest
from support.lp import INFEASIBLE, OPTIMA
from ties import has_one_optimum, optimal_lps, verdicts

import affsolve
from affsolve import Problem
from affsolve.engine import explanations
from affsolve.options import ROBUST_METHODS

CASES = {
    "a corner": (OPTIMA["two_rows"][0], True),
    "an edge": (Problem([-1, -1], [[1, 1]], None, 4), False),
    "a degenerate corner": (Problem([-1, -1], [[1, 0], [0, 1], [1, 1]], None, [1, 1, 2]), True),
    "no price, but held by a row": (Problem([-1, 0], [[1, 1], [1, 0]], None, 1), True),
    "a free column in no row": (Problem([1, 0], [[1, 0]], 1, None, None), False),
    "twin columns": (Problem([2, 2, 3], [[1, 1, 1]], 5, 5), False),
    "a ray of optima": (OPTIMA["unbounded_optimal_face"][0], False),
    "one feasible point": (Problem([0, 0], [[1, 1]], None, 0), True),
    "nearly an edge": (Problem([-1, -1.00001], [[1, 1]], None, 4), True),
    "a short edge": (Problem([-1, -1], [[1, 1]], None, 4, 0, [2, 2.0001]), False),
    "nothing at all": (Problem([]), True),
}


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("method", ROBUST_METHODS)
@pytest.mark.parametrize("name", CASES)
def test_cases(name, method, presolve):
    problem, unique = CASES[name]
    result = affsolve.solve(problem, method=method, presolve=presolve)
    assert result.unique is unique
    assert bool(result.movable) is not unique


def test_random_models():
    found = [
        (seed, said, has_one_optimum(plain))
        for seed, plain, problem in optimal_lps(120)
        for said in verdicts(problem).values()
    ]
    assert [seed for seed, said, truth in found if said is (not truth)] == []
    assert sum(said is None for _, said, _ in found) < len(found) / 100
    assert 0.2 < np.mean([truth for *_, truth in found]) < 0.8


@pytest.mark.parametrize("gap", [1e-7, 1e-9, 1e-10])
def test_a_slight_preference_is_no_tie(gap):
    for vertex in (False, True):
        problem = Problem([-1, -1 - gap, -1], [[1, 1, 2], [1, 2, 0]], None, [4, 20])
        assert affsolve.solve(problem, presolve=False, vertex=vertex).unique is not False


def test_only_columns_that_can_move_are_named():
    problem = Problem([1, 1, 1], [[1, 1, 0], [0, 0, 1]], [3, 2], col_names="abc")
    assert sorted(affsolve.solve(problem).movable) == ["a", "b"]


def test_without_an_optimum_it_is_not_known():
    assert affsolve.solve(INFEASIBLE["opposed_rows"]).unique is None


def test_it_is_found_once_and_only_when_read(monkeypatch):
    calls, find = [], explanations.find_ties
    monkeypatch.setattr(explanations, "find_ties", lambda *given: calls.append(1) or find(*given))
    result = affsolve.solve(CASES["an edge"][0])
    assert calls == []
    assert pickle.loads(pickle.dumps(result)).unique is False
    assert asdict(result)["unique"] is replace(result, message="").unique is False
    assert calls == [1]
