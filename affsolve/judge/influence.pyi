from affsolve.linalg.sparse import Matrix
from affsolve.problem import Vector

def sizes_that_matter(A: Matrix, by_row: Matrix, x: Vector, anchors: Vector) -> Vector:
    """For each entry of x, then each of `A @ x`. So are the `anchors`, which are positive.

    An anchor is a size that is known to matter, or infinite. A line that bears on no anchor gets
    an infinite size.
    """
