import numpy as np
import pytest

from affsolve import Problem, judge

TWO_ROWS = Problem([-6, -8], [[1, 2], [1, 1]], None, [12, 10])


def judged(problem, x, y):
    return judge.audit(problem, np.array(x, float), np.array(y, float)).residuals


def is_within(found, tol):
    return all(judge.is_within(error, tol) for error in found.values())


def test_accepts_the_optimum():
    found = judged(TWO_ROWS, [8, 2], [-2, -4])
    assert dict(found) == {"primal": 0, "dual": 0, "gap": 0}
    assert is_within(found, 1e-8)


@pytest.mark.parametrize("y", [[-2, -4], [-4, 0], [0, 0], [-8, 4.8]])
def test_rejects_a_feasible_point_that_is_not_optimal(y):
    found = judged(TWO_ROWS, [0, 6], y)
    assert found.primal == 0
    assert not is_within(found, 1e-8)


def test_a_huge_row_does_not_hide_a_broken_small_one():
    problem = Problem([1, 0], np.eye(2), [1e12, 1], [1e12, 1])
    found = judged(problem, [1e12, 1.001], [1, 0])
    assert found.primal == pytest.approx(0.001 / 1.001)
    assert (found.dual, found.gap) == (0, 0)
    assert not is_within(found, 1e-8)


def test_each_residual_has_its_own_scale():
    assert judged(TWO_ROWS, [-1, 2], [-2, -4]).primal == pytest.approx(1 / 2)
    assert judged(TWO_ROWS, [8, 2], [-2, -3]).dual == pytest.approx(1 / 11)
    assert judged(TWO_ROWS, [8, 2], [30, -70]).dual == pytest.approx(30 / 30)
    assert judged(TWO_ROWS, [8, 2], [-2, -5]).gap == pytest.approx(10 / 64)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_rejects_what_is_not_a_number(bad):
    with np.errstate(all="ignore"):
        assert not is_within(judged(TWO_ROWS, [8, bad], [-2, -4]), 1e-8)
        assert not is_within(judged(TWO_ROWS, [8, 2], [-2, bad]), 1e-8)


def audited(problem, x, y, **how):
    return judge.audit(problem, np.array(x, float), np.array(y, float), **how)


def test_only_rounding_is_accepted():
    assert audited(TWO_ROWS, [8, np.nextafter(2, 3)], [-2, -4]).is_accepted
    doubted = audited(TWO_ROWS, [8, 2 + 6e-9], [-2, -4])
    assert is_within(doubted.residuals, 1e-8)
    assert not doubted.is_accepted


def test_huge_duals_that_cancel_hide_no_gain():
    """The two rows are one equation, along which the objective falls by 1e-11 a unit."""
    problem = Problem([1, -1 - 1e-11], [[1, -1], [-1, 1]], [0, 0])
    assert audited(problem, [0, 0], [1 + 2**15, 2**15]).backward_error > judge.ROUNDING


def test_an_exact_answer_is_in_doubt_if_the_last_bits_move_it():
    problem = Problem([-1, 0], [[1, 1e10]], None, 1e10 + 2, [0, 1])
    found = audited(problem, [2, 1], [-1], is_vertex=True)
    assert (found.backward_error, found.is_sensitive, found.is_accepted) == (0, True, False)
