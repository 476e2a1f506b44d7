"""The least relative change of a vector that corrects some sums of its entries."""

import numpy as np
from numpy.typing import NDArray

from affsolve.linalg.arrays import Floats, Poll
from affsolve.linalg.least_squares import least_squares
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.sparse import Matrix

# Conjugate gradients correct a sum to about the last bits of its terms, and only from so near.
LAST_BITS, NEAR = 4e-16, 1e-6
# They take at most so many steps, and read so many entries: there is no poll among them.
MOST_STEPS, MOST_ENTRIES = 200, 100_000_000


def relative_change(
    sums: Matrix,
    is_held: NDArray[np.bool_],
    vector: Floats,
    lack: Floats,
    sizes: Floats,
    poll: Poll | None = None,
) -> Floats:
    """The shares s of the entries for which `(s * vector) @ sums` is `lack` in the held columns.

    `sizes` are those of the sums. Given a `poll` it factors, which a large correction needs.
    """
    held = np.flatnonzero(is_held & (sizes > 0)).astype(np.int32)
    shares, goal = np.zeros(vector.size), lack[held] / sizes[held]
    if poll is None and not LAST_BITS < np.abs(goal).max(initial=0) < NEAR:
        return shares
    support = np.flatnonzero(vector).astype(np.int32)
    terms = sums.transposed(held).scaled_columns(support, 1 / sizes[held], vector[support])
    if poll is None:
        steps = min(MOST_STEPS, MOST_ENTRIES // (terms.data.size + terms.rows + terms.columns))
        shares[support] = least_squares(terms, goal, LAST_BITS, steps)
    else:
        system = NewtonSystem(terms, poll)
        system.factor(np.ones(support.size))
        shares[support] = system.solve(np.zeros((1, support.size)), goal[None], 0.0).dx[0]
    return shares
