from typing import Literal

from affsolve.linalg.arrays import Floats
from affsolve.simplex.tableau import Tableau

class DualSimplex:
    """A start that `is_far` from the optimum gets perturbed costs, and phase one if it needs it.

    If infeasible, the tableau's `y` is the proof.
    """

    tolerance: float
    entering: int
    leaving: int
    step: float
    pivots: int
    is_in_phase_one: bool
    def __init__(self, tableau: Tableau, costs: Floats, tolerance: float, is_far: bool) -> None: ...
    def run(self, most_pivots: int) -> Literal["feasible", "infeasible", "stalled"] | None:
        """None if it would take more pivots."""
    def values(self) -> Floats:
        """The basic solution for the true bounds."""
