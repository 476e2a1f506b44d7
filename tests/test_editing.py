"""Variants of a Problem, by name."""

import math

import pytest

from affsolve import Problem

BASE = Problem([1, 2], [[1, 2], [3, 0]], None, [4, 5], integer=[True, False], row_names="ab")


def test_a_bound_or_a_cost_shares_all_else():
    changed = BASE.with_row("b", lower=1, upper=1e30).with_column("x2", cost=7, upper=3)
    assert (changed.row_lower[1], changed.row_upper.tolist()) == (1, [4, math.inf])
    assert (changed.c.tolist(), changed.col_upper[1]) == ([1, 7], 3)
    assert changed.A is BASE.A
    assert (BASE.c.tolist(), BASE.row_upper.tolist()) == ([1, 2], [4, 5])
    assert not changed.c.flags.writeable


def test_entries_replace_only_those_named():
    changed = BASE.with_row("a", {"x1": 0}).with_column("x2", {"b": 9})
    assert (changed.A.toarray().tolist(), changed.A.nnz) == ([[0, 2], [3, 9]], 3)


def test_lines_come_and_go():
    grown = BASE.with_row("cut", {"x2": 1}, lower=1).with_column("z", {"cut": 5, "a": 6}, cost=3)
    assert grown.A.toarray().tolist() == [[1, 2, 6], [3, 0, 0], [0, 1, 5]]
    assert (grown.row_names, grown.col_names) == (("a", "b", "cut"), ("x1", "x2", "z"))
    assert (grown.row_upper[2], grown.col_lower[2], grown.integer.dtype) == (math.inf, 0, bool)
    shrunk = grown.without(rows=["a", "b"], columns="x1")
    assert (shrunk.A.toarray().tolist(), shrunk.c.tolist()) == ([[1, 5]], [2, 3])
    assert (shrunk.row_names, shrunk.row_lower.tolist()) == (("cut",), [1])
    assert Problem([]).with_column("x", {}).with_row("r", {"x": 2}).A.toarray().tolist() == [[2]]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda: BASE.with_row("typo", upper=1), "no row 'typo'; give its entries"),
        (lambda: BASE.with_row("c", {"x1": 1, "x9": 1}), "no column 'x9'"),
        (lambda: BASE.without(columns="a"), "no column 'a'"),
        (lambda: BASE.with_column("x1", cost=math.inf), "must be finite"),
        (lambda: BASE.with_column("x1", lower=math.nan), "must be a number"),
        (lambda: BASE.with_column("x1", {"a": "much"}), "real numbers"),
        (lambda: BASE.with_column("x1", {"a": math.inf}), "is inf"),
    ],
)
def test_mistakes_are_refused(edit, words):
    with pytest.raises(ValueError, match=words):
        edit()
