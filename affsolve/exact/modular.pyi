from affsolve.linalg.arrays import Indices, Poll

MODULUS: int

class ModularLU:
    """No entry may repeat. The first `rank` of the two buffers are the pivots."""

    size: int
    rank: int
    pivot_rows: Indices
    pivot_columns: Indices
    def __init__(
        self, size: int, rows: Indices, columns: Indices, values: Indices, poll: Poll
    ) -> None: ...
