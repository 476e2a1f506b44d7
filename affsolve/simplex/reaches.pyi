from collections.abc import Callable

from affsolve.linalg.arrays import Floats, Indices
from affsolve.simplex.tableau import Tableau

def cost_reaches(
    t: Tableau, basic: Indices, least: Floats, most: Floats, progress: Callable[[float], None]
) -> Floats:
    """How far each basic cost can fall and rise before a reduced cost leaves its interval."""

def value_reaches(
    t: Tableau, held: Indices, lower: Floats, upper: Floats, progress: Callable[[float], None]
) -> Floats:
    """How far each nonbasic variable can fall and rise before a basic one leaves its bounds."""
