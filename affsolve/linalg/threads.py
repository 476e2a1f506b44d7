"""Decides how many threads factor a system, and holds BLAS to one while they do."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from affsolve.linalg.blas_memory import affordable_threads
from affsolve.linalg.blas_threads import Pool, pools
from affsolve.linalg.newton import NewtonSystem

# Each further thread needs this many flops in a factorization to pay for starting it.
FLOPS_PER_THREAD = 4e8
# BLAS keeps to one thread by itself on factors and vectors under these sizes.
SERIAL_FLOPS = 5e5
SERIAL_LENGTH = 3000


class _Hold:
    """The setting belongs to the process, so the last of several concurrent solves restores it."""

    def __init__(self) -> None:
        # A signal handler that solves may interrupt a thread that has the lock.
        self._lock = threading.RLock()
        self._threads: dict[object, int] = {}  # of each solve
        self._found: list[tuple[Pool, int]] = []

    def take(self, solve: object) -> int:
        """Returns the caller's own setting."""
        with self._lock:
            self._threads[solve] = threading.get_ident()
            if not self._found:
                self._found = [(pool, pool.get() or 1) for pool in pools()]
                for pool, _ in self._found:
                    pool.set(1)
            return min((count for _, count in self._found), default=1)

    def release(self, solve: object) -> None:
        with self._lock:
            self._threads.pop(solve, None)
            if not self._threads:
                for pool, count in self._found:
                    # Any other setting is one that the caller has made meanwhile.
                    if pool.get() == 1:
                        pool.set(count)
                self._found = []

    def after_fork(self) -> None:
        """Only the thread that forked lives on."""
        self._lock, own = threading.RLock(), threading.get_ident()
        self._threads = {solve: thread for solve, thread in self._threads.items() if thread == own}
        self.release(None)


_hold = _Hold()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_hold.after_fork)


@contextmanager
def limited_threads(system: NewtonSystem, length: int, threads: int | None) -> Iterator[None]:
    """`length` is that of the longest vector. `threads` None follows the setting of BLAS."""
    if system.factor_flops < SERIAL_FLOPS and length < SERIAL_LENGTH:
        yield
        return
    try:
        callers_setting = _hold.take(system)
        useful = 1 + system.factor_flops / FLOPS_PER_THREAD
        most = min(useful, affordable_threads(), os.cpu_count() or 1)
        system.threads = min(threads or callers_setting, int(most))
        yield
    finally:
        _hold.release(system)
