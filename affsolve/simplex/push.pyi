from affsolve.linalg.arrays import Floats, Poll
from affsolve.simplex.tableau import Tableau

def push_duals(t: Tableau, z: Floats, tolerance: float, poll: Poll) -> None:
    """Takes each basic variable's reduced cost to 0, or the variable out."""

def push_values(t: Tableau, z: Floats, tolerance: float, poll: Poll) -> None:
    """Takes each nonbasic variable to a bound, or into the basis."""
