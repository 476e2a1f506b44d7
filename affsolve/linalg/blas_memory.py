"""Under `ulimit -v`, has BLAS take its buffers while there is room.

OpenBLAS maps them on first need, and if that fails it tries again for ever.
"""

import math
from functools import cache

import numpy as np

from affsolve.system.memory import address_room

# For each BLAS library, and for each thread that calls it. OpenBLAS takes 32 MiB.
BUFFER = 36 << 20
# A thread also has a stack, and an arena of malloc.
THREAD = BUFFER + (80 << 20)
# Under this size, a product may do without the buffer.
_SIDE = 128


def reserve_buffers() -> None:
    """Raises MemoryError."""
    if address_room() < math.inf:
        _multiply_once()


def affordable_threads() -> float:
    return 1 + address_room() / (2 * THREAD)


@cache
def _multiply_once() -> None:
    from scipy.linalg.blas import dgemm

    square = np.ones((_SIDE, _SIDE))
    if (room := address_room()) < 2 * BUFFER:
        raise MemoryError(
            f"a solve needs {2 * BUFFER >> 20} MiB of address space, and {room / 2**20:.0f} MiB is "
            "free; raise ulimit -v"
        )
    dgemm(1.0, square @ square, square)
