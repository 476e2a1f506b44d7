"""The names in a triplet table as numbers. The reserved ones are negative."""

from itertools import compress

import numpy as np

from affsolve.problem import Indices

OBJ, LOWER, UPPER, RHS, SENSE = -1, -2, -3, -4, -5
_CODES = {"obj": OBJ, "lower": LOWER, "upper": UPPER, "rhs": RHS, "sense": SENSE}


def coded(names: list[str], reserved: tuple[str, ...]) -> tuple[Indices, list[str]]:
    """The code of each name, and the names that are not reserved."""
    known = {word: _CODES[word] for word in reserved}
    codes = np.fromiter((known.get(name.lower(), 0) for name in names), np.int32, len(names))
    is_free = codes == 0
    codes[is_free] = np.arange(is_free.sum())
    return codes, list(compress(names, is_free.tolist()))
