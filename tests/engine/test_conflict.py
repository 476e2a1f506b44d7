"""A conflict: its bounds clash, HiGHS needs each, and the certificate uses no other."""

import itertools

import numpy as np
import pytest
from conflicts import needless_bounds, with_only
from random_lps import random_lp
from referee import proof_fault
from support.cli import DATA, affsolve
from support.lp import INF, INFEASIBLE

from affsolve import Problem, solve
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import METHODS


def assert_irreducible(problem, result):
    bounds = list(result.conflict.bounds)
    assert result.conflict.irreducible
    assert proof_fault(with_only(problem, bounds), result) is None
    assert needless_bounds(problem, bounds) == []


def chain(length):
    """Each x exceeds the one before, and the last is too small for that."""
    A = np.eye(length, length + 1, k=1) - np.eye(length, length + 1)
    return Problem(np.ones(length + 1), A, 1, None, 0, length - 1)


def sides(result):
    return [tuple(bound.values()) for bound in result.conflict.bounds]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", [name for name in INFEASIBLE if "infinity" not in name])
def test_a_small_model_gets_one_without_asking(name, method):
    assert_irreducible(INFEASIBLE[name], solve(INFEASIBLE[name], method=method))


@pytest.mark.parametrize("presolve", [True, False])
def test_random_models(presolve):
    cases = (random_lp(seed) for seed in itertools.count())
    for problem, *_ in itertools.islice((c for c in cases if c[1] == "infeasible"), 60):
        assert_irreducible(problem, solve(problem, presolve=presolve))


def test_a_larger_model_must_ask():
    assert solve(chain(150)).conflict is None
    assert len(solve(chain(150), conflict=True).conflict.bounds) == 152
    assert solve(Problem([1]), conflict=True).conflict is None


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (Problem([1], None, None, None, 3, 2), ["lower", "upper"]),
        (Problem([1], [[1]], 5, 4), ["lower", "upper"]),
        (Problem([1], [[0]], 5, 4), ["lower"]),
        (Problem([1], [[0]], -4, -5), ["upper"]),
        (Problem([1], None, None, None, INF), ["lower"]),
    ],
)
def test_bounds_that_cross(problem, expected):
    assert [side for *_, side in sides(solve(problem))] == expected


@pytest.mark.parametrize("error", [LimitReached("time_limit", "Too late."), KeyboardInterrupt()])
def test_a_limit_keeps_the_verdict_and_the_conflict_so_far(monkeypatch, error):
    def stop(_):
        raise error

    monkeypatch.setattr(Monitor, "before_step", stop)  # presolve's proof takes no step
    result = solve(chain(5), conflict=True)
    assert (result.status, result.conflict.irreducible) == ("infeasible", False)
    assert proof_fault(with_only(chain(5), list(result.conflict.bounds)), result) is None
    assert "may not be irreducible" in result.warnings[0]


def test_json():
    conflict = affsolve("solve", DATA / "workshop.mps", "--conflict", "--json").json["conflict"]
    assert conflict == {
        "irreducible": True,
        "bounds": [
            {"kind": "row", "name": "order", "side": "lower"},
            {"kind": "row", "name": "legs", "side": "lower"},
            {"kind": "row", "name": "lathe", "side": "upper"},
            {"kind": "column", "name": "bought", "side": "upper"},
        ],
    }
