"""Chooses the order of elimination by what its factor would cost."""

from dataclasses import dataclass

import numpy as np

from affsolve.linalg.arrays import Graph, Indices, Poll
from affsolve.linalg.cholesky.tree import column_counts, elimination_tree, postorder
from affsolve.linalg.minimum_degree import minimum_degree

# Another ordering is tried once a factorization takes this many flops for each edge of the graph:
# the tenth or so that it may save on every iteration then pays for it.
SECOND_GREEDY_ABOVE = 300
DISSECTION_ABOVE = 4000
# Past this many edges METIS is slow, and runs only if a factorization takes longer.
DISSECTED_IN_A_SECOND = 1_000_000
LONG_DISSECTION_ABOVE = 30_000


@dataclass(frozen=True)
class Tree:
    """An elimination tree in postorder, and the size of the factor that it gives."""

    order: Indices
    parent: Indices
    counts: Indices
    nonzeros: int
    flops: float


def tree_of(graph: Graph, order: Indices) -> Tree:
    order, parent = postorder(order, elimination_tree(graph, order))
    counts = column_counts(graph, order, parent)
    heights = counts.astype(np.float64)
    return Tree(order, parent, counts, int(heights.sum()), float(np.square(heights).sum()))


def greedy_tree(graph: Graph, poll: Poll) -> Tree:
    return tree_of(graph, minimum_degree(graph, True, poll))


def improved_tree(graph: Graph, tree: Tree, poll: Poll) -> Tree:
    """The cheapest of the greedy tree and those others that are worth trying."""
    edges = graph.neighbours.size + tree.order.size
    dissection_above = DISSECTION_ABOVE if edges < DISSECTED_IN_A_SECOND else LONG_DISSECTION_ABOVE
    for threshold, ordering in ((SECOND_GREEDY_ABOVE, _by_degree), (dissection_above, _dissect)):
        if tree.flops > threshold * edges and (order := ordering(graph, poll)) is not None:
            tree = min(tree, tree_of(graph, order), key=lambda each: each.flops)
    return tree


def _by_degree(graph: Graph, poll: Poll) -> Indices | None:
    return minimum_degree(graph, False, poll)


def _dissect(graph: Graph, poll: Poll) -> Indices | None:
    from affsolve.system.metis import dissection_order  # small problems never get here

    poll()
    order = dissection_order(graph.start.tobytes(), graph.neighbours.tobytes(), poll)
    return None if order is None else np.frombuffer(order, np.int32).copy()
