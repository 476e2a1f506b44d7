"""How much of this machine a run may use."""

import os
from contextlib import suppress
from pathlib import Path

from threadpoolctl import threadpool_info

# A container's CPU time, and the period that it is counted over: cgroup v2, then v1.
_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))
_CGROUP = Path("/sys/fs/cgroup")


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    for names in _QUOTA_FILES:
        with suppress(OSError, ValueError):
            words = [word for name in names for word in (_CGROUP / name).read_text().split()]
            quota, period = map(int, words)
            if quota > 0:
                cores = min(cores or 1, quota // period)
    return cores or 1


def blas_threads() -> int:
    """What a solve in this process uses unless it is told otherwise."""
    blas = [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]
    return int(max(blas, default=available_cores()))
