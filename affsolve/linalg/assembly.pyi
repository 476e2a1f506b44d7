from affsolve.linalg.arrays import Floats, Indices, Poll
from affsolve.linalg.cholesky.factor import Factor
from affsolve.linalg.sparse import Matrix

class Assembler:
    """`A` has its rows in the factor's order. `node_of_column` is -1 for an eliminated column."""

    def __init__(self, factor: Factor, A: Matrix, node_of_column: Indices) -> None: ...
    def assemble(self, weights: Floats, diagonal: Floats, poll: Poll) -> None:
        """`A D A'` over the eliminated columns, plus the diagonal, bordered by the kept columns."""
