from affsolve.linalg.arrays import Graph, Indices, Poll

def minimum_degree(graph: Graph, by_fill: bool, poll: Poll) -> Indices:
    """The nodes in the order in which to eliminate them."""
