from affsolve.problem import Indices, Problem, Vector

class Tape:
    def __init__(self, row_count: int, col_count: int) -> None: ...
    def restore(
        self, reduced: Problem, rows: Indices, cols: Indices, x: Vector, y: Vector, weight: float
    ) -> tuple[Vector, Vector]: ...
    def carried(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """Copies, in which the surviving entries are those of the reduced model."""
