from affsolve.linalg.arrays import Graph, Indices, Poll
from affsolve.linalg.sparse import Matrix

def system_graph(A: Matrix, by_row: Matrix, kept: Indices, poll: Poll) -> Graph:
    """A node for each row, then one for each `kept` column. Other columns join their rows."""
