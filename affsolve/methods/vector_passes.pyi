from affsolve.forms.standard_form import StandardForm
from affsolve.problem import Vector

def reach(rates: Vector) -> float:
    """`max(-rates, 0)`. Slacks that change at these relative rates last for a step of 1 / reach."""

def measure_point(
    form: StandardForm, x: Vector, y: Vector
) -> tuple[Vector, Vector, float, float, float, float, float, float]:
    """r, z, the largest of r, both objectives, both infeasibilities, and a bound on the gap."""

def dikin_summary(rates: Vector) -> tuple[float, float, float]:
    """From the rates of Dikin's direction (row 0) and of centring (row 1).

    Returns the typical and the largest product of a slack and its dual, and the least multiple of
    centring with which no dual is negative.
    """

def damped_inverse(curvature: Vector, x: Vector, least: float, rho: float) -> None:
    """In place, `1 / (max(curvature, least * q) + rho * q)` with `q = 1 / (1 + abs(x))**2`."""
