"""Refuses a factor that cannot fit, before the system has to kill the process for it."""

import os
from contextlib import suppress
from pathlib import Path

from affsolve.system.cgroups import memory_limits

GIB = 2**30
# Smaller factors are not worth asking the system about.
ALWAYS_FITS = 2**26
# The address space that the libraries take as they load, and their threads for each core.
LIBRARIES, BLAS_THREADS = 200 << 20, 80 << 20


def require_memory(size: int) -> None:
    if size > ALWAYS_FITS and size > (room := available_bytes()):
        raise MemoryError(
            f"the factor needs at least {size / GIB:.2f} GiB of memory, "
            f"and {room / GIB:.2f} GiB is free"
        )


def available_bytes() -> float:
    """The tightest limit that this system shows."""
    limits = [float("inf")]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError):
        free = _kilobytes("/proc/meminfo", "MemAvailable") + _kilobytes("/proc/meminfo", "SwapFree")
        limits.append(1024 * free)
    with suppress(OSError, ValueError):
        used = 1024 * _kilobytes("/proc/self/status", "VmRSS")
        limits += (limit - used for limit in memory_limits())
    return max(0, min(*limits, address_room()))


def prepare_for_blas() -> None:
    """Before NumPy loads. OpenBLAS would wait for ever for the memory of its threads."""
    room = address_room()
    if room < LIBRARIES:
        raise MemoryError(
            f"NumPy and SciPy need {LIBRARIES >> 20} MiB of address space, "
            f"and {room / 2**20:.0f} MiB is free; raise ulimit -v"
        )
    if room < 2 * (LIBRARIES + BLAS_THREADS * (os.cpu_count() or 1)):
        os.environ["OPENBLAS_NUM_THREADS"] = "1"


def address_room() -> float:
    """What `ulimit -v` leaves."""
    with suppress(ImportError, OSError, ValueError):
        import resource  # Unix only

        limit, _ = resource.getrlimit(resource.RLIMIT_AS)
        if limit != resource.RLIM_INFINITY:
            return max(0, limit - 1024 * _kilobytes("/proc/self/status", "VmSize"))
    return float("inf")


def _kilobytes(file: str, key: str) -> int:
    words = Path(file).read_text().split()
    return int(words[words.index(f"{key}:") + 1])
