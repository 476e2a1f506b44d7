import numpy as np
from scipy.sparse import csc_array

from affsolve.linalg.arrays import Floats, Indices

class Matrix:
    rows: int
    columns: int
    indptr: Indices
    indices: Indices
    data: Floats
    def __init__(self, rows: int, indptr: Indices, indices: Indices, data: Floats) -> None: ...
    def times(self, x: Floats, absolute: bool = False) -> Floats:
        """`A @ x`, or `abs(A) @ abs(x)`."""
    def transposed_times(self, y: Floats, absolute: bool = False) -> Floats:
        """`A.T @ y`, or `abs(A.T) @ abs(y)`."""
    def transposed(self, order: Indices | None = None) -> Matrix:
        """`A[:, order].T` with sorted indices. A negative entry of `order` gives an empty row."""
    def scaled_columns(self, chosen: Indices, row_factor: Floats, column_factor: Floats) -> Matrix:
        """`diag(row_factor) @ A[:, chosen] @ diag(column_factor)`."""

def matrix_of(A: csc_array[np.float64]) -> Matrix:
    """A view of a SciPy array whose indices are 32-bit."""
