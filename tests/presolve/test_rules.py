"""Each reduction on a tiny model whose answer is known."""

import numpy as np
import pytest
from scipy import sparse

from affsolve.presolve import presolve
from affsolve.problem import Problem

INF = np.inf


def reduce(problem):
    return presolve(problem, lambda: None)


def beside_core(c, A, row_lower, row_upper, col_lower=0, col_upper=INF):
    """Adds two rows on the first two columns that stop any reduction from removing those."""
    core = np.zeros((2, len(c)))
    core[:, :2] = [[1, 2], [3, -1]]
    return Problem(
        c, np.r_[core, A], [1, -5, *row_lower], [15, 5, *row_upper], col_lower, col_upper
    )


SOLVED = {
    "empty columns": (Problem([1, -2, 0], None, None, None, [3, 0, -5], [4, 6, 5]), [3, 6, 0], []),
    "empty and free rows": (Problem([1], [[0], [1]], [-1, None], [1, None]), [0], [0, 0]),
    "fixed column": (Problem([5, 1], [[2, 1]], [7], [7], [3, 0], [3, INF]), [3, 1], [1]),
    "singleton rows": (Problem([3], [[2], [-1]], [4, None], [None, -1]), [2], [1.5, 0]),
    "forcing row": (Problem([-1, -6, 1], [[1, 2, 1]], None, [0]), [0, 0, 0], [-3]),
    "redundant row": (Problem([-1, -1], [[1, 1]], None, [5], 0, 2), [2, 2], [0]),
    "dual fixing": (Problem([1, -1], [[1, 1]], None, [4], [1, 0]), [1, 3], [-1]),
    "costless column": (
        Problem([1, 0], [[1, 1], [1, 2]], [3, 10], None),
        [0, 5],
        [0, 0],
    ),
    "free singleton": (Problem([3, 3, 2], [[1, 1, 1]], [4], [4], [1, 2, None]), [1, 2, 1], [2]),
    "doubleton equation": (Problem([1, 1], [[1, 2]], [8], [8], 0, [9, 3]), [2, 3], [1]),
    "nested equation": (
        Problem([1, 2, 3, -1, -2], [[1, 1, 1, 0, 0], [1, 1, 1, 1, 1]], [1, 1], [1, 1], 0, 1),
        [1, 0, 0, 0, 0],
        [3, -2],
    ),
}


@pytest.mark.parametrize(("problem", "x", "y"), SOLVED.values(), ids=SOLVED)
def test_solved_outright(problem, x, y):
    done = reduce(problem)
    assert done.problem.A.shape == (0, 0)
    assert done.problem.constant == pytest.approx(problem.c @ x)
    restored_x, restored_y = done.restore(np.zeros(0), np.zeros(0))
    assert restored_x == pytest.approx(x)
    assert restored_y == pytest.approx(y)


def test_two_inequalities_make_an_equation():
    A = [[1, 2, 4], [-2, -4, -8], [1, -1, 3]]
    done = reduce(Problem([1, 1, 1], A, [None, None, 1], [6, -12, 3], 0, [2, 2, 1]))
    assert done.rows.tolist() == [0, 2]
    assert done.problem.row_lower[0] == done.problem.row_upper[0] == 6
    assert done.restore(np.ones(3), [1, 0])[1].tolist() == [0, -0.5, 0]
    assert done.restore(np.ones(3), [-1, 0])[1].tolist() == [-1, 0, 0]


def test_split_free_variable_is_joined():
    A = [[1, -1, 2], [3, -3, -1]]
    done = reduce(Problem([1, -1, 1], A, [-5, -5], [5, 5], [0, 0, -9]))
    assert done.columns.tolist() == [0, 2]
    assert (done.problem.col_lower[0], done.problem.col_upper[0]) == (-INF, INF)
    assert done.restore([-2, 1], [0, 0])[0].tolist() == [0, 2, 1]
    assert done.restore([2, 1], [0, 0])[0].tolist() == [2, 0, 1]


def test_dearer_parallel_column_is_fixed():
    done = reduce(Problem([1, 3, 1], [[1, 2, 2], [3, 6, -1]], [2, 2], [5, 5], [0, 0.25, 0]))
    assert done.columns.tolist() == [0, 2]
    assert done.restore([1, 1], [0, 0])[0].tolist() == [1, 0.25, 1]


def test_slack_turns_an_equation_into_a_range():
    done = reduce(beside_core([1, 1, 0], [[1, 1, 2]], [9], [9], 0, [INF, INF, 3]))
    assert (done.problem.row_lower[-1], done.problem.row_upper[-1]) == (3, 9)
    assert done.restore([1, 4], np.zeros(3))[0].tolist() == [1, 4, 2]


@pytest.mark.parametrize("entry", [2, -2], ids=["slack", "implied free"])
def test_large_penalty_stays_on_its_own_column(entry):
    side = 9 if entry > 0 else 0
    done = reduce(beside_core([1, 1, 1e9], [[1, 1, entry]], [side], [side]))
    assert done.problem.c.tolist() == [1, 1, 1e9]


def test_column_dearer_than_singletons_is_fixed():
    A = [[1, 1, 0, 1], [1, 0, 1, -1]]
    assert 0 not in reduce(Problem([5, 2, 2, 1], A, [1, 1], None)).columns
    assert 0 in reduce(Problem([3, 2, 2, 1], A, [1, 1], None)).columns


def test_implied_free_column_is_substituted():
    A = [[1, 1, -1], [0, 1, 2]]
    done = reduce(beside_core([1, -1, 2], A, [0, 3], [0, 20]))
    assert done.columns.tolist() == [0, 1]
    assert done.problem.c.tolist() == [3, 1]
    assert done.problem.A.toarray()[-1].tolist() == [2, 3]
    x, y = done.restore([1, 2], [0, 0, 0.25])
    assert (x.tolist(), y.tolist()) == ([1, 2, 3], [0, 0, -1.5, 0.25])


def test_row_implied_by_another_is_dropped_and_no_bound_is_kept():
    done = reduce(Problem([-1, -1], [[1, 2], [2, 1], [1, 1]], None, [4, 4, 5]))
    assert done.rows.tolist() == [0, 1]
    assert np.isinf(done.problem.col_upper).all()


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_conflict_is_judged_on_the_rows_own_scale(scale):
    def farkas(excess):
        A = [[scale, scale], [1, -1]]
        return reduce(Problem([1, 1], A, [scale * (2 + excess), 0], None, 0, 1)).farkas

    assert farkas(1e-6).tolist() == [1, 0]
    assert farkas(1e-11) is None


def test_rounding_error_handed_down_is_no_conflict():
    A = [[1, 1, 0], [0, 1, 0], [0, 1, 1]]
    lower, upper = [1e9 + 0.1, None, None], [1e9 + 0.1, 0.1, 0.1]
    assert reduce(Problem([0, 1, 1], A, lower, upper, [1e9, 0, 0], [1e9, INF, INF])).farkas is None


def test_huge_bound_does_not_hide_a_small_term():
    done = reduce(Problem([1, 0.5], [[1, -1]], [0], [0], [0, -1], [1e18, 1]))
    assert done.restore(np.zeros(0), np.zeros(0))[0].tolist() == [0, 0]


def test_ray_leaves_feasibility_to_decide():
    done = reduce(beside_core([1, 1, -1], [[1, 1, 1]], [9], [INF]))
    assert done.ray.tolist() == [0, 0, 1]
    assert not done.problem.c.any()


def test_answer_of_the_wrong_size_is_refused():
    with pytest.raises(ValueError, match="0 rows and 0 columns"):
        reduce(Problem([1])).restore(np.zeros(1), np.zeros(0))


def staircase(size):
    """x0 <= size, size - 1, ..., 1; and a chain x1 = x0, x2 = x1, ... under one dense row."""
    chain = sparse.eye_array(size - 1, size) - sparse.eye_array(size - 1, size, k=1)
    caps = sparse.coo_array((np.ones(size), (np.arange(size), np.zeros(size, int))), (size, size))
    A = sparse.vstack([caps, chain, np.ones((1, size))])
    upper = np.r_[np.arange(size, 0, -1), np.zeros(size - 1), 2 * size]
    return Problem(-np.ones(size), A, np.r_[np.full(size, -INF), np.zeros(size - 1), 0], upper)


def test_work_stays_linear_on_dense_lines():
    def polls(size):
        calls = []
        done = presolve(staircase(size), lambda: calls.append(None))
        assert done.problem.constant == -size
        return len(calls)

    assert 0 < polls(80_000) < 6 * polls(20_000)


@pytest.mark.parametrize("patience", [0, 3, 9])
def test_poll_can_stop_it(patience):
    answers = iter(range(patience))

    def poll():
        if next(answers, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        presolve(staircase(50_000), poll)
