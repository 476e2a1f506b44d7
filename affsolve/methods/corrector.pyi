from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.refinement import Refiner
from affsolve.problem import Vector

class Corrector:
    def __init__(self, form: StandardForm, refiner: Refiner, is_dual: bool) -> None: ...
    def rehearse(
        self,
        factors: Vector,
        rates: Vector,
        centring: Vector,
        product: float,
        rounds: int,
        relaxation: float,
    ) -> None:
        """Changes `centring` in place, and `rates` as that would. Each cut is `relaxation` times
        that of `barrier_correction`."""

def barrier_correction(rates: Vector, centring: Vector, product: float) -> Vector:
    """Changes each slack's `centring` in place, and returns by how much it fell.

    The step leaves a slack `a = 1 + rate` times what it was, and its dual at `b = centring - rate`
    in the step's units. `a + b` goes half way to where `a b = product` at the same `a - b`.
    """
