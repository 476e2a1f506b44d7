from affsolve.linalg.arrays import Graph, Indices
from affsolve.linalg.ordering import Tree

class Layout:
    """Where each entry of a factor lives. Nodes from `positives` on have negative pivots."""

    size: int
    panel_count: int
    tallest: int
    entries: int
    order: Indices
    def __init__(self, graph: Graph, tree: Tree, positives: int) -> None: ...
