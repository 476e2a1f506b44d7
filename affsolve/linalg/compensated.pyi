from affsolve.linalg.arrays import Floats
from affsolve.linalg.sparse import Matrix

def row_sums(A: Matrix, x: Floats) -> tuple[Floats, Floats]:
    """`A @ x`, and `abs(A) @ abs(x)`."""

def reduced_costs(A: Matrix, c: Floats, y: Floats) -> tuple[Floats, Floats]:
    """`c - A.T @ y`, and `abs(c) + abs(A.T) @ abs(y)`."""
