from affsolve.linalg.arrays import Floats, Indices
from affsolve.linalg.sparse import Matrix

def equilibrate(
    A: Matrix, mean_rounds: int, ruiz_rounds: int, start: Floats | None = None
) -> tuple[Floats, Floats]:
    """Factors for the rows and the columns. They are powers of two, so scaling is exact.

    `start` is a first guess at the columns' factors.
    """

def geometric_column_factors(A: Matrix, logs: Floats, most_steps: int, accuracy: float) -> Floats:
    """Curtis and Reid's (1972) least squares on `logs = log2(abs(A.data))`, by conjugate gradients.

    It ends when no row's mean logarithm is further from 0 than `accuracy`.
    """

def blocks_of(A: Matrix) -> tuple[int, Indices]:
    """The number of parts that share no row or column; the part of each column, then each row."""
