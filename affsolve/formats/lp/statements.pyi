import numpy as np
from numpy.typing import NDArray

from affsolve.formats.text.name_table import NameTable
from affsolve.problem import Indices, Vector

class Statements:
    row_names: NameTable
    column_names: NameTable
    def rows(self) -> NDArray[np.void]: ...
    def columns(self) -> NDArray[np.void]: ...
    def entries(self) -> tuple[Vector, Indices]: ...
