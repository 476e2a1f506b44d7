from affsolve.linalg.arrays import Floats, Indices
from affsolve.linalg.sparse import Matrix

class Tableau:
    """`M` ends in a column `-e_i` for each row, which complete the independent `candidates`.

    The attributes are buffers. `y` and `basic` have one spare entry at the end, and `place` is a
    variable's row in the tableau, or -1.
    """

    x: Floats
    y: Floats
    d: Floats
    lower: Floats
    upper: Floats
    basic: Indices
    place: Indices
    def __init__(
        self,
        M: Matrix,
        lower: Floats,
        upper: Floats,
        x: Floats,
        candidates: Indices,
        is_choosy: bool = True,
    ) -> None:
        """One that `is_choosy` also leaves out candidates that are nearly dependent."""
    def faults(self, costs: Floats, tolerance: float) -> tuple[int, int]:
        """Solves for x and d, and counts the broken bounds and the wrong signs."""
    def solve(self, b: Floats, transposed: bool = False) -> Floats:
        """`B^-1 b`, or `B^-T b`."""
    def column_of(self, j: int) -> Floats:
        """`B^-1 M[:, j]`."""
    def row_of(self, i: int) -> Floats:
        """`(B^-1 M)[i]`."""
