"""Decides how many threads factor a system, and holds BLAS to one while they do."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from affsolve.linalg.blas_threads import pools
from affsolve.linalg.newton import NewtonSystem

# Each further thread needs this many flops in a factorization to pay for starting it.
FLOPS_PER_THREAD = 4e8
# BLAS keeps to one thread by itself on factors and vectors under these sizes.
SERIAL_FLOPS = 5e5
SERIAL_LENGTH = 3000

# The setting belongs to the process, so the last of several concurrent solves restores it.
_lock = threading.Lock()
_solves = 0
_callers_setting = 1
_restore = ExitStack()


@contextmanager
def limited_threads(system: NewtonSystem, length: int, threads: int | None) -> Iterator[None]:
    """`length` is that of the longest vector. `threads` None follows the setting of BLAS."""
    global _solves, _callers_setting
    if system.factor_flops < SERIAL_FLOPS and length < SERIAL_LENGTH:
        yield
        return
    with _lock:
        if not _solves:
            counts = [pool.get() or 1 for pool in pools()]
            _callers_setting = min(counts, default=1)
            for pool, count in zip(pools(), counts, strict=True):
                pool.set(1)
                _restore.callback(pool.set, count)
        _solves += 1
    try:
        useful = 1 + int(system.factor_flops / FLOPS_PER_THREAD)
        system.threads = min(threads or _callers_setting, useful, os.cpu_count() or 1)
        yield
    finally:
        with _lock:
            _solves -= 1
            if not _solves:
                _restore.close()
