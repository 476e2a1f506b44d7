"""SciPy's absolute tolerances, its sums of repeated entries, and its callers' streams."""

import sys

import numpy as np
import pytest
from rounding import outcome
from scipy import sparse

from affsolve import Problem, linprog

THIRDS = {"c": [1, 2, 3], "A_eq": [[1, 1, 1]], "b_eq": [1], "bounds": (0, 0.33333333)}


@pytest.mark.parametrize("method", ["highs", "interior-point", "dual-simplex"])
@pytest.mark.parametrize(
    ("arguments", "fun"),
    [
        (THIRDS, 2),
        ({"c": [1], "bounds": (0.1 + 0.2, 0.3)}, 0.3),
        ({"c": [0.3 - 0.1 - 0.2, 1]}, 0),
        ({"c": [1, 1 + 1e-9], "A_ub": [[-1, -1]], "b_ub": [-2], "bounds": (None, None)}, 2),
        ({"c": [1e-9], "A_ub": [[1]], "b_ub": [3], "bounds": (None, None)}, 0),
    ],
)
def test_rounding_is_no_failure(arguments, fun, method):
    result = linprog(**arguments, method=method)
    assert (result.status, result.fun) == (0, pytest.approx(fun, abs=5e-7))
    assert np.r_[-result.slack, abs(result.con), 0].max() <= 1e-7
    assert result.lower.marginals.shape == result.x.shape == (len(arguments["c"]),)


def test_rows_give_way_before_bounds():
    assert linprog(**THIRDS).x.max() <= 0.33333333


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (THIRDS | {"options": {"primal_feasibility_tolerance": 1e-9}}, 2),
        (THIRDS | {"bounds": (0, 0.333333)}, 2),
        ({"c": [1], "bounds": (0.300001, 0.3)}, 2),
        ({"c": [-1e-6, 1]}, 3),
        ({"c": [-1e-8, 1], "options": {"dual_feasibility_tolerance": 1e-9}}, 3),
        *(
            ({"c": [1, 1], "A_ub": [[1, 1], [-1, -1]], "b_ub": [size, -size - miss]}, 2)
            for size, miss in ((1e9, 1), (1e12, 1), (1e9, 1e-3), (1e3, 8e-7))
        ),
    ],
)
def test_more_than_the_tolerance_is_a_failure(arguments, status):
    assert linprog(**arguments).status == status


def test_generated_models_with_rounding():
    assert [seed for seed in (*range(200), 1997, 4439) if outcome(seed).startswith("FAILS")] == []


@pytest.mark.parametrize(("values", "total"), [(np.int8([100, 100]), 200), ([True, True], 2)])
def test_repeated_entries_are_summed_as_floats(values, total):
    A = sparse.coo_array((values, ([0, 0], [0, 0])))
    assert linprog([-1], A_ub=A, b_ub=[total]).x.tolist() == [1]
    assert (Problem([1], A).A.data.tolist(), A.nnz) == ([total], 2)


def test_disp_needs_only_write(monkeypatch):
    class Log:
        text = ""

        def write(self, text):
            self.text += text

    monkeypatch.setattr(sys, "stdout", log := Log())
    assert linprog(**THIRDS, options={"disp": True}).success
    assert "Status     optimal" in log.text


def test_disp_leaves_the_stream_as_it_was(monkeypatch, tmp_path):
    with (tmp_path / "log").open("w") as stream:
        monkeypatch.setattr(sys, "stdout", stream)
        linprog([1], options={"disp": True})
        assert stream.errors == "strict"
