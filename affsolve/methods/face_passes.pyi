from affsolve.forms.standard_form import StandardForm
from affsolve.methods.point import Point
from affsolve.problem import Vector

def guess_face(
    form: StandardForm, before: Point, point: Point
) -> tuple[Vector, Vector, Vector, float]:
    """Tapia's indicator: of a slack and its dual, the one that fell faster is on its way to zero.

    Returns x with those slacks at zero; each column's side, 1 at its lower bound, -1 at its upper
    and 0 between; the weights for a projection; and the doubt, which is under 1 if every pair
    tells a clear story, and the less the clearer.
    """

def face_residuals(
    form: StandardForm, side: Vector, x: Vector, y: Vector
) -> tuple[Vector, Vector, float, float]:
    """g and r for the Newton system, to correct x (row 0) and y (row 1).

    Then the largest relative error in an equation of the face, and in one of its inequalities.
    """

def drop_vanished(values: Vector, before: Vector) -> None:
    """In place, zeros for what a projection left as mere rounding."""
