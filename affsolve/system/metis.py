"""METIS's nested dissection, in a process of its own.

In ours it could not be interrupted, and would take over SIGTERM and the C library's random numbers.
"""

import sys
from array import array
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from affsolve.system.child import Child


def dissection_order(starts: bytes, neighbours: bytes, poll: Callable[[], None]) -> bytes | None:
    """From int64 starts and int32 neighbours, an int32 order. None if METIS fails.

    `poll` is called often, also from another thread, and may raise.
    """
    work = partial(_dissected, starts, neighbours)
    try:
        # In a frozen or embedding program, the executable would start that program again.
        if hasattr(sys, "frozen") or not Path(sys.executable or "").name.lower().startswith(
            "python"
        ):
            return work()
        with closing(Child("METIS")) as child:
            return child.call(work, give_up=partial(_raises, poll))
    except (OSError, RuntimeError, MemoryError):
        poll()
        return None


def _raises(poll: Callable[[], None]) -> bool:
    try:
        poll()
    except Exception:  # noqa: BLE001 - the caller's thread polls again, and gets it
        return True
    return False


def _dissected(starts: bytes, neighbours: bytes) -> bytes:
    import pymetis

    graph = pymetis.CSRAdjacency(array("q", starts), array("q", array("i", neighbours)))
    order: Any = pymetis.nested_dissection(graph)[0]
    return array("i", order).tobytes()
