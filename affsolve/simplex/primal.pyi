from typing import Literal

from affsolve.linalg.arrays import Floats
from affsolve.simplex.tableau import Tableau

class PrimalSimplex:
    """In a bound flip `leaving` is `entering`. If unbounded, `runaway` moves in `direction`."""

    tolerance: float
    entering: int
    leaving: int
    runaway: int
    direction: float
    step: float
    is_in_phase_one: bool
    pivots: int
    def __init__(self, tableau: Tableau, costs: Floats, tolerance: float) -> None: ...
    def run(
        self, most_pivots: int
    ) -> Literal["optimal", "infeasible", "unbounded", "stalled"] | None:
        """None if it would take more pivots."""
    def values(self) -> Floats: ...
