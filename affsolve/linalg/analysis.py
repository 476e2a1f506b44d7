"""Chooses between the normal equations and an augmented system, by symbolic cost.

Eliminating a column of A joins all its rows in `A D A'`. A long column is better kept as an
unknown of its own. With none kept, the system is the normal equations.
"""

from dataclasses import dataclass

import numpy as np

from affsolve.linalg.arrays import Graph, Indices, Poll
from affsolve.linalg.ordering import Tree, greedy_tree, improved_tree
from affsolve.linalg.pattern import system_graph
from affsolve.linalg.sparse import Matrix
from affsolve.system.memory import require_memory

# A column is long if it has this many entries, and this many times as many as is typical.
SHORTEST_LONG_COLUMN = 30
LONG_COLUMN_RATIO = 5
# Keeping shorter columns is tried if it spares this many products for each entry, and these too.
ROWS_PER_KEPT, LEAST_SPARED, TRIAL_PRODUCTS = 3, 3, 5e4
# Flops that take as long as one stored entry does in the solves, and one product in assembly.
FLOPS_PER_ENTRY = 100
FLOPS_PER_PRODUCT = 20
# What ordering a graph costs for each of its entries, spread over the iterations.
FLOPS_PER_ORDERED = 120
# The normal equations are the more accurate, so keeping columns has to gain this factor.
LEAST_GAIN = 2


@dataclass(frozen=True)
class Analysis:
    kept: Indices
    graph: Graph
    tree: Tree
    cost: float


def analyse(A: Matrix, by_row: Matrix, poll: Poll) -> Analysis:
    lengths = np.diff(A.indptr).astype(np.float64)
    best: Analysis | None = None
    for cutoff in _cutoffs(lengths, A.rows):
        eliminated = lengths[lengths < cutoff]
        assembly = FLOPS_PER_PRODUCT * float(np.square(eliminated).sum()) / 2
        handicap = 1 if eliminated.size == lengths.size else LEAST_GAIN
        # The longest eliminated column is a dense block of the factor, whatever the order.
        clique = float(eliminated.max(initial=0))
        floor = assembly + clique**3 / 3 + FLOPS_PER_ENTRY * clique**2 / 2
        if best is not None and handicap * floor >= best.cost:
            continue
        kept = np.flatnonzero(lengths >= cutoff).astype(np.int32)
        try:
            require_memory(int(4 * clique**2))
            graph = system_graph(A, by_row, kept, poll)
        except MemoryError:
            if best is None:
                raise
            break  # the later graphs are larger still
        floor = assembly + (FLOPS_PER_ENTRY / 2 + FLOPS_PER_ORDERED) * graph.neighbours.size
        if best is not None and handicap * floor >= best.cost:
            continue
        tree = greedy_tree(graph, poll)
        cost = handicap * (assembly + tree.flops + FLOPS_PER_ENTRY * tree.nonzeros)
        if best is None or cost < best.cost:
            best = Analysis(kept, graph, tree, cost)
    assert best is not None
    return Analysis(best.kept, best.graph, improved_tree(best.graph, best.tree, poll), best.cost)


def _cutoffs(lengths: np.ndarray, rows: int) -> list[float]:
    """Lengths from which to keep columns, rising, so that the sparsest graph comes first."""
    cutoffs = []
    longest = lengths.max(initial=0)
    if longest >= SHORTEST_LONG_COLUMN:
        cutoff = max(SHORTEST_LONG_COLUMN, LONG_COLUMN_RATIO * float(np.median(lengths)))
        while cutoff <= longest:
            cutoffs.append(cutoff)
            cutoff = LONG_COLUMN_RATIO * float(lengths[lengths >= cutoff].min())
    cutoffs.append(np.inf)
    low = _cutoff_for_many_rows(lengths, rows)
    spared = np.square(lengths[(lengths >= low) & (lengths < cutoffs[0])]).sum()
    return [low, *cutoffs] if spared > LEAST_SPARED * lengths.sum() + TRIAL_PRODUCTS else cutoffs


def _cutoff_for_many_rows(lengths: np.ndarray, rows: int) -> float:
    """Keeps the longest columns, far fewer than there are rows to eliminate before them.

    That tends to the normal equations on the columns' side. A row needs a slack to go first
    safely, unless the model is so tall that there is no other way.
    """
    is_tall = ROWS_PER_KEPT * np.count_nonzero(lengths > 1) <= rows
    quota = (rows if is_tall else min(int(np.sum(lengths == 1)), rows)) // ROWS_PER_KEPT
    if quota >= lengths.size:
        return 2.0
    return max(2.0, 1 + float(np.partition(lengths, -1 - quota)[-1 - quota]))
