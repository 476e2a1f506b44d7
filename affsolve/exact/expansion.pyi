from affsolve.exact.modular import ModularLU
from affsolve.linalg.arrays import Indices

class Expansion:
    """`entries` are as for `IntegerSystem`. Row k of b holds its digits at power k."""

    count: int
    def __init__(
        self, lu: ModularLU, entries: Indices, b: Indices, is_transposed: bool
    ) -> None: ...
    def advance(self, digits: Indices) -> None:
        """Fills row `count`. The rows above it must be as earlier calls left them."""
