import numpy as np
from numpy.typing import NDArray

from affsolve.formats.text.name_table import NameTable
from affsolve.problem import Indices, Vector

class Cells:
    is_plain: bool
    firsts: NDArray[np.int64]
    lines: NDArray[np.int64]
    rest: bytes
    line: int
    fault: str
    doubtful_comments: list[int]
    def __init__(self, data: bytes, separator: str, line: int, remarks: bool) -> None: ...
    def text(self, cell: int) -> str: ...
    def are_empty(self, cells: NDArray[np.int64]) -> NDArray[np.bool_]: ...
    def numbers(self, cells: NDArray[np.int64]) -> tuple[Vector, NDArray[np.uint8]]: ...
    def indices_in(self, table: NameTable, cells: NDArray[np.int64]) -> Indices: ...
