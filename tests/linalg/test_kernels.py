"""Each kernel against a dense reference."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from threadpoolctl import threadpool_limits

from affsolve.linalg import analysis, ordering
from affsolve.linalg.arrays import Graph, never_stop
from affsolve.linalg.cholesky.supernodes import Layout
from affsolve.linalg.cholesky.tree import elimination_tree
from affsolve.linalg.equilibration import equilibrate
from affsolve.linalg.minimum_degree import minimum_degree
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.pattern import system_graph
from affsolve.linalg.sparse import Matrix


def matrix_of(dense):
    A = sparse.csc_array(dense)
    return Matrix(A.shape[0], A.indptr.astype(np.int32), A.indices.astype(np.int32), A.data)


def dense_of(A):
    return sparse.csc_array((A.data, A.indices, A.indptr), shape=(A.rows, A.columns)).toarray()


def random_dense(rng, rows, columns, density):
    return rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < density)


@st.composite
def small_matrices(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(0, 30)), draw(st.integers(0, 40))
    return random_dense(rng, *shape, draw(st.sampled_from([0, 0.03, 0.08, 0.2, 1])))


def graph_of(pattern):
    links = sparse.csr_array(pattern & ~np.eye(len(pattern), dtype=bool))
    return Graph(links.indptr.astype(np.int64), links.indices.astype(np.int32))


def product_pattern(dense):
    return np.abs(dense) @ np.abs(dense.T) > 0


def filled(pattern, order):
    """The pattern of the factor, by eliminating on a dense array."""
    L = pattern[np.ix_(order, order)] | np.eye(len(order), dtype=bool)
    for k in range(len(order)):
        L[k + 1 :, k + 1 :] |= np.outer(L[k + 1 :, k], L[k + 1 :, k])
    return np.tril(L)


def grid(side):
    path = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(side, side))
    return sparse.kronsum(path, path).toarray() != 0


@given(small_matrices())
def test_products_and_transposes(dense):
    A, rng = matrix_of(dense), np.random.default_rng(0)
    x, y = rng.normal(size=A.columns), rng.normal(size=A.rows)
    assert A.times(x) == pytest.approx(dense @ x)
    assert A.times(x, True) == pytest.approx(np.abs(dense) @ np.abs(x))
    assert A.transposed_times(y) == pytest.approx(dense.T @ y)
    assert A.transposed_times(y, True) == pytest.approx(np.abs(dense.T) @ np.abs(y))
    assert np.array_equal(dense_of(A.transposed()), dense.T)
    order = rng.permutation(A.columns).astype(np.int32)
    assert np.array_equal(dense_of(A.transposed(order)), dense[:, order].T)
    assert dense_of(A.scaled_columns(order, y, x)) == pytest.approx(
        dense[:, order] * np.outer(y, x)
    )


def test_kernels_refuse_wrong_shapes():
    A = matrix_of(np.ones((2, 3)))
    system = NewtonSystem(A)
    with pytest.raises(RuntimeError, match="factorization"):
        system.solve(np.zeros((1, 3)), np.zeros((1, 2)))
    system.factor(np.ones(3))
    for call in (
        lambda: A.times(np.ones(2)),
        lambda: A.transposed_times(np.ones(3)),
        lambda: A.transposed(np.array([3], np.int32)),
        lambda: Matrix(1, A.indptr, A.indices, A.data),
        lambda: elimination_tree(graph_of(grid(2)), np.array([0, 1, 1, 3], np.int32)),
        lambda: system.solve(np.zeros((1, 2)), np.zeros((1, 2))),
        lambda: system.solve(np.zeros((4, 3)), np.zeros((4, 2))),
        lambda: system.factor(np.ones(4)),
    ):
        with pytest.raises(ValueError, match=r"match|not a|exist|at a time"):
            call()


@given(small_matrices())
def test_equilibration_is_exact_and_evens_out(dense):
    rng = np.random.default_rng(0)
    dense = np.sign(dense) * np.outer(*(10 ** rng.uniform(-4, 4, size) for size in dense.shape))
    rows, columns = equilibrate(matrix_of(dense), 4, 3)
    assert np.all(np.frexp(np.concatenate([rows, columns]))[0] == 0.5)
    largest = np.abs(dense * np.outer(rows, columns)).max(axis=0, initial=0)
    assert np.all((largest == 0) | ((largest > 1 / 8) & (largest < 8)))


@given(small_matrices(), st.integers(0, 3))
def test_graph_is_the_pattern_of_the_system(dense, kept):
    A, kept = matrix_of(dense), min(kept, dense.shape[1])
    graph = system_graph(A, A.transposed(), np.arange(kept, dtype=np.int32), never_stop)
    border = dense[:, :kept] != 0
    expected = graph_of(
        np.block(
            [[product_pattern(dense[:, kept:]), border], [border.T, np.zeros((kept, kept), bool)]]
        )
    )
    assert np.array_equal(graph.start, expected.start)
    for begin, end in zip(graph.start, graph.start[1:], strict=False):
        assert sorted(graph.neighbours[begin:end]) == list(expected.neighbours[begin:end])


@given(small_matrices(), st.booleans())
def test_tree_and_counts_match_dense_elimination(dense, by_fill):
    pattern = product_pattern(dense)
    graph = graph_of(pattern)
    order = minimum_degree(graph, by_fill, never_stop)
    tree = ordering.tree_of(graph, order)
    assert sorted(order) == sorted(tree.order) == list(range(len(pattern)))
    L = filled(pattern, tree.order)
    assert list(tree.counts) == list(L.sum(axis=0))
    assert tree.nonzeros == filled(pattern, order).sum()
    below = [np.flatnonzero(column)[1:] for column in L.T]
    assert list(tree.parent) == [rows[0] if rows.size else -1 for rows in below]
    layout = Layout(graph, tree, len(pattern))
    assert sorted(layout.order) == sorted(order)
    assert layout.entries >= filled(pattern, layout.order).sum()


@pytest.mark.parametrize("by_fill", [False, True])
def test_greedy_ordering_avoids_fill(by_fill):
    def nonzeros(pattern):
        graph = graph_of(pattern)
        return ordering.tree_of(graph, minimum_degree(graph, by_fill, never_stop)).nonzeros

    arrow = np.zeros((400, 400), bool)
    arrow[0] = arrow[:, 0] = True
    assert nonzeros(arrow) == 400 + 399
    assert nonzeros(grid(30)) < 0.45 * 30**3  # the band of the natural order holds 30**3


def test_dissection_replaces_a_poor_order(monkeypatch):
    monkeypatch.setattr(ordering, "SECOND_GREEDY_ABOVE", np.inf)
    monkeypatch.setattr(ordering, "DISSECTION_ABOVE", 0)
    graph = graph_of(grid(30))
    band = ordering.tree_of(graph, np.arange(900, dtype=np.int32))
    assert ordering.improved_tree(graph, band, never_stop).flops < 0.5 * band.flops


def check_against_dense(dense, shift, lanes=3):
    """One residual test for every system. The right-hand side is consistent, whatever the rank."""
    rng = np.random.default_rng(1)
    rows, columns = dense.shape
    system = NewtonSystem(matrix_of(dense))
    for _ in range(2):
        weights = 10 ** rng.uniform(-1, 1, columns)
        g, r = rng.normal(size=(lanes, columns)), rng.normal(size=(lanes, columns)) @ dense.T
        system.factor(weights, shift)
        dx, dy, residual = system.solve(g, r, 1e-14)
        S = (dense * weights) @ dense.T + shift * np.eye(rows)
        y = (r + (g * weights) @ dense.T) @ np.linalg.pinv(S, 1e-13, hermitian=True)
        np.testing.assert_allclose(dx, weights * (y @ dense - g), atol=1e-6)
        np.testing.assert_allclose(dx, weights * (dy @ dense - g), atol=1e-8)
        np.testing.assert_allclose(dx @ dense.T + shift * dy, r, atol=1e-9)
        np.testing.assert_allclose(residual, r - dx @ dense.T - shift * dy, atol=1e-11)
    return system


@given(small_matrices(), st.sampled_from([1e-2, 1.0]), st.integers(1, 3), st.booleans())
def test_small_systems(dense, shift, lanes, augmented):
    with pytest.MonkeyPatch.context() as patch:
        if augmented:
            patch.setattr(analysis, "_cutoffs", lambda *_: [3])
        system = check_against_dense(dense, shift, lanes)
    assert system.kept.size == augmented * np.sum(np.count_nonzero(dense, axis=0) >= 3)


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 3)])
def test_empty_matrices(shape):
    assert check_against_dense(np.zeros(shape), 0.0).weak_pivots == shape[0]


@pytest.mark.parametrize("density", [0.002, 0.006, 0.02])
@pytest.mark.parametrize("lanes", [1, 3])
def test_systems_with_wide_supernodes(density, lanes):
    dense = random_dense(np.random.default_rng(2), 600, 1200, density)
    assert check_against_dense(np.hstack([dense, np.eye(600)]), 0.0, lanes).kept.size == 0


def test_tall_updates_in_long_runs_of_rows(monkeypatch):
    """Each block of rows meets four fifths of a border: more than the buffer holds at once."""
    monkeypatch.setattr(analysis, "_cutoffs", lambda *_: [np.inf])
    rng, blocks = np.random.default_rng(3), np.arange(5)
    own, border = np.repeat(blocks, 30)[:, None], np.repeat(blocks, 350)[:, None]
    pattern = np.vstack([own == blocks, border != blocks])
    dense = np.hstack([pattern * rng.normal(size=pattern.shape), np.eye(len(pattern))])
    system, r = NewtonSystem(matrix_of(dense)), rng.normal(size=(1, len(dense)))
    system.factor(np.ones(dense.shape[1]))
    _, dy, _ = system.solve(np.zeros((1, dense.shape[1])), r, 1e-3)
    assert system.kept.size == 0
    np.testing.assert_allclose(dy @ dense @ dense.T, r, atol=1e-9)


@pytest.mark.parametrize("rows", [6, 300])
def test_dependent_rows_are_counted_and_harmless(rows):
    rng = np.random.default_rng(3)
    dense = np.hstack([random_dense(rng, rows, 2 * rows, 0.02), np.eye(rows)])
    dense = np.vstack([dense, dense[0], dense[1] - 3 * dense[2], 0 * dense[0]])
    assert check_against_dense(dense, 0.0).weak_pivots == 3


@pytest.mark.parametrize("long_columns", [1, 20])
def test_long_columns_stay_out_of_the_product(long_columns):
    rng = np.random.default_rng(4)
    short = np.eye(600)[:, 1:]  # the first row has nothing but the long columns
    system = check_against_dense(np.hstack([rng.normal(size=(600, long_columns)), short]), 0.0)
    assert list(system.kept) == list(range(long_columns))
    assert system.factor_nonzeros < 620 * (long_columns + 1)


def test_threads_give_the_same_bits_and_survive_an_interrupt():
    rng = np.random.default_rng(5)
    A = matrix_of(np.hstack([random_dense(rng, 1200, 2400, 0.003), np.eye(1200)]))
    polls = []

    def poll():
        if polls and polls.pop():
            raise KeyboardInterrupt

    system, weights = NewtonSystem(A, poll), rng.uniform(0.1, 10, A.columns)
    g, r = rng.normal(size=(1, A.columns)), rng.normal(size=(1, A.rows))
    answers = set()
    with threadpool_limits(1):
        for system.threads in (1, 2, 5, 2):
            polls.append(True)
            while polls:  # the other threads may leave this one no task to poll after
                with suppress(KeyboardInterrupt):
                    system.factor(weights)
            system.factor(weights)
            found = system.solve(g, r)
            assert np.abs(A.times(found.dx[0]) - r).max() < 1e-9
            answers.add(found.dy.tobytes())
    assert len(answers) == 1
