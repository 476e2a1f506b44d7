from affsolve.linalg.arrays import Floats, Indices
from affsolve.linalg.cholesky.factor import Factor
from affsolve.linalg.sparse import Matrix

class Refiner:
    def __init__(
        self, factor: Factor, A: Matrix, node_of_column: Indices, node_of_row: Indices
    ) -> None: ...
    def use(self, weights: Floats, shift: float) -> None:
        """Those of the factorization just made."""
    def solve(
        self, g: Floats, r: Floats, accuracy: float, harmless: float
    ) -> tuple[Floats, Floats, Floats, bool]:
        """The parts of `NewtonSystem.solve`'s answer, and whether they met the accuracy."""
