from affsolve.linalg.arrays import Poll
from affsolve.linalg.cholesky.supernodes import Layout

class Factor:
    """Storage that holds a matrix after assembly, and its factor after `factorize`."""

    layout: Layout
    weak_pivots: int
    def __init__(self, layout: Layout) -> None: ...
    def factorize(self, poll: Poll, threads: int = 1) -> None:
        """Factor in place. The pivot of a dependent row is lifted or skipped, and counted."""
