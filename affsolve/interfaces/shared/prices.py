"""Duals and reduced costs as other solvers give them."""

import numpy as np

from affsolve.problem import Vector
from affsolve.result import Result


def prices(result: Result) -> tuple[Vector, Vector]:
    """Of the rows and of the columns. What is basic has no price but rounding, so it gets 0."""
    y, z = result.duals, result.reduced_costs
    assert y is not None
    assert z is not None
    if result.basis is None:
        return y, z
    return (
        np.where(result.basis.rows == "basic", 0.0, y),
        np.where(result.basis.columns == "basic", 0.0, z),
    )
