"""A job in a solver process, for `--jobs` and for a Dask worker alike.

A model that crashes the solver or eats the memory takes only that process. The next job gets a new
one; otherwise a process is used again, because starting it takes longer than most solves.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from threading import Lock, Timer

import numpy as np

from affsolve.bench.job import Job
from affsolve.bench.rows import Row, run_job
from affsolve.linalg.threads import SERIAL_LENGTH
from affsolve.problem import Problem
from affsolve.solver import solve
from affsolve.system.child import Child

# A Dask worker is not told that a run is over. Within a run, the next job comes much sooner.
IDLE_SECONDS = 10.0
# BLAS reads these as it loads, and then starts no more threads than that.
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)

_lock = Lock()
# Each idle process, with its number of threads and the timer that will end it.
_idle: dict[Child, tuple[int, Timer]] = {}


def run_apart(job: Job, threads: int, is_abandoned: Callable[[], bool]) -> list[Row]:
    """Raises ChildProcessError if the process dies, and TimeoutError if the job is abandoned."""
    child = _take_idle(threads) or Child(
        "the worker process", dict.fromkeys(_THREAD_VARIABLES, str(threads))
    )
    rows = child.call(partial(_run_here, job, threads), give_up=is_abandoned)
    timer = Timer(IDLE_SECONDS, _end_if_idle, [child])
    timer.daemon = True
    with _lock:
        _idle[child] = threads, timer
        timer.start()
    return rows


def end_idle_processes() -> None:
    for child in list(_idle):
        _end_if_idle(child)


def _take_idle(threads: int) -> Child | None:
    with _lock:
        for child, (its_threads, timer) in _idle.items():
            if its_threads == threads and child.is_alive:
                timer.cancel()
                del _idle[child]
                return child
    return None


def _end_if_idle(child: Child) -> None:
    with _lock:
        if child in _idle:
            _, timer = _idle.pop(child)
            timer.cancel()
            child.close()


def _run_here(job: Job, threads: int) -> list[Row]:
    _warm_up()
    contestants = [
        replace(each, options=replace(each.options, threads=threads))
        for each in job.plan.contestants
    ]
    return run_job(replace(job, plan=replace(job.plan, contestants=contestants)))


@cache
def _warm_up() -> None:
    """Load now what a solve loads on first need, or it would count in some model's time."""
    # Wide enough for the solve to look for the BLAS libraries.
    ones = np.ones(SERIAL_LENGTH)
    solve(Problem(ones, ones[np.newaxis], row_lower=1), presolve=False, max_iter=2)
