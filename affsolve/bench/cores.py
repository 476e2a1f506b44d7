"""How much of this machine a run may use."""

import os

from threadpoolctl import threadpool_info

from affsolve.system.cgroups import core_limits


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *core_limits()])


def blas_threads() -> int:
    """What a solve in this process uses unless it is told otherwise."""
    blas = [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]
    return int(max(blas, default=available_cores()))
