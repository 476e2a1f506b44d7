from affsolve.linalg.arrays import Graph, Indices

def elimination_tree(graph: Graph, order: Indices) -> Indices:
    """The parent of each position in `order`; -1 for a root."""

def postorder(order: Indices, parent: Indices) -> tuple[Indices, Indices]:
    """The same order and tree, renumbered so that each subtree is a run."""

def column_counts(graph: Graph, order: Indices, parent: Indices) -> Indices:
    """The nonzeros in each column of the factor, diagonal included. The tree is in postorder."""
