from affsolve.problem import Vector

def tidied(values: Vector) -> Vector:
    """A copy in which 2.9999999999999996 is 3, and 4.400000000000001 is 4.4."""
