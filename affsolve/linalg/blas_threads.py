"""Finds the calls that read and set the thread counts of NumPy's and SciPy's BLAS."""

import ctypes
import sys
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

# One module of each that links to its BLAS.
_USERS = ("numpy.linalg._umath_linalg", "scipy.linalg.cython_blas")
# As the wheels of NumPy and SciPy spell OpenBLAS's calls.
_SPELLINGS = ("scipy_openblas_{}_num_threads64_", "scipy_openblas_{}_num_threads")


class Pool(NamedTuple):
    get: Callable[[], int]
    set: Callable[[int], object]


@cache
def pools() -> list[Pool]:
    """threadpoolctl knows every BLAS, but its search takes longer than a small solve."""
    found = [pool for module in _USERS if (pool := _in_wheel(module))]
    if len(found) == len(_USERS):
        return found
    from threadpoolctl import ThreadpoolController

    libraries = ThreadpoolController().select(user_api="blas").lib_controllers
    return [Pool(each.get_num_threads, each.set_num_threads) for each in libraries]


def _in_wheel(module: str) -> Pool | None:
    try:
        library = ctypes.CDLL(vars(sys.modules[module])["__file__"])
    except (KeyError, OSError):
        return None
    for spelling in _SPELLINGS:
        if hasattr(library, spelling.format("get")):
            return Pool(library[spelling.format("get")], library[spelling.format("set")])
    return None
