from affsolve.linalg.arrays import Floats
from affsolve.linalg.sparse import Matrix

def least_squares(A: Matrix, b: Floats, goal: float, most_steps: int) -> Floats:
    """The shortest x that brings `A @ x` within `goal` of `b`, or as near as the steps get."""
